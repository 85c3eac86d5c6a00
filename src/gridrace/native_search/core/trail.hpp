// The literals that hold, in the order that they came to, each with its level and its reason.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "literal.hpp"

namespace gridrace {

// Just enough for a propagator to name the causes later. Most implications are never asked about.
class Reason {
 public:
  enum Kind : uint32_t {
    kDecision,
    kLiteral,
    kGroup,
    kPair,
    kClause,
    kAbove,
    kBelow,
    kLoop,
    kPropagator,  // any constraint behind the Propagator interface
    kListed,      // only in a conflict: Trail::conflict_causes
  };

  Reason(Kind kind = kDecision, uint32_t detail = 0) : packed_(detail << 4 | kind) {}
  static Reason because(Literal cause) { return {kLiteral, cause.code}; }
  Kind kind() const { return Kind(packed_ & 15); }
  uint32_t detail() const { return packed_ >> 4; }

 private:
  uint32_t packed_;
};

class Trail {
 public:
  // An implication of a literal that was already false.
  struct Conflict {
    Literal literal;
    Reason reason;
  };

  explicit Trail(size_t atoms) : values_(2 * atoms, kOpen), origins_(atoms), literals_(atoms) {
    assign(kTrue, {});
  }

  bool is_true(Literal literal) const { return values_[literal.code] == kHolds; }
  bool is_false(Literal literal) const { return values_[literal.code] == kFails; }
  bool is_open(Atom atom) const { return values_[Literal::yes(atom).code] == kOpen; }
  uint32_t level_of(Atom atom) const { return origins_[atom].level; }
  uint32_t index_of(Atom atom) const { return origins_[atom].index; }
  Reason reason_of(Atom atom) const { return origins_[atom].reason; }

  size_t size() const { return size_; }
  bool complete() const { return size_ == literals_.size(); }
  Literal operator[](size_t index) const { return literals_[index]; }
  std::span<const Literal> since(size_t index) const {
    return {literals_.data() + index, literals_.data() + size_};
  }
  uint32_t level() const { return level_; }
  // How many literals hold at this level and below.
  size_t size_at(uint32_t level) const { return level < level_ ? level_ends_[level] : size_; }
  Literal decision(uint32_t level) const { return literals_[level_ends_[level - 1]]; }
  const Conflict& conflict() const { return conflict_; }

  void assign(Literal literal, Reason reason) {
    values_[literal.code] = kHolds;
    values_[(~literal).code] = kFails;
    origins_[literal.atom()] = {level_, uint32_t(size_), reason};
    literals_[size_++] = literal;
  }

  // False on a conflict.
  bool imply(Literal literal, Reason reason) {
    const Value value = values_[literal.code];
    if (value == kOpen) assign(literal, reason);
    return value != kFails || fail(literal, reason);
  }

  bool fail(Literal literal, Reason reason) {
    conflict_ = {literal, reason};
    return false;
  }

  void open_level() {
    level_ends_.push_back(size_);
    ++level_;
  }

  void backtrack(uint32_t level) {
    const size_t kept = size_at(level);
    Value* const values = values_.data();
    for (Literal literal : since(kept))
      std::fill_n(values + Literal::yes(literal.atom()).code, 2, kOpen);
    size_ = kept;
    level_ends_.resize(level_ = level);
  }

  std::vector<Literal> conflict_causes;
  // A probe is analysed only at level 1, where its decision is a valid cause of every implication.
  bool is_probing = false;

 private:
  // An enum, because the compiler must assume that a write to a plain byte changes anything.
  enum Value : int8_t { kOpen, kHolds, kFails };
  struct Origin {
    uint32_t level, index;
    Reason reason;
  };

  std::vector<Value> values_;
  std::vector<Origin> origins_;
  std::vector<Literal> literals_;
  std::vector<uint32_t> level_ends_;
  size_t size_ = 0;
  uint32_t level_ = 0;
  Conflict conflict_{};
};

}  // namespace gridrace
