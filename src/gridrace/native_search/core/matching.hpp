// Finds k variables that have fewer than k choices between them in a unit (Hall's theorem).
//
// Learning needs exponentially many conflicts to refute such a pigeonhole. Filtering by matchings
// at every node halves the conflicts at twice the cost, so this only looks, and only now and then.
#pragma once

#include <algorithm>
#include <vector>

#include "problem.hpp"
#include "singles.hpp"

namespace gridrace {

class Matching {
 public:
  Matching(const Problem& problem, const Singles& singles) : problem_(problem), singles_(singles) {}

  // An atom's first membership is its variable, and each further one a unit: its row, its column,
  // its box. For each of these in turn, every variable must find a group of its own.
  bool find_shortage() {
    for (slot_ = 1; slot_ < problem_.most_memberships; ++slot_) {
      tenants_.assign(problem_.members.size(), kNoGroup);
      visits_.assign(problem_.members.size(), kNoGroup);
      for (seeker_ = 0; seeker_ < problem_.domain_groups; ++seeker_) {
        crowd_.clear();
        if (several(singles_.left(seeker_)) && !house(seeker_)) return true;
      }
    }
    return false;
  }

  // Of the last shortage: the crowd has lost every choice outside the groups that it fights over.
  bool all_causes(auto&& accept) const {
    for (Group variable : crowd_) {
      for (Atom atom : problem_.members[variable]) {
        const Group room = room_of(atom);
        if ((room == kNoGroup || visits_[room] != seeker_) && !accept(Literal::no(atom)))
          return false;
      }
    }
    return true;
  }

 private:
  Group room_of(Atom atom) const {
    const auto memberships = problem_.memberships[atom];
    return slot_ < memberships.size() ? Group{memberships[slot_].group} : kNoGroup;
  }

  bool house(Group variable) {
    crowd_.push_back(variable);
    const auto atoms = problem_.members[variable];
    for (const bool evicting : {false, true}) {
      for (Bits rest = singles_.left(variable); rest; rest &= rest - 1) {
        const Group room = room_of(atoms[lowest(rest)]);
        if (room == kNoGroup) return true;
        if (tenants_[room] != kNoGroup) {
          if (!evicting || std::exchange(visits_[room], seeker_) == seeker_ ||
              !house(tenants_[room]))
            continue;
        }
        tenants_[room] = variable;
        return true;
      }
    }
    return false;
  }

  const Problem& problem_;
  const Singles& singles_;
  size_t slot_ = 0;
  Group seeker_ = 0;
  std::vector<Group> tenants_, visits_;  // by group: who has it, and who last asked for it
  std::vector<Group> crowd_;
};

}  // namespace gridrace
