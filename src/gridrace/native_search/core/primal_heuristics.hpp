// Primal heuristics: local search and belief propagation look for a solution, and give the search a
// hint. They prove nothing and only order the decisions, so they cannot cause a wrong answer.
//
// They run on a budget. A high LBD means a tree too deep to exhaust, so the higher it is the more
// they get: from a hundredth of the time to nine tenths.
#pragma once

#include <algorithm>
#include <vector>

#include "belief_propagation.hpp"
#include "board.hpp"
#include "local_search.hpp"

namespace gridrace {

class PrimalHeuristics {
 public:
  PrimalHeuristics(Board& board, uint64_t seed)
      : board_(board),
        applies_(board.problem.is_pairwise && std::ranges::count(board.problem.needs_one, 0) == 0),
        local_search_(board, seed),
        beliefs_(board, seed) {}

  bool running() const { return running_ != Method::kNone; }
  void stop() { running_ = Method::kNone; }

  void conflict(uint32_t lbd) {
    // Conflicts after a decimation have a high LBD on any board, and would raise its own budget.
    if (!decimated_) mean_lbd_ += (lbd - mean_lbd_) / (samples_ = std::min(samples_ + 1, kMemory));
    stop();
  }

  // The two heuristics get equal parts of the budget.
  void restart() {
    const double depth = mean_lbd_ / kEvenLbd, fourth = depth * depth * depth * depth;
    const uint64_t searched = board_.work - local_search_work_ - belief_work_;
    budget_ += (searched - std::exchange(budgeted_work_, searched)) *
               std::clamp(fourth * fourth, 0.05, 40.0);
    decimated_ = false;
    if (!applies_ || spent()) return;
    running_ = board_.problem.has_inequalities() && belief_work_ < local_search_work_
                   ? Method::kDecimation
                   : Method::kLocalSearch;
    steps_ = 0;
  }

  // Atoms to decide, last first. Often none yet: each call does a small piece of work.
  std::vector<Atom> step() {
    return running_ == Method::kLocalSearch ? search_locally() : decimate();
  }

 private:
  enum class Method { kNone, kLocalSearch, kDecimation };
  static constexpr unsigned kMemory = 1000, kWarmUp = 10, kRefinements = 2;
  static constexpr double kEvenLbd = 18;  // earns one step for each propagated literal

  bool spent() const { return local_search_work_ + belief_work_ >= budget_; }
  void charge(uint64_t& account, uint64_t work) { account += work, board_.work += work; }

  std::vector<Atom> search_locally() {
    if (steps_++ == 0) local_search_.begin();
    local_search_.run();
    charge(local_search_work_, LocalSearch::kStepsPerRun);
    if (local_search_.complete() || spent()) stop();
    return local_search_.complete() ? local_search_.packing() : std::vector<Atom>();
  }

  // Decimation decides the likeliest atoms, a few at a time, until a conflict or a solution.
  std::vector<Atom> decimate() {
    if (steps_++ == 0) beliefs_.reset(), decimated_ = true;
    beliefs_.refine();
    charge(belief_work_, board_.problem.atoms() - board_.trail.size());
    return steps_ > kWarmUp && steps_ % kRefinements == 0 ? beliefs_.likeliest()
                                                          : std::vector<Atom>();
  }

  Board& board_;
  bool applies_;  // a solution is a packing that fills every group
  LocalSearch local_search_;
  BeliefPropagation beliefs_;
  Method running_ = Method::kNone;
  bool decimated_ = false;  // since the last restart
  unsigned steps_ = 0, samples_ = 0;
  double mean_lbd_ = 0, budget_ = 0;
  uint64_t local_search_work_ = 0, belief_work_ = 0, budgeted_work_ = 0;
};

}  // namespace gridrace
