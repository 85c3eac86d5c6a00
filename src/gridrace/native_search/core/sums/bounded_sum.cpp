// The propagator of one bound of a sum, which may be under a condition.

#include "bounds_filter.hpp"

namespace gridrace {
namespace {

class BoundedSum final : public Propagator {
 public:
  BoundedSum(Propagators& owner, BoundsFilter bounds, Fact condition)
      : Propagator(owner, kCheap),
        bounds_(std::move(bounds)),
        condition_(problem_.literal(condition)) {
    for (const auto& group : bounds_.groups) {
      for (uint32_t index = group.first; index < group.last; ++index)
        wake_on(bounds_.members[index].variable, group.descends ? kHighest : kLowest);
    }
    wake_on(condition_);
  }

  using Propagator::restrict;

  bool propagate() override {
    if (trail_.is_false(condition_)) return true;
    const int64_t slack = bounds_.slack([&](Variable variable) { return domain(variable); });
    if (slack < 0) return imply(~condition_, BoundsFilter::kNobody);
    return !trail_.is_true(condition_) || bounds_.filter(slack, *this);
  }

  // What the bound is passed by is spent on naming fewer lost choices.
  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    if (pruned != BoundsFilter::kNobody) why.add(condition_);
    int64_t spare = -1 - bounds_.slack([&](Variable each) { return why.domain(each); }, pruned);
    for (const auto& group : bounds_.groups) {
      if (group.first <= pruned && pruned < group.last)
        spare += group.weight * group.best(bit(problem_.choice_lost_by(implied)));
    }
    for (auto& group : bounds_.groups) {
      for (uint32_t index = group.first; index < group.last; ++index) {
        if (index == pruned) continue;
        auto& [variable, rank] = bounds_.members[index];
        const Bits root = root_domain(variable);
        while (rank > group.best(root)) {
          const int64_t before = bounds_.least(group, pruned);
          --rank;
          const int64_t cost = before - bounds_.least(group, pruned);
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
  BoundsFilter bounds_;
  Literal condition_;
};

}  // namespace

void add_bounds(const Sum& sum, Propagators& propagators) {
  for (const int sign : {1, -1}) {
    BoundsFilter bounds(sum, sign, propagators.problem);
    if (bounds.can_fail()) propagators.add<BoundedSum>(std::move(bounds), sum.condition);
  }
}

}  // namespace gridrace
