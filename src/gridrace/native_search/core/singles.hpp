// Naked and hidden singles. Each group keeps a bitset of its members that are not ruled out: a
// member that holds rules out the others, and the last one left must hold.
#pragma once

#include <vector>

#include "problem.hpp"
#include "trail.hpp"

namespace gridrace {

class Singles {
 public:
  explicit Singles(const Problem& problem) : problem_(problem), left_(problem.members.size()) {
    for (Group group = 0; group < left_.size(); ++group) {
      left_[group] = ~Bits{0} >> (kMaxChoices - problem.members[group].size());
    }
  }

  Bits left(Group group) const { return left_[group]; }

  bool start(Trail& trail) const {
    for (Group group = 0; group < left_.size(); ++group) {
      if (!several(left_[group]) && !imply_last(group, 0, trail)) return false;
    }
    return true;
  }

  bool chosen(Atom atom, Trail& trail) const {
    const Reason reason = Reason::because(Literal::yes(atom));
    for (const Membership membership : problem_.memberships[atom]) {
      const auto members = problem_.members[membership.group];
      for (Bits rest = left_[membership.group] & ~bit(membership.place); rest; rest &= rest - 1) {
        if (!trail.imply(Literal::no(members[lowest(rest)]), reason)) return false;
      }
    }
    return true;
  }

  // Updates every group even after a conflict, so that `restore` has one case.
  bool ruled_out(Atom atom, Trail& trail) {
    bool consistent = true;
    for (const Membership membership : problem_.memberships[atom]) {
      const Bits left = left_[membership.group] &= ~bit(membership.place);
      if (several(left) || !consistent) continue;
      consistent = imply_last(membership.group, left ? lowest(left) : membership.place, trail);
    }
    return consistent;
  }

  void restore(Atom atom) {
    for (const Membership membership : problem_.memberships[atom]) {
      left_[membership.group] |= bit(membership.place);
    }
  }

  bool all_causes(Literal implied, Group group, auto&& accept) const {
    for (Atom atom : problem_.members[group]) {
      if (atom != implied.atom() && !accept(Literal::no(atom))) return false;
    }
    return true;
  }

 private:
  bool imply_last(Group group, unsigned place, Trail& trail) const {
    return !problem_.needs_one[group] ||
           trail.imply(Literal::yes(problem_.members[group][place]), {Reason::kGroup, group});
  }

  const Problem& problem_;
  std::vector<Bits> left_;
};

}  // namespace gridrace
