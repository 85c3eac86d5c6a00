// Branching by VSIDS. An atom's activity is weighted by how small its groups are, as in dom/wdeg,
// since ruling it out then settles something too. Only the top of the heap is scored, so a decision
// costs the same on a board of any size.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "../random.hpp"
#include "board.hpp"
#include "stack.hpp"
#include "vsids.hpp"

namespace gridrace {

class VsidsBranching {
 public:
  VsidsBranching(const Board& board, uint64_t seed)
      : board_(board),
        problem_(board.problem),
        trail_(board.trail),
        vsids_(problem_.atoms()),
        phases_(problem_.atoms()),
        open_(kShortlist),
        assigned_(kShortlist) {
    for (unsigned size = 2; size <= kMaxChoices; ++size) by_size_[size] = 1.0 / (size * size);
    Random random(seed);
    for (Atom atom = 1; atom < problem_.atoms(); ++atom)
      vsids_.bump(atom, random.fraction() / 1000);
  }

  // Needed after any backtracking that this was not told of.
  void refill_heap() {
    for (Atom atom = 1; atom < problem_.atoms(); ++atom) {
      if (trail_.is_open(atom) || trail_.level_of(atom)) vsids_.push(atom);
    }
  }

  Literal choose() {
    const Atom atom = board_.singles.any() ? best_of_shortlist() : most_active();
    // Phase saving: a flag takes its last value, so that a backjump keeps the solved parts.
    const bool holds = phases_[atom] || !problem_.memberships[atom].empty();
    return holds ? Literal::yes(atom) : Literal::no(atom);
  }

  void conflict(std::span<const Atom> involved) {
    for (Atom atom : involved) vsids_.bump(atom);
    vsids_.decay();
  }

  void backtrack(uint32_t level) {
    for (Literal literal : trail_.since(trail_.size_at(level))) {
      phases_[literal.atom()] = literal.is_yes();
      vsids_.push(literal.atom());
    }
  }

 private:
  static constexpr size_t kShortlist = 512, kMostPerOpen = 8;
  static constexpr double kOwnWeight = 3, kFlagTightness = 0.5;
  static constexpr double kHighTightness = 1.25;  // seldom passed, so it serves as a bound

  Atom most_active() {
    while (!trail_.is_open(vsids_.most_active())) vsids_.remove(vsids_.most_active());
    return vsids_.most_active();
  }

  // Assigned atoms stay in the heap until few open ones are left at its top, since most are soon
  // undone.
  Atom best_of_shortlist() {
    for (;;) {
      open_.clear(), assigned_.clear();
      const auto top = vsids_.top(kShortlist);
      for (Atom atom : top) open_.push_if(trail_.is_open(atom), atom);
      if (open_.size() * kMostPerOpen >= top.size()) break;
      for (Atom atom : top) assigned_.push_if(!trail_.is_open(atom), atom);
      while (!assigned_.empty()) vsids_.remove(assigned_.pop());
    }
    Atom best = 0;
    double best_score = -1;
    for (Atom atom : open_) {
      if (vsids_.score(atom) * kHighTightness <= best_score) continue;
      const double score = vsids_.score(atom) * tightness(atom);
      if (score > best_score) best = atom, best_score = score;
    }
    return best;
  }

  // The first group is the atom's own variable. Other constraints see only that, so it counts most.
  double tightness(Atom atom) const {
    const auto memberships = problem_.memberships[atom];
    if (memberships.empty()) return kFlagTightness;
    double sum = 0, weight = kOwnWeight;
    for (const Membership membership : memberships) {
      const unsigned size = how_many(board_.singles.left(membership.group));
      sum += std::exchange(weight, 1) * by_size_[size * problem_.needs_one[membership.group]];
    }
    return sum;
  }

  const Board& board_;
  const Problem& problem_;
  const Trail& trail_;
  Vsids vsids_;
  std::vector<uint8_t> phases_;
  Stack<Atom> open_, assigned_;
  std::array<double, kMaxChoices + 1> by_size_{};
};

}  // namespace gridrace
