// The state of one search: a trail, and the propagators that bring it to a fixed point.
#pragma once

#include <algorithm>
#include <optional>

#include "bounds.hpp"
#include "clauses.hpp"
#include "matching.hpp"
#include "problem.hpp"
#include "singles.hpp"
#include "trail.hpp"
#include "walls.hpp"

namespace gridrace {

class Board {
 public:
  explicit Board(const Problem& rules)
      : problem(rules),
        trail(rules.atoms()),
        singles(rules),
        clauses(rules.atoms()),
        bounds_(rules, singles),
        walls_(rules),
        matching_(rules, singles) {
    refuted = problem.contradictory || !singles.start(trail) || !bounds_.start(trail);
    for (Literal literal : problem.settled) refuted |= !trail.imply(literal, {});
    refuted = refuted || !propagate();
  }
  Board(const Board&) = delete;

  // False on a conflict, which the trail then holds.
  bool propagate() {
    while (propagated_ < trail.size()) {
      const Literal literal = trail[propagated_++];
      ++work;
      if (!(literal.is_yes() ? chosen(literal.atom()) : ruled_out(literal.atom()))) return false;
      if (clauses.any() && !clauses.falsified(~literal, trail)) return false;
    }
    return true;
  }

  // A costlier look for a conflict, at a fixed point. Returns the level at which it arose.
  std::optional<uint32_t> find_shortage() {
    if (!matching_.find_shortage()) return std::nullopt;
    trail.fail(kFalse, Reason::kShortage);
    uint32_t level = 0;
    matching_.all_causes([&](Literal cause) {
      level = std::max(level, trail.level_of(cause.atom()));
      return true;
    });
    return level;
  }

  // Opens a level even for a literal that already holds, so that levels count assumptions.
  void decide(Literal literal) {
    trail.open_level();
    if (!trail.is_true(literal)) trail.assign(literal, {});
  }

  void backtrack(uint32_t level) {
    if (level >= trail.level()) return;
    for (const size_t kept = trail.size_at(level); propagated_ > kept;) {
      const Literal literal = trail[--propagated_];
      if (!literal.is_yes())
        singles.restore(literal.atom());
      else if (walls_.covers(literal.atom()))
        walls_.remove(literal.atom());
    }
    trail.backtrack(level);
  }

  // Offers `accept` the true literals that implied this one, for as long as it returns true.
  bool all_causes(Literal implied, Reason reason, auto&& accept) const {
    switch (reason.kind()) {
      case Reason::kLiteral:
        return accept(Literal{reason.detail()});
      case Reason::kGroup:
        return singles.all_causes(implied, reason.detail(), accept);
      case Reason::kClause:
        return clauses.all_causes(implied, reason.detail(), accept);
      case Reason::kAbove:
      case Reason::kBelow:
        return bounds_.all_causes(implied, reason, accept);
      case Reason::kLoop:
        return walls_.all_causes(implied, reason, accept);
      case Reason::kShortage:
        return matching_.all_causes(accept);
      case Reason::kDecision:
        break;
    }
    return false;
  }

  // The choices that a variable has left, at a fixed point.
  Bits domain(Variable variable) const {
    const Atom first = problem.first_atom[variable];
    if (!first) return problem.domains[variable];
    if (problem.is_flag(variable)) {
      return trail.is_open(first) ? bit(0) | bit(1) : bit(trail.is_true(Literal::yes(first)));
    }
    Bits choices = 0;
    for (Bits rest = singles.left(problem.group_of[variable]); rest; rest &= rest - 1) {
      choices |= bit(problem.choice_of[first + lowest(rest)]);
    }
    return choices;
  }

  const Problem& problem;
  Trail trail;
  Singles singles;
  Clauses clauses;
  bool refuted = false;  // the whole problem, not just the present branch
  uint64_t work = 0;     // a clock that is the same on every machine

 private:
  bool chosen(Atom atom) {
    return walls_.covers(atom) ? walls_.build(atom, trail) : singles.chosen(atom, trail);
  }

  bool ruled_out(Atom atom) {
    return singles.ruled_out(atom, trail) &&
           (!problem.has_inequalities() || bounds_.ruled_out(atom, trail)) && raise_twins(atom);
  }

  // A flag that is off shows its label, so the flags of the same label must be on.
  bool raise_twins(Atom atom) {
    for (const std::vector<Atom>& next : problem.twin_rings) {
      for (Atom twin = next[atom]; twin != atom; twin = next[twin]) {
        if (!trail.imply(Literal::yes(twin), Reason::because(Literal::no(atom)))) return false;
      }
    }
    return true;
  }

  Bounds bounds_;
  Walls walls_;
  Matching matching_;
  size_t propagated_ = 1;  // atom 0 is part of no constraint
};

}  // namespace gridrace
