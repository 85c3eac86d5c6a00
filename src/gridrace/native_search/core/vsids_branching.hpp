// Branching by VSIDS. A number is chosen by the activity of its candidates over the size of its
// domain, as in dom/wdeg. Flags wait in a heap.
#pragma once

#include <span>
#include <vector>

#include "../random.hpp"
#include "board.hpp"
#include "vsids.hpp"

namespace gridrace {

class VsidsBranching {
 public:
  VsidsBranching(const Board& board, uint64_t seed)
      : board_(board),
        problem_(board.problem),
        vsids_(problem_.atoms()),
        phases_(problem_.atoms()) {
    Random random(seed);
    for (Atom atom = 1; atom < problem_.atoms(); ++atom)
      vsids_.bump(atom, random.fraction() / 1000);
  }

  // Needed after any backtracking that this was not told of.
  void refill_heap() {
    for (Atom atom = 1; atom < problem_.atoms(); ++atom) {
      if (is_flag(atom)) vsids_.push(atom);
    }
  }

  Literal choose() {
    while (!vsids_.empty() && !board_.trail.is_open(vsids_.most_active())) vsids_.pop();
    const Atom flag = !vsids_.empty() ? vsids_.most_active() : 0;
    // A flag is scored like a number with two candidates that share its activity.
    const Group group = best_number(flag ? vsids_.score(flag) / 4 : -1);
    if (group != kNoGroup) return Literal::yes(most_active_in(group));
    // Phase saving: a flag takes its last value, so that a backjump keeps the solved parts.
    return phases_[flag] ? Literal::yes(flag) : Literal::no(flag);
  }

  void conflict(std::span<const Atom> involved) {
    for (Atom atom : involved) vsids_.bump(atom);
    vsids_.decay();
  }

  void backtrack(uint32_t level) {
    if (!problem_.has_flags) return;
    for (size_t index = board_.trail.size_at(level); index < board_.trail.size(); ++index) {
      const Literal literal = board_.trail[index];
      phases_[literal.atom()] = literal.is_yes();
      if (is_flag(literal.atom())) vsids_.push(literal.atom());
    }
  }

 private:
  bool is_flag(Atom atom) const { return problem_.memberships[atom].empty(); }

  // The most activity for the fewest candidates. Scoring whole variables needs half the conflicts
  // of scoring single atoms.
  Group best_number(double best_score) const {
    Group best = kNoGroup;
    unsigned widest = kMaxChoices;
    for (Group group = 0; group < problem_.domain_groups; ++group) {
      const Bits left = board_.singles.left(group);
      const unsigned count = how_many(left);
      if (count < 2 || count > widest) continue;
      const Atom first = problem_.members[group][0];
      double score = 0;
      for (Bits rest = left; rest; rest &= rest - 1) score += vsids_.score(first + lowest(rest));
      score /= count * count;
      if (score > best_score) best = group, best_score = score;
      widest = std::min(widest, count + 2);
    }
    return best;
  }

  Atom most_active_in(Group group) const {
    Atom best = 0;
    for (Bits rest = board_.singles.left(group); rest; rest &= rest - 1) {
      const Atom atom = problem_.members[group][lowest(rest)];
      if (!best || vsids_.score(atom) > vsids_.score(best)) best = atom;
    }
    return best;
  }

  const Board& board_;
  const Problem& problem_;
  Vsids vsids_;
  std::vector<bool> phases_;
};

}  // namespace gridrace
