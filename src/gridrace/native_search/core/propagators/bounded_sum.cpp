// A weighted sum that is at most some bound. Each variable loses the choices that would pass the
// bound even with all the others at their best. Variables that differ cannot all be at their best,
// so within a clique each takes the best choice that is still free.

#include "sums.hpp"

namespace gridrace {
namespace {

class BoundedSum final : public Propagator {
 public:
  BoundedSum(Propagators& owner, const std::vector<Clique>& cliques, int64_t most, Fact condition)
      : Propagator(owner, kCheap), condition_(problem_.literal(condition)), slack_(most) {
    for (const auto& [weight, variables] : cliques) {
      Bits choices = 0;
      for (Variable variable : variables)
        choices |= domain(variable), wake_on(variable, weight < 0 ? kHighest : kLowest);
      const uint32_t first = members_.size();
      const unsigned top = highest(choices);
      for (Variable variable : variables) members_.push_back({variable, 0});
      groups_.push_back({std::abs(weight), first, uint32_t(members_.size()), top, weight < 0, 0});
      if (weight < 0) slack_ -= weight * top * int64_t(variables.size());
    }
    wake_on(condition_);
  }

  bool propagate() override {
    if (trail_.is_false(condition_)) return true;
    int64_t slack = slack_;
    for (Group& group : groups_) {
      for (Member& member : members(group)) member.rank = group.best(domain(member.variable));
      slack -= least(group, kNobody);
    }
    if (slack < 0) return imply(~condition_, kNobody);
    if (!trail_.is_true(condition_)) return true;
    for (const Group& group : groups_) {
      if (slack >= group.weight * group.top) continue;
      const unsigned reach = group.weight == 1 ? slack : slack / group.weight;
      for (uint32_t index = group.first; index < group.last; ++index) {
        const auto [variable, rank] = members_[index];
        // Without this member, the others would give up no more than the end of its run of ranks.
        const unsigned worst = rank + std::countr_one(group.taken >> rank) - 1 + reach;
        if (!restrict(variable, ~group.choices_from(worst + 1), index)) return false;
      }
    }
    return true;
  }

  // What the bound is passed by is spent on naming fewer lost choices.
  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    if (pruned != kNobody) why.add(condition_);
    int64_t spare = -slack_ - 1;
    for (Group& group : groups_) {
      for (Member& member : members(group)) member.rank = group.best(why.domain(member.variable));
      spare += least(group, pruned);
      if (group.first <= pruned && pruned < group.last)
        spare += group.weight * group.best(bit(problem_.choice_lost_by(implied)));
    }
    for (Group& group : groups_) {
      for (uint32_t index = group.first; index < group.last; ++index) {
        if (index == pruned) continue;
        auto& [variable, rank] = members_[index];
        const Bits root = root_domain(variable);
        while (spare >= 0 && rank > group.best(root)) {
          const int64_t before = least(group, pruned);
          --rank;
          const int64_t cost = before - least(group, pruned);
          if (cost > spare) {
            ++rank;
            break;
          }
          spare -= cost;
        }
        why.add_losses(variable, root & ~group.choices_from(rank));
      }
    }
  }

 private:
  static constexpr uint32_t kNobody = ~0u;

  // A rank counts choices from the best one: upwards from 0, or downwards from `top`.
  struct Group {
    int64_t weight;
    uint32_t first, last;
    unsigned top;
    bool descends;
    Bits taken;  // ranks, by the last call of `least`

    unsigned best(Bits choices) const {
      return descends ? top - highest(choices) : lowest(choices);
    }
    Bits choices_from(unsigned rank) const {
      if (descends) return rank > top ? 0 : ~Bits{0} >> (63 - (top - rank));
      return rank >= kMaxChoices ? 0 : -bit(rank);
    }
  };
  struct Member {
    Variable variable;
    unsigned rank;
  };

  std::span<Member> members(const Group& group) {
    return {&members_[group.first], group.last - group.first};
  }

  int64_t least(Group& group, uint32_t without) {
    Bits taken = 0;
    unsigned total = 0;
    for (uint32_t index = group.first; index < group.last; ++index) {
      if (index == without) continue;
      const unsigned rank = lowest(~taken & -bit(members_[index].rank));
      taken |= bit(rank), total += rank;
    }
    group.taken = taken;
    return group.weight * total;
  }

  Literal condition_;
  int64_t slack_;  // with every variable at rank 0
  std::vector<Group> groups_;
  std::vector<Member> members_;
};

}  // namespace

void add_bounded_sum(std::vector<Clique> cliques, int64_t most, Fact condition,
                     Propagators& propagators) {
  int64_t worst = 0;
  for (const auto& [weight, variables] : cliques) {
    for (Variable variable : variables) {
      const Bits choices = propagators.problem.domains[variable];
      worst += weight * (weight > 0 ? highest(choices) : lowest(choices));
    }
  }
  if (worst > most) propagators.add<BoundedSum>(cliques, most, condition);
}

}  // namespace gridrace
