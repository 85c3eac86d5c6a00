// Naked and hidden singles. Each group keeps a bitset of its members that are not ruled out: a
// member that holds rules out the others, and the last one left must hold.
//
// Most literals of a search pass through here, and their cost is that of mispredicted branches. So
// they are taken in waves: all bitsets are updated by a loop without branches, which lists the
// literals and groups that need a closer look.
#pragma once

#include <algorithm>
#include <vector>

#include "problem.hpp"
#include "stack.hpp"
#include "trail.hpp"

namespace gridrace {

class Singles {
 public:
  explicit Singles(const Problem& problem)
      : problem_(problem),
        left_(problem.members.size()),
        chosen_(left_.empty() ? 0 : problem.atoms()),
        narrow_(3 * left_.size()),
        down_to_two_(left_.size()) {
    for (Group group = 0; group < left_.size(); ++group) {
      left_[group] = ~Bits{0} >> (kMaxChoices - problem.members[group].size());
    }
  }

  bool any() const { return !left_.empty(); }
  Bits left(Group group) const { return left_[group]; }

  bool start(Trail& trail) const {
    for (Group group = 0; group < left_.size(); ++group) {
      if (!several(left_[group]) && !imply_last(group, trail)) return false;
    }
    return true;
  }

  size_t propagated() const { return propagated_; }

  // One wave. False on a conflict.
  bool propagate(Trail& trail) {
    update_groups(trail);
    for (Group group : narrow_) {
      const unsigned count = how_many(left_[group]);
      down_to_two_.push_if(count == 2, group);
      if (count < 2 && !imply_last(group, trail)) return false;
    }
    for (Atom atom : chosen_) {
      if (!rule_out_rivals(atom, trail)) return false;
    }
    return true;
  }

  // The groups that have come down to two members at this level. Some have fewer by now.
  Stack<Group>& down_to_two() { return down_to_two_; }

  // Before the trail drops all but its first `kept` literals.
  void backtrack(const Trail& trail, size_t kept) {
    for (Literal literal : trail.since(kept)) {
      for (const Membership membership : problem_.memberships[literal.atom()])
        left_[membership.group] |= bit(membership.place);
    }
    propagated_ = std::min(propagated_, kept);
    down_to_two_.clear();
  }

  bool all_causes(Literal implied, Group group, auto&& accept) const {
    for (Atom atom : problem_.members[group]) {
      if (atom != implied.atom() && !accept(Literal::no(atom))) return false;
    }
    return true;
  }

 private:
  void update_groups(const Trail& trail) {
    chosen_.clear(), narrow_.clear();
    Bits* const left = left_.data();
    for (Literal literal : trail.since(std::exchange(propagated_, trail.size()))) {
      if (literal.is_yes()) {
        chosen_.push(literal.atom());
        continue;
      }
      for (const Membership membership : problem_.memberships[literal.atom()]) {
        const Group group = membership.group;
        const Bits rest = left[group] &= ~bit(membership.place);
        narrow_.push_if(how_many(rest) <= 2, group);
      }
    }
  }

  bool rule_out_rivals(Atom atom, Trail& trail) {
    const Reason reason = Reason::because(Literal::yes(atom));
    for (const Membership membership : problem_.memberships[atom]) {
      const auto members = problem_.members[membership.group];
      for (Bits rest = left_[membership.group] & ~bit(membership.place); rest; rest &= rest - 1) {
        if (!trail.imply(Literal::no(members[lowest(rest)]), reason)) return false;
      }
    }
    return true;
  }

  // With no member left, implying any of them is the conflict.
  bool imply_last(Group group, Trail& trail) const {
    const unsigned place = highest(left_[group] | 1);
    return !problem_.needs_one[group] ||
           trail.imply(Literal::yes(problem_.members[group][place]), {Reason::kGroup, group});
  }

  const Problem& problem_;
  std::vector<Bits> left_;
  size_t propagated_ = 1;
  Stack<Atom> chosen_;
  Stack<Group> narrow_, down_to_two_;
};

}  // namespace gridrace
