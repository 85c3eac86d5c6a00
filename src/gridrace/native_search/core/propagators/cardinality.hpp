// From `low` to `high` of some literals hold. Two counters tell when either bound is reached.
//
// A model has thousands of these, most of a few literals, so one propagator serves them all. Nearly
// every literal of a Boolean model is counted, so the board calls it directly, and first.
#pragma once

#include "../stack.hpp"
#include "propagator.hpp"

namespace gridrace {

class Cardinalities final : public Propagator {
 public:
  Cardinalities(Propagators& owner, const Constraints::Counts& stated,
                const Constraints::Counts& derived);

  void count(Literal literal) {
    for (const uint32_t tag : tags_[literal.code]) {
      const auto [index, what] = unpack(tag);
      Row& row = rows_[index];
      // Reaching a bound matters only while a literal is open.
      const bool any_open = ++row.counts[what] + row.counts[!what] < row.size;
      const bool is_tight = row.counts[what] + any_open > row.most[what];
      pending_.push_if(is_tight & !row.is_pending, index);
      row.is_pending |= is_tight;
    }
  }
  void uncount(Literal literal) {
    for (const uint32_t tag : tags_[literal.code])
      --rows_[unpack(tag).index].counts[unpack(tag).what];
  }

  bool is_pending() const { return !pending_.empty(); }
  bool propagate() override;
  void explain(Literal, uint32_t detail, Explanation& why) override;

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

  void add_row(const Constraints::Range& range, std::span<const Fact> facts);
  bool propagate_row(uint32_t index);

  std::vector<Row> rows_;
  std::vector<Literal> literals_;
  Lists<uint32_t> tags_;  // by literal
  Stack<uint32_t> pending_;
  Stack<Literal> open_;
};

}  // namespace gridrace
