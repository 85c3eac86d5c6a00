// Vivification: to shorten a learned clause, assume its literals false one by one. If that soon
// fails, or makes another of them true, the assumptions behind that are clause enough (Luo and
// others, 2017). The best clauses of a proof lose about half of their literals so.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "board.hpp"
#include "branching.hpp"
#include "conflict_analysis.hpp"

namespace gridrace {

class Vivifier {
 public:
  Vivifier(Board& board, ConflictAnalysis& analysis, const Brancher& brancher)
      : board_(board), trail_(board.trail), analysis_(analysis), brancher_(brancher) {}

  // After each reduction of the clauses.
  void begin() { waiting_ = board_.clauses.best_not_vivified(); }
  bool finished() const { return waiting_.empty(); }

  // At the root, until the board has done this much work. False if the model is refuted.
  bool run(uint64_t until) {
    for (; !finished() && board_.work <= until; waiting_.pop_back()) {
      const auto old = board_.clauses.learned(waiting_.back());
      if (std::ranges::any_of(old, [&](Literal each) { return trail_.is_true(each); })) continue;
      const std::vector<Literal> clause = shortened({old.begin(), old.end()});
      board_.backtrack(0);
      if (clause.size() > 1)
        board_.clauses.shorten(waiting_.back(), clause);
      else if (clause.empty() || !trail_.imply(clause[0], {}) || !board_.propagate())
        return false;
    }
    return true;
  }

 private:
  std::vector<Literal> shortened(std::vector<Literal> clause) {
    // To make a choice settles more than to rule one out.
    std::ranges::stable_sort(clause, {}, [&](Literal literal) {
      return std::pair(literal.is_yes(), -brancher_.activity(literal.atom()));
    });
    std::vector<Literal> needed;
    for (Literal literal : clause) {
      if (trail_.is_false(literal)) continue;
      if (trail_.is_true(literal))
        return with_assumptions({literal}, analysis_.levels_behind(literal));
      needed.push_back(literal);
      board_.decide(~literal);
      if (!board_.propagate()) return with_assumptions({}, analysis_.levels_behind_conflict());
    }
    return needed;
  }

  std::vector<Literal> with_assumptions(std::vector<Literal> clause,
                                        const std::vector<uint32_t>& levels) const {
    for (uint32_t level : levels) clause.push_back(~trail_.decision(level));
    return clause;
  }

  Board& board_;
  Trail& trail_;
  ConflictAnalysis& analysis_;
  const Brancher& brancher_;
  std::vector<uint32_t> waiting_;
};

}  // namespace gridrace
