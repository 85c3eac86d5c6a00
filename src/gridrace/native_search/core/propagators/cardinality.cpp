// From `low` to `high` of some literals hold. Two counters tell when either bound is reached.
//
// A model has thousands of these, most of a few literals, so one propagator serves them all.

#include <algorithm>

#include "../stack.hpp"
#include "propagator.hpp"

namespace gridrace {
namespace {

class Cardinalities final : public Propagator {
 public:
  Cardinalities(Propagators& owner, const Constraints::Counts& stated,
                const Constraints::Counts& derived)
      : Propagator(owner, kCheap), pending_(stated.size() + derived.size()) {
    rows_.reserve(stated.size() + derived.size());
    literals_.reserve(stated.facts.items() + derived.facts.items());
    for (const Constraints::Counts* counts : {&stated, &derived}) {
      for (size_t index = 0; index < counts->size(); ++index)
        add_row(counts->ranges[index], counts->facts[index]);
    }
  }

  bool notice(uint32_t tag) override {
    const auto [index, what] = unpack(tag);
    Row& row = rows_[index];
    // Reaching a bound matters only while a literal is open.
    const bool any_open = ++row.counts[what] + row.counts[!what] < row.size;
    const bool is_tight = row.counts[what] + any_open > row.most[what];
    pending_.push_if(is_tight & !row.is_pending, index);
    row.is_pending |= is_tight;
    return is_tight;
  }
  void forget(uint32_t tag) override { --rows_[unpack(tag).index].counts[unpack(tag).what]; }

  // Rows that were pending at a conflict are still so, which does no harm.
  bool propagate() override {
    while (!pending_.empty()) {
      const uint32_t index = pending_.pop();
      rows_[index].is_pending = false;
      if (!propagate_row(index)) return false;
    }
    return true;
  }

  void explain(Literal, uint32_t detail, Explanation& why) override {
    const auto [index, what] = unpack(detail);
    const Row& row = rows_[index];
    const uint32_t side = what & 1;
    int needed = row.most[side];
    if (what & kExceeded)
      ++needed;
    else
      why.add(row.condition);
    for (const Literal* literal = literals_.data() + row.first; needed > 0; ++literal) {
      if (why.held(counted(*literal, side))) why.add(counted(*literal, side)), --needed;
    }
  }

 private:
  // What is counted. The condition has a counter too, whose bound it exceeds once it holds.
  enum : uint32_t { kTrues, kFalses, kCondition };
  static constexpr uint32_t kExceeded = 2;

  struct Row {
    int counts[3] = {}, most[3] = {};
    int size;
    uint32_t first;
    Literal condition;
    bool is_pending = true;
  };

  struct Tag {
    uint32_t index, what;
  };
  static uint32_t pack(uint32_t index, uint32_t what) { return index << 2 | what; }
  static Tag unpack(uint32_t tag) { return {tag >> 2, tag & 3}; }

  static Literal counted(Literal literal, uint32_t side) { return {literal.code ^ side}; }

  std::span<const Literal> literals_of(const Row& row) const {
    return std::span(literals_).subspan(row.first, row.size);
  }

  void add_row(const Constraints::Range& range, std::span<const Fact> facts) {
    const uint32_t index = rows_.size();
    Row& row = rows_.emplace_back();
    row.first = literals_.size();
    row.condition = problem_.literal(range.condition);
    int64_t settled = 0;
    for (Fact fact : facts) {
      const Literal literal = problem_.literal(fact);
      settled += literal == kTrue;
      if (literal.atom()) literals_.push_back(literal);
    }
    row.size = literals_.size() - row.first;
    row.most[kTrues] = std::clamp<int64_t>(range.high - settled, -1, row.size);
    row.most[kFalses] = std::clamp<int64_t>(row.size - (range.low - settled), -1, row.size);
    for (uint32_t side : {kTrues, kFalses}) {
      if (row.most[side] == row.size) continue;
      for (Literal literal : literals_of(row)) watch(counted(literal, side), pack(index, side));
    }
    if (row.condition.atom()) watch(row.condition, pack(index, kCondition));
    pending_.push(index);
  }

  bool propagate_row(uint32_t index) {
    const Row& row = rows_[index];
    for (uint32_t side : {kTrues, kFalses}) {
      if (row.counts[side] > row.most[side])
        return imply(~row.condition, pack(index, side | kExceeded));
      if (row.counts[side] < row.most[side] || !trail_.is_true(row.condition)) continue;
      for (Literal literal : literals_of(row)) {
        if (trail_.is_open(literal.atom())) imply(~counted(literal, side), pack(index, side));
      }
    }
    return true;
  }

  std::vector<Row> rows_;
  std::vector<Literal> literals_;
  Stack<uint32_t> pending_;
};

}  // namespace

void add_cardinality(const Constraints& constraints, Propagators& propagators) {
  const Constraints::Counts& stated = constraints.cardinality;
  if (stated.size())
    propagators.add<Cardinalities>(stated, derived_counts(propagators.problem, stated));
}

}  // namespace gridrace
