// Conflict analysis. The conflict is resolved with the reasons of the last level until one literal
// of that level remains, the first unique implication point (first UIP). The clause then implies
// that literal at a lower level. Only reasons are resolved, so the clause follows from the model
// alone, never from a cube or from solutions already found, and it may be kept and shared.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "board.hpp"

namespace gridrace {

class ConflictAnalysis {
 public:
  struct Learned {
    std::vector<Literal> clause;  // the first UIP, then the latest of the rest
    uint32_t level;               // to jump back to
    uint32_t lbd;                 // literal block distance: the number of levels in the clause
    std::vector<Atom> involved;   // in the resolution, for VSIDS
  };

  explicit ConflictAnalysis(Board& board)
      : board_(board), trail_(board.trail), marks_(board.problem.atoms()) {}

  const Learned& analyse() {
    traced_.resize(marks_.size());
    resolve();
    minimise();
    shrink();
    learned_.level = learned_.clause.size() > 1 ? trail_.level_of(learned_.clause[1].atom()) : 0;
    clear_marks();
    return learned_;
  }

  // The levels whose decisions together make this true literal hold.
  std::vector<uint32_t> levels_behind(Literal literal) {
    std::vector<uint32_t> levels;
    auto visit = [&](Literal cause) {
      if (is_new(cause)) mark(cause.atom(), kInClause);
      return true;
    };
    visit(literal);
    for (size_t index = trail_.size(); index-- > trail_.size_at(0);) {
      const Atom atom = trail_[index].atom();
      if (marks_[atom] && !board_.all_causes(trail_[index], trail_.reason_of(atom), visit)) {
        levels.push_back(trail_.level_of(atom));
      }
    }
    clear_marks();
    return levels;
  }

 private:
  enum Mark : uint8_t { kNone, kInClause, kRedundant, kNeeded };
  static constexpr unsigned kDeepest = 200;

  bool is_new(Literal literal) const {
    return !marks_[literal.atom()] && trail_.level_of(literal.atom());
  }

  void mark(Atom atom, Mark value) {
    marks_[atom] = value;
    marked_.push_back(atom);
  }

  void clear_marks() {
    for (Atom atom : marked_) marks_[atom] = kNone;
    marked_.clear();
  }

  void resolve() {
    learned_.clause.assign(1, kFalse);
    size_t pending = 0;
    auto visit = [&](Literal cause) {
      if (!is_new(cause)) return true;
      mark(cause.atom(), kInClause);
      if (trail_.level_of(cause.atom()) == trail_.level())
        ++pending;
      else
        learned_.clause.push_back(~cause);
      return true;
    };
    auto [literal, reason] = trail_.conflict();
    visit(~literal);
    size_t index = trail_.size();
    do {
      if (reason.kind() == Reason::kClause) board_.clauses.note_use(reason.detail());
      board_.all_causes(literal, reason, visit);
      do literal = trail_[--index];
      while (!marks_[literal.atom()]);
      reason = trail_.reason_of(literal.atom());
    } while (--pending);
    learned_.clause[0] = ~literal;
    learned_.involved = marked_;
  }

  // Recursive minimisation drops the literals that the others imply.
  void minimise() {
    auto& clause = learned_.clause;
    if (level_stamps_.size() <= trail_.level()) level_stamps_.resize(trail_.level() + 1);
    ++stamp_;
    learned_.lbd = 0;
    for (Literal literal : clause) {
      learned_.lbd +=
          std::exchange(level_stamps_[trail_.level_of(literal.atom())], stamp_) != stamp_;
    }
    auto redundant = [&](Literal literal) { return causes_covered(~literal, 0); };
    clause.erase(std::remove_if(clause.begin() + 1, clause.end(), redundant), clause.end());
  }

  // Replaces the literals of each level by one that implies them all, where there is one (Fleury
  // and Biere, 2021). That halves the clauses here. It also sorts them, latest level first.
  void shrink() {
    auto& clause = learned_.clause;
    auto level = [&](Literal literal) { return trail_.level_of(literal.atom()); };
    std::ranges::sort(clause.begin() + 1, clause.end(), std::greater(), [&](Literal literal) {
      return uint64_t{level(literal)} << 32 | literal.code;
    });
    auto kept = clause.begin() + 1;
    for (auto first = kept, last = kept; first != clause.end(); first = last) {
      while (last != clause.end() && level(*last) == level(*first)) ++last;
      if (const auto cause = common_cause({first, last}))
        *kept++ = ~*cause;
      else
        while (first != last) *kept++ = *first++;
    }
    clause.erase(kept, clause.end());
  }

  std::optional<Literal> common_cause(std::span<const Literal> block) {
    if (block.size() == 1) return std::nullopt;
    const uint32_t level = trail_.level_of(block[0].atom());
    size_t pending = block.size();
    for (Literal literal : block) traced_[literal.atom()] = stamp_;
    auto visit = [&](Literal cause) {
      if (trail_.level_of(cause.atom()) != level) return covered(cause, 0);
      pending += std::exchange(traced_[cause.atom()], stamp_) != stamp_;
      return true;
    };
    for (size_t index = trail_.size_at(level);;) {
      const Literal literal = trail_[--index];
      if (traced_[literal.atom()] != stamp_) continue;
      if (--pending == 0) return literal;
      if (!board_.all_causes(literal, trail_.reason_of(literal.atom()), visit)) return std::nullopt;
    }
  }

  // Whether a true literal follows from the negation of the clause.
  bool covered(Literal literal, unsigned depth) {
    const Atom atom = literal.atom();
    if (marks_[atom]) return marks_[atom] != kNeeded;
    const uint32_t level = trail_.level_of(atom);
    if (level == 0) return true;
    if (level_stamps_[level] != stamp_ || depth == kDeepest) return false;
    const bool follows = causes_covered(literal, depth + 1);
    mark(atom, follows ? kRedundant : kNeeded);
    return follows;
  }

  bool causes_covered(Literal literal, unsigned depth) {
    return board_.all_causes(literal, trail_.reason_of(literal.atom()),
                             [&](Literal cause) { return covered(cause, depth); });
  }

  Board& board_;
  const Trail& trail_;
  Learned learned_;
  std::vector<Mark> marks_;
  std::vector<Atom> marked_;
  std::vector<uint64_t> level_stamps_, traced_;  // equal to the stamp if met in this conflict
  uint64_t stamp_ = 0;
};

}  // namespace gridrace
