// A weighted sum that is at most some bound. Each variable loses the choices that would pass the
// bound even with all the others at their best. Variables that differ cannot all be at their best,
// so within a clique each takes the best choice that is still free.
#pragma once

#include "sums.hpp"

namespace gridrace {

class BoundsFilter {
 public:
  static constexpr uint32_t kNobody = ~0u;

  // A rank counts choices from the best one: upwards from 0, or downwards from `top`.
  struct Group {
    int64_t weight;
    uint32_t first, last;  // of its members
    unsigned top;
    bool descends;
    Bits taken;  // ranks, by the last call of `least`

    unsigned best(Bits choices) const {
      return descends ? top - highest(choices) : lowest(choices);
    }
    Bits choices_from(unsigned rank) const {
      return rank > top ? 0 : descends ? ~Bits{0} >> (63 - (top - rank)) : -bit(rank);
    }
  };
  struct Member {
    Variable variable;
    unsigned rank;
  };

  // The upper bound of the sum, or with a `sign` of -1 the lower one.
  BoundsFilter(const Sum& sum, int sign, const Problem& problem)
      : slack_(sign > 0 ? sum.high : -sum.low) {
    members.reserve(sum.variables.size());
    groups.reserve(sum.cliques.size());
    for (const auto [unsigned_weight, first, last] : sum.cliques) {
      const int64_t weight = sign * unsigned_weight;
      Bits choices = 0;
      for (uint32_t index = first; index < last; ++index) {
        choices |= problem.domains[sum.variables[index]];
        members.push_back({sum.variables[index], 0});
      }
      groups.push_back({std::abs(weight), first, last, highest(choices), weight < 0, 0});
      if (weight < 0) slack_ -= weight * highest(choices) * (last - first);
    }
  }

  bool can_fail() const {
    int64_t worst = 0;
    for (const Group& group : groups)
      worst += group.weight * group.top * (group.last - group.first);
    return worst > slack_;
  }

  // How far below the bound the sum can be, given `domain(variable)`, leaving out one member.
  int64_t slack(auto&& domain, uint32_t without = kNobody) {
    int64_t left = slack_;
    for (Group& group : groups) {
      for (uint32_t index = group.first; index < group.last; ++index)
        members[index].rank = group.best(domain(members[index].variable));
      left -= least(group, without);
    }
    return left;
  }

  // After `slack`. The detail that the store gets is the member's index.
  bool filter(int64_t left, auto& store) const {
    for (const Group& group : groups) {
      if (left >= group.weight * group.top) continue;
      const unsigned reach = group.weight == 1 ? left : left / group.weight;
      for (uint32_t index = group.first; index < group.last; ++index) {
        const auto [variable, rank] = members[index];
        // Without this member, the others would give up no more than the end of its run of ranks.
        const unsigned worst = rank + std::countr_one(group.taken >> rank) - 1 + reach;
        if (!store.restrict(variable, ~group.choices_from(worst + 1), index)) return false;
      }
    }
    return true;
  }

  int64_t least(Group& group, uint32_t without) const {
    Bits taken = 0;
    unsigned total = 0;
    for (uint32_t index = group.first; index < group.last; ++index) {
      if (index == without) continue;
      const unsigned rank = lowest(~taken & -bit(members[index].rank));
      taken |= bit(rank), total += rank;
    }
    group.taken = taken;
    return group.weight * total;
  }

  std::vector<Group> groups;
  std::vector<Member> members;

 private:
  int64_t slack_;  // with every member at rank 0
};

}  // namespace gridrace
