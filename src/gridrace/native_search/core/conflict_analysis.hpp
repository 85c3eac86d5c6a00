// Conflict analysis. The conflict is resolved with the reasons of the last level until one literal
// of that level remains, the first unique implication point (first UIP). The clause then implies
// that literal at a lower level. Only reasons are resolved, so the clause follows from the model
// alone, never from a cube or from solutions already found, and it may be kept and shared.
#pragma once

#include <span>
#include <vector>

#include "board.hpp"
#include "index_set.hpp"
#include "minimisation.hpp"

namespace gridrace {

class ConflictAnalysis {
 public:
  struct Learned {
    std::vector<Literal> clause;  // the first UIP, then the rest, latest first
    uint32_t level;               // to jump back to
    uint32_t lbd;                 // literal block distance: the number of levels in the clause
    std::vector<Atom> involved;   // in the resolution, for VSIDS
  };

  explicit ConflictAnalysis(Board& board)
      : board_(board), trail_(board.trail), seen_(board.problem.atoms()), minimiser_(board) {}

  const Learned& analyse() {
    resolve();
    learned_.lbd = minimiser_.minimise(learned_.clause);
    learned_.level = learned_.clause.size() > 1 ? trail_.level_of(learned_.clause[1].atom()) : 0;
    return learned_;
  }

  // The levels whose decisions together make this true literal hold.
  std::vector<uint32_t> levels_behind(Literal literal) {
    see(literal);
    return levels_behind_seen();
  }

  std::vector<uint32_t> levels_behind_conflict() {
    see_conflict();
    return levels_behind_seen();
  }

 private:
  std::vector<uint32_t> levels_behind_seen() {
    std::vector<uint32_t> levels;
    for (uint32_t index = trail_.size(); (index = seen_.before(index)) >= trail_.size_at(0);) {
      const Atom atom = trail_[index].atom();
      if (!see_causes(trail_[index], trail_.reason_of(atom)))
        levels.push_back(trail_.level_of(atom));
    }
    seen_.clear(0, trail_.size());
    return levels;
  }

  void see(Literal literal) { seen_.add(trail_.index_of(literal.atom())); }

  void see_conflict() {
    const auto [conflicting, reason] = trail_.conflict();
    see(~conflicting);
    see_causes(conflicting, reason);
  }

  // False for a decision.
  bool see_causes(Literal literal, Reason reason) {
    if (reason.kind() == Reason::kLiteral) return see({reason.detail()}), true;
    if (reason.kind() == Reason::kClause) board_.clauses.note_use(reason.detail());
    return board_.all_causes(literal, reason, [&](Literal cause) { return see(cause), true; });
  }

  void resolve() {
    auto& [clause, level, lbd, involved] = learned_;
    clause.clear(), involved.clear();
    see_conflict();

    const size_t last_level_start = trail_.size_at(trail_.level() - 1);
    uint32_t index = seen_.before(trail_.size());
    for (; seen_.before(index) >= last_level_start; index = seen_.before(index)) {
      const Literal literal = trail_[index];
      involved.push_back(literal.atom());
      see_causes(literal, trail_.reason_of(literal.atom()));
    }
    for (const size_t root_end = trail_.size_at(0); index >= root_end;
         index = seen_.before(index)) {
      involved.push_back(trail_[index].atom());
      clause.push_back(~trail_[index]);
    }
    seen_.clear(0, trail_.size());
  }

  Board& board_;
  const Trail& trail_;
  IndexSet seen_;
  Minimiser minimiser_;
  Learned learned_;
};

}  // namespace gridrace
