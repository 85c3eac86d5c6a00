// A weighted sum within bounds. Each variable loses the choices that would pass a bound even with
// all the others at their best.

#include <algorithm>

#include "propagator.hpp"

namespace gridrace {
namespace {

// The sum is at most `most`. A lower bound is the same with the weights negated.
class AtMost final : public Propagator {
 public:
  AtMost(Propagators& owner, const Constraints::Linear& linear, int sign)
      : Propagator(owner, kCheap),
        condition_(problem_.literal(linear.condition)),
        most_(sign > 0 ? linear.high : -linear.low) {
    for (const auto [variable, weight] : linear.terms) {
      if (several(domain(variable)))
        terms_.push_back({variable, sign * weight}), wake_on(variable);
      else
        most_ -= sign * weight * lowest(domain(variable));
    }
    wake_on(condition_);
  }

  bool propagate() override {
    if (trail_.is_false(condition_)) return true;
    int64_t slack = most_;
    for (const Term& term : terms_) slack -= term.weight * best(term, domain(term.variable));
    if (slack < 0) return imply(~condition_, kExceeded);
    if (!trail_.is_true(condition_)) return true;
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      const Term& term = terms_[index];
      const Bits choices = domain(term.variable);
      if (std::abs(term.weight) * (highest(choices) - lowest(choices)) <= slack) continue;
      const int reach = slack / term.weight;
      const Bits kept =
          term.weight > 0 ? bit(lowest(choices) + reach + 1) - 1 : -bit(highest(choices) + reach);
      if (!restrict(term.variable, kept, index)) return false;
    }
    return true;
  }

  // What the bound is passed by may be spent on naming fewer lost choices.
  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    if (pruned != kExceeded) why.add(condition_);
    int64_t spare = -most_ - 1;
    bests_.clear();
    for (const Term& term : terms_) {
      bests_.push_back(bests_.size() == pruned ? problem_.choice_lost_by(implied)
                                               : best(term, why.domain(term.variable)));
      spare += term.weight * bests_.back();
    }
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      if (index == pruned) continue;
      const Term& term = terms_[index];
      const Bits root = root_domain(term.variable);
      const int64_t step = std::abs(term.weight);
      const int gained = std::abs(bests_[index] - best(term, root));
      const int given_up = std::min<int64_t>(gained, spare / step);
      spare -= given_up * step;
      const Bits lost =
          term.weight > 0 ? bit(bests_[index] - given_up) - 1 : -bit(bests_[index] + given_up) << 1;
      why.add_losses(term.variable, root & lost);
    }
  }

 private:
  using Term = Constraints::Term;
  static constexpr uint32_t kExceeded = ~0u;

  static int best(const Term& term, Bits choices) {
    return term.weight > 0 ? lowest(choices) : highest(choices);
  }

  Literal condition_;
  int64_t most_;
  std::vector<Term> terms_;
  std::vector<int> bests_;
};

}  // namespace

void add_linear(const Constraints& constraints, Propagators& propagators) {
  for (const auto& linear : constraints.linear) {
    int64_t least = 0, most = 0;
    for (const auto [variable, weight] : linear.terms) {
      const Bits choices = propagators.problem.domains[variable];
      const auto [low, high] = std::minmax({weight * lowest(choices), weight * highest(choices)});
      least += low, most += high;
    }
    if (most > linear.high) propagators.add<AtMost>(linear, 1);
    if (least < linear.low) propagators.add<AtMost>(linear, -1);
  }
}

}  // namespace gridrace
