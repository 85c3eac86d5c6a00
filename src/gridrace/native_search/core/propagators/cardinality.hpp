// From `low` to `high` of some literals hold. Two counters tell when either bound is reached.
//
// A model has thousands of these, most of a few literals, so one propagator serves them all. Nearly
// every literal of a Boolean model is counted, so it reads the trail itself, ahead of the others.
#pragma once

#include <optional>

#include "../stack.hpp"
#include "count_lanes.hpp"
#include "propagator.hpp"

namespace gridrace {

class Cardinalities final : public Propagator {
 public:
  Cardinalities(Propagators& owner, const Constraints::Counts& stated,
                const Constraints::Counts& derived);

  // Counts what is new on the trail, and tells whether `propagate` has work.
  bool catch_up();
  // Before the trail drops all but so many literals.
  void backtrack(size_t kept);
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
  bool suits_lanes() const;
  void index_tags();
  void count(Literal literal);
  int slack(uint32_t index, uint32_t side) const;
  bool propagate_row(uint32_t index);

  std::vector<Row> rows_;
  std::vector<Literal> literals_;
  // The rows are counted in lanes if they suit those, and otherwise through the tags.
  std::optional<CountLanes> lanes_;
  Lists<uint32_t> tags_;  // by literal
  size_t counted_ = 0;    // through the tags, on the trail
  Stack<uint32_t> pending_;
  Stack<Literal> open_;
};

}  // namespace gridrace
