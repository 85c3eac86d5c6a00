// Hall sets of two: naked and hidden pairs, X-wings and locked candidates, as one rule on groups.
//
// Let a group be down to two members, a and b. If another group holds both, its other members are
// false. If a second group is down to c and d, where a and c share a group and so do b and d, then
// either a and d hold or b and c do, and the other members of both shared groups are false.
//
// This saves over half of the conflicts that filtering by matchings (Régin, 1994) would, at a
// fraction of its cost, and an explanation names the losses of only two groups.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "problem.hpp"
#include "singles.hpp"
#include "trail.hpp"

namespace gridrace {

class Pairs {
 public:
  Pairs(const Problem& problem, Singles& singles, Trail& trail)
      : problem_(problem), singles_(singles), trail_(trail) {}

  void enable() {
    partners_.resize(problem_.atoms());
    enabled_ = true;
  }
  void disable() { enabled_ = false; }

  // At a fixed point of the singles, so there is no conflict. Whether it ruled anything out.
  bool propagate() {
    if (!enabled_) return false;
    if (trail_.level() == 0 && !std::exchange(root_examined_, true)) list_all();
    const size_t before = trail_.size();
    for (Stack<Group>& waiting = singles_.down_to_two(); !waiting.empty();) {
      if (const Group group = waiting.pop(); is_pair(group)) examine(group);
      if (trail_.size() > before) return true;
    }
    return false;
  }

  bool all_causes(Literal implied, Group group, auto&& accept) const {
    const uint32_t horizon = trail_.index_of(implied.atom());
    auto losses = [&](Group pair) {
      return std::ranges::all_of(problem_.members[pair], [&](Atom atom) {
        return !trail_.is_false(Literal::yes(atom)) || trail_.index_of(atom) >= horizon ||
               accept(Literal::no(atom));
      });
    };
    const Group partner = partners_[implied.atom()];
    return losses(group) && (partner == group || losses(partner));
  }

 private:
  bool is_pair(Group group) const {
    return how_many(singles_.left(group)) == 2 && problem_.needs_one[group];
  }

  void list_all() {
    singles_.down_to_two().clear();
    for (Group group = 0; group < problem_.members.size(); ++group)
      singles_.down_to_two().push_if(is_pair(group), group);
  }

  // An atom's groups come in a fixed order (cell, row, column, box), so only those in the same slot
  // are compared. On an irregular board that can miss a pair, which does no harm.
  void examine(Group group) {
    const Bits left = singles_.left(group);
    const Atom a = problem_.members[group][lowest(left)],
               b = problem_.members[group][highest(left)];
    const auto of_a = problem_.memberships[a], of_b = problem_.memberships[b];
    size_t own_slot = 0;
    for (size_t slot = 1; slot < of_a.size(); ++slot)
      own_slot += slot * (of_a[slot].group == group);

    for (size_t slot = 0; slot < std::min(of_a.size(), of_b.size()); ++slot) {
      const Group with_a = of_a[slot].group, with_b = of_b[slot].group;
      if (with_a == with_b) {
        if (how_many(singles_.left(with_a)) > 2) keep_only(with_a, {a, b, a, b}, group, group);
        continue;
      }
      for (Bits rest = singles_.left(with_a) ^ bit(of_a[slot].place); rest; rest &= rest - 1) {
        const Atom c = problem_.members[with_a][lowest(rest)];
        if (own_slot >= problem_.memberships[c].size()) continue;
        const Membership second = problem_.memberships[c][own_slot];
        if (!is_pair(second.group)) continue;
        const Bits other = singles_.left(second.group) ^ bit(second.place);
        const Atom d = problem_.members[second.group][lowest(other)];
        const auto of_d = problem_.memberships[d];
        if (slot >= of_d.size() || of_d[slot].group != with_b || c == b || d == a || d == b)
          continue;
        keep_only(with_a, {a, b, c, d}, group, second.group);
        keep_only(with_b, {a, b, c, d}, group, second.group);
      }
    }
  }

  void keep_only(Group shared, std::array<Atom, 4> kept, Group group, Group partner) {
    for (Bits rest = singles_.left(shared); rest; rest &= rest - 1) {
      const Atom atom = problem_.members[shared][lowest(rest)];
      if (std::ranges::count(kept, atom) || !trail_.is_open(atom)) continue;
      partners_[atom] = partner;
      trail_.assign(Literal::no(atom), {Reason::kPair, group});
    }
  }

  const Problem& problem_;
  Singles& singles_;
  Trail& trail_;
  bool enabled_ = false, root_examined_ = false;
  std::vector<Group> partners_;  // by atom: the second group of its reason
};

}  // namespace gridrace
