// Failed-literal probing: a literal whose propagation ends in a conflict is false.
#pragma once

#include <optional>

#include "board.hpp"
#include "conflict_analysis.hpp"

namespace gridrace {

// Decides the literal and propagates. False on a conflict.
inline bool try_out(Board& board, Literal literal) {
  board.decide(literal);
  board.trail.is_probing = true;
  const bool consistent = board.propagate();
  board.trail.is_probing = false;
  return consistent;
}

// How many literals follow from this one, itself included. Nothing if it fails.
inline std::optional<size_t> consequences(Board& board, Literal literal) {
  const size_t before = board.trail.size();
  const bool consistent = try_out(board, literal);
  const size_t gained = board.trail.size() - before;
  board.backtrack(board.trail.level() - 1);
  return consistent ? std::optional(gained) : std::nullopt;
}

// Goes round the atoms until a whole round finds nothing. What it finds carries no reason, so
// conflicts must not be analysed through it: a search probes only at the root.
class Prober {
 public:
  static constexpr uint64_t kEndless = ~uint64_t{0};

  // Threads begin far apart, each a golden section on from the last.
  Prober(Board& board, ConflictAnalysis& analysis, unsigned thread = 0)
      : board_(board),
        analysis_(analysis),
        implied_in_(2 * board.problem.atoms()),
        atom_(thread * (board.problem.atoms() * 618 / 1000) % board.problem.atoms()) {}

  // It gives up after `patience` units of work without a find, and goes on from there next time.
  void begin(uint64_t patience = kEndless) {
    unchanged_ = 0, ++round_;
    patience_ = patience, last_find_ = board_.work;
  }
  bool finished() const {
    return unchanged_ >= board_.problem.atoms() || board_.work - last_find_ > patience_;
  }

  // Pauses when the board's clock reaches `until`. False on a conflict.
  bool run(uint64_t until) {
    for (; !finished() && board_.work < until; ++unchanged_) {
      if (++atom_ == board_.problem.atoms()) atom_ = 0, ++round_;
      if (!probe(Literal::yes(atom_))) return false;
      // Ruling out one of a number's choices rarely leads far.
      if (board_.problem.memberships[atom_].empty() && !probe(Literal::no(atom_))) return false;
    }
    return true;
  }

 private:
  bool probe(Literal literal) {
    Trail& trail = board_.trail;
    if (!trail.is_open(literal.atom()) || implied_in_[literal.code] == round_) return true;
    const size_t before = trail.size();
    const bool consistent = try_out(board_, literal);
    // If a literal does not fail, neither does any that it implies.
    for (size_t index = before; consistent && index < trail.size(); ++index)
      implied_in_[trail[index].code] = round_;
    // The first UIP fails too. Asserting its negation shortens the later probes that imply it.
    const bool analyses = !consistent && trail.level() == 1 && board_.conflict_level() == 1;
    const Literal unit = analyses ? analysis_.analyse().clause[0] : ~literal;
    board_.backtrack(trail.level() - 1);
    if (consistent) return true;
    unchanged_ = 0, last_find_ = board_.work;
    return trail.imply(unit, {}) && trail.imply(~literal, {}) && board_.propagate();
  }

  Board& board_;
  ConflictAnalysis& analysis_;
  std::vector<uint32_t> implied_in_;
  uint32_t round_ = 0;
  Atom atom_;
  uint64_t patience_ = 0, last_find_ = 0;
  size_t unchanged_ = ~size_t{0};
};

}  // namespace gridrace
