// Looks for a solution by means that prove nothing, and advises the search what to try.
//
// It lives on an allowance. Conflicts that span many levels mean a tree too deep to exhaust, so
// the deeper they are the more it gets: from a twentieth of the time to nine tenths.
#pragma once

#include <algorithm>
#include <vector>

#include "beliefs.hpp"
#include "board.hpp"
#include "walk.hpp"

namespace gridrace {

class Scout {
 public:
  Scout(Board& board, uint64_t seed)
      : board_(board),
        applies_(board.problem.is_pairwise && std::ranges::count(board.problem.needs_one, 0) == 0),
        walk_(board, seed),
        beliefs_(board, seed) {}

  bool has_advice() const { return errand_ != Errand::kNone; }
  void recall() { errand_ = Errand::kNone; }

  void conflict(uint32_t glue) {
    // Those in the wake of a descent are deep whatever the board, and would earn more descents.
    if (!descended_) glue_ += (glue - glue_) / (remembered_ = std::min(remembered_ + 1, kMemory));
    recall();
  }

  // Walks and descents by belief get equal parts of the allowance.
  void restart() {
    const double depth = glue_ / kEvenGlue, cubed = depth * depth * depth;
    const uint64_t searched = board_.work - walked_ - believed_;
    allowance_ +=
        (searched - std::exchange(paid_for_, searched)) * std::clamp(cubed * cubed, 0.2, 40.0);
    descended_ = false;
    if (!applies_ || spent()) return;
    errand_ =
        board_.problem.has_inequalities() && believed_ < walked_ ? Errand::kDescent : Errand::kWalk;
    steps_ = 0;
  }

  // Atoms to decide, last first. Often none yet: each call does a small piece of work.
  std::vector<Atom> advise() { return errand_ == Errand::kWalk ? walk() : descend(); }

 private:
  enum class Errand { kNone, kWalk, kDescent };
  static constexpr unsigned kMemory = 1000, kWarmUp = 10, kRefinements = 2;
  static constexpr double kEvenGlue = 9.5;  // earns one step for each propagated literal

  bool spent() const { return walked_ + believed_ >= allowance_; }
  void charge(uint64_t& account, uint64_t work) { account += work, board_.work += work; }

  std::vector<Atom> walk() {
    if (steps_++ == 0) walk_.begin();
    walk_.run();
    charge(walked_, Walk::kStepsPerRun);
    if (walk_.complete() || spent()) recall();
    return walk_.complete() ? walk_.packing() : std::vector<Atom>();
  }

  // Goes on until a conflict or a solution, since half a descent is worth nothing.
  std::vector<Atom> descend() {
    if (steps_++ == 0) beliefs_.reset(), descended_ = true;
    beliefs_.refine();
    charge(believed_, board_.problem.atoms() - board_.trail.size());
    return steps_ > kWarmUp && steps_ % kRefinements == 0 ? beliefs_.best_bets()
                                                          : std::vector<Atom>();
  }

  Board& board_;
  bool applies_;  // a solution is a packing that fills every group
  Walk walk_;
  Beliefs beliefs_;
  Errand errand_ = Errand::kNone;
  bool descended_ = false;  // since the last restart
  unsigned steps_ = 0, remembered_ = 0;
  double glue_ = 0, allowance_ = 0;
  uint64_t walked_ = 0, believed_ = 0, paid_for_ = 0;
};

}  // namespace gridrace
