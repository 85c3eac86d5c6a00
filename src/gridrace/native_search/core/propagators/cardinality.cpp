// From `low` to `high` of some literals hold. Two counters tell when either bound is reached.
//
// A model has thousands of these, most of a few literals, so one propagator serves them all.

#include <algorithm>
#include <optional>

#include "../stack.hpp"
#include "count_lanes.hpp"
#include "propagator.hpp"

namespace gridrace {
namespace {

class Cardinalities final : public TrailReader {
 public:
  Cardinalities(Propagators& owner, const Constraints::Counts& stated,
                const Constraints::Counts& derived);

  bool catch_up() override;
  void backtrack(size_t kept) override;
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
  Stack<Literal> scratch_;  // some literals of a row
};

Cardinalities::Cardinalities(Propagators& owner, const Constraints::Counts& stated,
                             const Constraints::Counts& derived)
    : TrailReader(owner),
      pending_(stated.size() + derived.size()),
      scratch_(stated.facts.items() + derived.facts.items()) {
  rows_.reserve(stated.size() + derived.size());
  literals_.reserve(stated.facts.items() + derived.facts.items());
  for (const Constraints::Counts* counts : {&stated, &derived}) {
    for (size_t index = 0; index < counts->size(); ++index)
      add_row(counts->ranges[index], counts->facts[index]);
  }
  if (!suits_lanes()) {
    index_tags();
    return;
  }
  lanes_.emplace(rows_.size(), problem_.atoms());
  for (size_t index = 0; const Row& row : rows_)
    lanes_->add_row(index++, literals_of(row), row.most[kTrues], row.most[kFalses]);
}

// Lanes pay where a literal is in a good part of all the rows.
bool Cardinalities::suits_lanes() const {
  constexpr size_t kRowsPerUse = 32;
  auto is_exact = [](const Row& row) {
    return row.condition == kTrue && row.size <= CountLanes::kLongestRow &&
           row.most[kTrues] + row.most[kFalses] == row.size;
  };
  return rows_.size() <= CountLanes::kMostRows &&
         rows_.size() * problem_.atoms() <= kRowsPerUse * literals_.size() &&
         std::ranges::all_of(rows_, is_exact);
}

void Cardinalities::index_tags() {
  tags_ = Lists<uint32_t>(2 * problem_.atoms(), [&](auto&& put) {
    for (uint32_t index = 0; index < rows_.size(); ++index) {
      const Row& row = rows_[index];
      for (uint32_t side : {kTrues, kFalses}) {
        if (row.most[side] == row.size) continue;
        for (Literal literal : literals_of(row))
          put(counted(literal, side).code, pack(index, side));
      }
      if (row.condition.atom()) put(row.condition.code, pack(index, kCondition));
    }
  });
}

void Cardinalities::add_row(const Constraints::Range& range, std::span<const Fact> facts) {
  pending_.push(rows_.size());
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
}

bool Cardinalities::catch_up() {
  if (lanes_) {
    lanes_->count(trail_.since(lanes_->counted()));
    pending_.clear();
    lanes_->for_each_tight([&](uint32_t index) { pending_.push(index); });
  } else {
    for (Literal literal : trail_.since(std::exchange(counted_, trail_.size()))) count(literal);
  }
  return !pending_.empty();
}

void Cardinalities::count(Literal literal) {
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

void Cardinalities::backtrack(size_t kept) {
  if (lanes_) lanes_->backtrack(kept);
  if (kept >= counted_) return;
  const auto undone = trail_.since(kept).first(std::exchange(counted_, kept) - kept);
  for (Literal literal : undone) {
    for (const uint32_t tag : tags_[literal.code])
      --rows_[unpack(tag).index].counts[unpack(tag).what];
  }
}

int Cardinalities::slack(uint32_t index, uint32_t side) const {
  return lanes_ ? lanes_->slack(index, side) : rows_[index].most[side] - rows_[index].counts[side];
}

// Rows that were pending at a conflict are still so, which does no harm.
bool Cardinalities::propagate() {
  while (!pending_.empty()) {
    const uint32_t index = pending_.pop();
    rows_[index].is_pending = false;
    if (!propagate_row(index)) return false;
  }
  return true;
}

bool Cardinalities::propagate_row(uint32_t index) {
  const Row& row = rows_[index];
  // This is the side that is nearer to its bound. If both have reached theirs, nothing is open.
  const uint32_t side = slack(index, kFalses) < slack(index, kTrues);
  if (slack(index, side) < 0) return imply(~row.condition, pack(index, side | kExceeded));
  if (slack(index, side) > 0 || !trail_.is_true(row.condition)) return true;
  scratch_.clear();
  for (Literal literal : literals_of(row))
    scratch_.push_if(trail_.is_open(literal.atom()), literal);
  for (Literal literal : scratch_) {
    // A row may name an atom twice.
    if (trail_.is_open(literal.atom())) imply(~counted(literal, side), pack(index, side));
  }
  return true;
}

void Cardinalities::explain(Literal, uint32_t detail, Explanation& why) {
  const auto [index, what] = unpack(detail);
  const Row& row = rows_[index];
  const uint32_t side = what & 1;
  int needed = row.most[side];
  if (what & kExceeded)
    ++needed;
  else
    why.add(row.condition);
  scratch_.clear();
  for (Literal literal : literals_of(row))
    scratch_.push_if(why.held(counted(literal, side)), counted(literal, side));
  for (Literal cause : std::span(scratch_.begin(), needed)) why.add(cause);
}

}  // namespace

void add_cardinality(const Constraints& constraints, Propagators& propagators) {
  const Constraints::Counts& stated = constraints.cardinality;
  if (stated.size())
    propagators.add<Cardinalities>(stated, derived_counts(propagators.problem, stated));
}

}  // namespace gridrace
