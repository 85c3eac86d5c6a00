#include "cardinality.hpp"

#include <algorithm>

namespace gridrace {

Cardinalities::Cardinalities(Propagators& owner, const Constraints::Counts& stated,
                             const Constraints::Counts& derived)
    : Propagator(owner, kCheap),
      pending_(stated.size() + derived.size()),
      open_(stated.facts.items() + derived.facts.items()) {
  rows_.reserve(stated.size() + derived.size());
  literals_.reserve(stated.facts.items() + derived.facts.items());
  for (const Constraints::Counts* counts : {&stated, &derived}) {
    for (size_t index = 0; index < counts->size(); ++index)
      add_row(counts->ranges[index], counts->facts[index]);
  }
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
  const uint32_t side =
      row.counts[kFalses] - row.most[kFalses] > row.counts[kTrues] - row.most[kTrues];
  if (row.counts[side] > row.most[side])
    return imply(~row.condition, pack(index, side | kExceeded));
  if (row.counts[side] < row.most[side] || !trail_.is_true(row.condition)) return true;
  open_.clear();
  for (Literal literal : literals_of(row)) open_.push_if(trail_.is_open(literal.atom()), literal);
  for (Literal literal : open_) {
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
  for (const Literal* literal = literals_.data() + row.first; needed > 0; ++literal) {
    if (why.held(counted(*literal, side))) why.add(counted(*literal, side)), --needed;
  }
}

void add_cardinality(const Constraints& constraints, Propagators& propagators) {
  const Constraints::Counts& stated = constraints.cardinality;
  if (stated.size())
    propagators.counts =
        &propagators.add<Cardinalities>(stated, derived_counts(propagators.problem, stated));
}

}  // namespace gridrace
