// Counts the solutions of a nearly full board without visiting them on the trail.
//
// In a pairwise problem, every constraint only says that two atoms exclude each other. Once the
// open atoms fit in a machine word, making a choice is a single AND.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "board.hpp"

namespace gridrace {

class Endgame {
 public:
  explicit Endgame(Board& board) : board_(board), problem_(board.problem) {}

  // At a fixed point with something open. Nothing if that is too much for a quick count.
  std::optional<uint64_t> count() {
    if (!problem_.is_pairwise || problem_.atoms() - board_.trail.size() > kMostAtoms)
      return std::nullopt;
    number_open_atoms();
    find_exclusions();
    steps_left_ = kMostSteps;
    const uint64_t solutions = count_from(0, ~Bits{0});
    // The search polls for steal requests and its deadline after a fixed amount of work.
    board_.work += kWorkPerAtom * open_ + (kMostSteps - steps_left_);
    return steps_left_ > 0 ? std::optional(solutions) : std::nullopt;
  }

 private:
  static constexpr unsigned kMostAtoms = 64, kWorkPerAtom = 4;
  static constexpr size_t kFewGroups = 1024;  // quicker to clear all at once
  static constexpr int kMostSteps = 100'000;

  void number_open_atoms() {
    in_group_.resize(problem_.members.size());
    open_ = variables_ = 0;
    for (Group group = 0; group < problem_.domain_groups; ++group) {
      const Bits left = board_.singles.left(group);
      if (!several(left)) continue;
      Bits& choices = choices_[variables_++] = 0;
      for (Bits rest = left; rest; rest &= rest - 1) {
        choices |= bit(open_);
        atoms_[open_++] = problem_.members[group][lowest(rest)];
      }
    }
  }

  void find_exclusions() {
    for_each_membership([&](unsigned index, Group group) { in_group_[group] |= bit(index); });
    for (unsigned index = 0; index < open_; ++index) {
      Bits excluded = out_of_order(atoms_[index]);
      for (const Membership membership : problem_.memberships[atoms_[index]])
        excluded |= in_group_[membership.group];
      excluded_[index] = excluded;
    }
    if (in_group_.size() <= kFewGroups)
      std::ranges::fill(in_group_, 0);
    else
      for_each_membership([&](unsigned, Group group) { in_group_[group] = 0; });
  }

  void for_each_membership(auto&& visit) const {
    for (unsigned index = 0; index < open_; ++index) {
      for (const Membership membership : problem_.memberships[atoms_[index]])
        visit(index, membership.group);
    }
  }

  Bits out_of_order(Atom atom) const {
    Bits others = 0;
    problem_.for_each_partner(atom, [&](Group partner, auto&& fits) {
      for (Bits rest = in_group_[partner]; rest; rest &= rest - 1) {
        if (!fits(atoms_[lowest(rest)])) others |= bit(lowest(rest));
      }
    });
    return others;
  }

  uint64_t count_from(unsigned variable, Bits allowed) {
    uint64_t solutions = 0;
    for (; variable + 2 < variables_; ++variable) {
      Bits rest = allowed & choices_[variable];
      if (!rest) return solutions;
      for (; several(rest) && --steps_left_ > 0; rest &= rest - 1) {
        solutions += count_from(variable + 1, allowed & ~excluded_[lowest(rest)]);
      }
      allowed &= ~excluded_[lowest(rest)];
    }
    if (variable + 1 == variables_) return how_many(allowed & choices_[variable]);
    const Bits last = allowed & choices_[variable + 1];
    for (Bits rest = allowed & choices_[variable]; rest; rest &= rest - 1)
      solutions += how_many(last & ~excluded_[lowest(rest)]);
    return solutions;
  }

  Board& board_;
  const Problem& problem_;
  unsigned open_ = 0, variables_ = 0;
  int steps_left_ = 0;
  // Sets of open atoms, as bits in the order of `atoms_`.
  Atom atoms_[kMostAtoms];
  Bits excluded_[kMostAtoms], choices_[kMostAtoms];
  std::vector<Bits> in_group_;
};

}  // namespace gridrace
