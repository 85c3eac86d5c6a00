// Conflict-weighted branching: go where the recent conflicts were.
#pragma once

#include <span>
#include <vector>

#include "../random.hpp"
#include "activity.hpp"
#include "board.hpp"

namespace gridrace {

class Weigher {
 public:
  Weigher(const Board& board, uint64_t seed)
      : board_(board),
        problem_(board.problem),
        activity_(problem_.atoms()),
        was_on_(problem_.atoms()) {
    Random random(seed);
    for (Atom atom = 1; atom < problem_.atoms(); ++atom)
      activity_.bump(atom, random.fraction() / 1000);
  }

  // Needed after any backtracking that this was not told of.
  void take_over() {
    for (Atom atom = 1; atom < problem_.atoms(); ++atom) {
      if (is_flag(atom)) activity_.offer(atom);
    }
  }

  Literal choose() {
    while (activity_.has_offers() && !board_.trail.is_open(activity_.most_active()))
      activity_.take_most_active();
    const Atom flag = activity_.has_offers() ? activity_.most_active() : 0;
    // A flag is weighed like a number with two candidates that share its activity.
    const Group group = heaviest_number(flag ? activity_.score(flag) / 4 : -1);
    if (group != kNoGroup) return Literal::yes(most_active_in(group));
    // A flag goes back to what it was, so that a jump does not spoil the settled parts of a board.
    return was_on_[flag] ? Literal::yes(flag) : Literal::no(flag);
  }

  void conflict(std::span<const Atom> involved) {
    for (Atom atom : involved) activity_.bump(atom);
    activity_.decay();
  }

  void backtrack(uint32_t level) {
    if (!problem_.has_flags) return;
    for (size_t index = board_.trail.size_at(level); index < board_.trail.size(); ++index) {
      const Literal literal = board_.trail[index];
      was_on_[literal.atom()] = literal.is_yes();
      if (is_flag(literal.atom())) activity_.offer(literal.atom());
    }
  }

 private:
  bool is_flag(Atom atom) const { return problem_.memberships[atom].empty(); }

  // The most activity for the fewest candidates. Weighing whole variables needs half the conflicts
  // of weighing single atoms.
  Group heaviest_number(double heaviest) const {
    Group best = kNoGroup;
    unsigned widest = kMaxChoices;
    for (Group group = 0; group < problem_.domain_groups; ++group) {
      const Bits left = board_.singles.left(group);
      const unsigned count = how_many(left);
      if (count < 2 || count > widest) continue;
      const Atom first = problem_.members[group][0];
      double weight = 0;
      for (Bits rest = left; rest; rest &= rest - 1)
        weight += activity_.score(first + lowest(rest));
      weight /= count * count;
      if (weight > heaviest) best = group, heaviest = weight;
      widest = std::min(widest, count + 2);
    }
    return best;
  }

  Atom most_active_in(Group group) const {
    Atom best = 0;
    for (Bits rest = board_.singles.left(group); rest; rest &= rest - 1) {
      const Atom atom = problem_.members[group][lowest(rest)];
      if (!best || activity_.score(atom) > activity_.score(best)) best = atom;
    }
    return best;
  }

  const Board& board_;
  const Problem& problem_;
  Activity activity_;
  std::vector<bool> was_on_;
};

}  // namespace gridrace
