// From `low` to `high` of some literals hold. Two counters tell when either bound is reached.

#include <algorithm>

#include "propagator.hpp"

namespace gridrace {
namespace {

class Cardinality final : public Propagator {
 public:
  Cardinality(Propagators& owner, const Constraints::Cardinality& constraint)
      : Propagator(owner, kCheap), condition_(problem_.literal(constraint.condition)) {
    int64_t settled = 0;
    literals_.reserve(constraint.facts.size());
    for (Fact fact : constraint.facts) {
      const Literal literal = problem_.literal(fact);
      settled += literal == kTrue;
      if (literal.atom()) literals_.push_back(literal);
    }
    const int64_t size = literals_.size();
    most_[kTrues] = std::clamp<int64_t>(constraint.high - settled, -1, size);
    most_[kFalses] = std::clamp<int64_t>(size - (constraint.low - settled), -1, size);
    for (Side side : {kTrues, kFalses}) {
      if (most_[side] == size) continue;
      for (Literal literal : literals_) watch(counted(literal, side), side);
    }
    wake_on(condition_);
  }

  bool notice(uint32_t side) override {
    const bool any_open = ++counts_[side] + counts_[!side] < std::ssize(literals_);
    return counts_[side] + any_open > most_[side];
  }
  void forget(uint32_t side) override { --counts_[side]; }

  bool propagate() override {
    for (Side side : {kTrues, kFalses}) {
      if (counts_[side] > most_[side]) return imply(~condition_, side | kExceeded);
      if (counts_[side] < most_[side] || !trail_.is_true(condition_)) continue;
      for (Literal literal : literals_) {
        if (trail_.is_open(literal.atom())) imply(~counted(literal, side), side);
      }
    }
    return true;
  }

  void explain(Literal, uint32_t detail, Explanation& why) override {
    const Side side = Side(detail & 1);
    int needed = most_[side];
    if (detail & kExceeded)
      ++needed;
    else
      why.add(condition_);
    for (auto literal = literals_.begin(); needed > 0; ++literal) {
      if (why.held(counted(*literal, side))) why.add(counted(*literal, side)), --needed;
    }
  }

 private:
  enum Side : uint32_t { kTrues, kFalses };
  static constexpr uint32_t kExceeded = 2;

  static Literal counted(Literal literal, Side side) { return side == kTrues ? literal : ~literal; }

  Literal condition_;
  std::vector<Literal> literals_;
  int most_[2], counts_[2] = {};
};

}  // namespace

void add_cardinality(const Constraints& constraints, Propagators& propagators) {
  for (const auto& constraint : constraints.cardinality) propagators.add<Cardinality>(constraint);
  for (const auto& constraint : derived_counts(propagators.problem, constraints.cardinality))
    propagators.add<Cardinality>(constraint);
}

}  // namespace gridrace
