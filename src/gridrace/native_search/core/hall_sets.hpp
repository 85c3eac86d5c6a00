// Finds a Hall violation: k variables of a unit that have fewer than k values between them.
//
// Learning needs exponentially many conflicts to refute such a pigeonhole. Filtering by matchings
// at every node halves the conflicts at twice the cost, so this only looks, and only now and then.
#pragma once

#include <algorithm>
#include <vector>

#include "problem.hpp"
#include "singles.hpp"

namespace gridrace {

class HallSets {
 public:
  HallSets(const Problem& problem, const Singles& singles) : problem_(problem), singles_(singles) {}

  // An atom's first membership is its variable, and each further one a unit: its row, its column,
  // its box. For each of these in turn, every variable must be matched with a value of its own.
  bool find_violation() {
    for (slot_ = 1; slot_ < problem_.most_memberships; ++slot_) {
      matched_.assign(problem_.members.size(), kNoGroup);
      visits_.assign(problem_.members.size(), kNoGroup);
      for (source_ = 0; source_ < problem_.domain_groups; ++source_) {
        reached_.clear();
        if (several(singles_.left(source_)) && !augment(source_)) return true;
      }
    }
    return false;
  }

  // The variables of the last violation have no values left outside the Hall set.
  bool all_causes(auto&& accept) const {
    for (Group variable : reached_) {
      for (Atom atom : problem_.members[variable]) {
        const Group value = value_of(atom);
        if ((value == kNoGroup || visits_[value] != source_) && !accept(Literal::no(atom)))
          return false;
      }
    }
    return true;
  }

 private:
  Group value_of(Atom atom) const {
    const auto memberships = problem_.memberships[atom];
    return slot_ < memberships.size() ? Group{memberships[slot_].group} : kNoGroup;
  }

  // Looks for an augmenting path, trying the free values first.
  bool augment(Group variable) {
    reached_.push_back(variable);
    const auto atoms = problem_.members[variable];
    for (const bool rematching : {false, true}) {
      for (Bits rest = singles_.left(variable); rest; rest &= rest - 1) {
        const Group value = value_of(atoms[lowest(rest)]);
        if (value == kNoGroup) return true;
        if (matched_[value] != kNoGroup) {
          if (!rematching || std::exchange(visits_[value], source_) == source_ ||
              !augment(matched_[value]))
            continue;
        }
        matched_[value] = variable;
        return true;
      }
    }
    return false;
  }

  const Problem& problem_;
  const Singles& singles_;
  size_t slot_ = 0;
  Group source_ = 0;
  std::vector<Group> matched_, visits_;  // by value: its variable, and the last search to reach it
  std::vector<Group> reached_;
};

}  // namespace gridrace
