// Which decision to make next.
//
// The adaptive rule takes the fewest candidates, which costs least while solutions come easily,
// and turns to VSIDS, with restarts and stronger propagation, after a run of conflicts without one.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "board.hpp"
#include "domain_branching.hpp"
#include "restarts.hpp"
#include "vsids_branching.hpp"

namespace gridrace {

enum class Branching { kAdaptive, kReading, kFewest, kWeighted };

class Brancher {
 public:
  Brancher(Board& board, Branching rule, uint64_t seed, bool seeks_solutions)
      : board_(board),
        rule_(rule),
        seed_(seed),
        seeks_solutions_(seeks_solutions),
        by_domain_(board, seed),
        patience_(first_patience(board.problem)) {
    // VSIDS tries the highest numbers first here, while other threads take the fewest candidates.
    const bool skips_first_fail =
        rule == Branching::kAdaptive && seeks_solutions && board.problem.has_all_different();
    if (rule == Branching::kWeighted || skips_first_fail) switch_to_vsids();
  }

  Literal choose() {
    if (has_hint()) return Literal::yes(hint_.back());
    if (uses_vsids_) return by_vsids_->choose();
    return rule_ == Branching::kReading ? by_domain_.first_in_reading_order()
                                        : by_domain_.fewest_candidates();
  }

  double activity(Atom atom) const { return by_vsids_ ? by_vsids_->activity(atom) : 0; }

  // These atoms, last first, come before any rule.
  void follow(std::vector<Atom> hint) { hint_ = std::move(hint); }

  bool has_hint() {
    while (!hint_.empty() && !board_.trail.is_open(hint_.back())) hint_.pop_back();
    return !hint_.empty();
  }

  void conflict(std::span<const Atom> involved) {
    hint_.clear();
    if (++since_solution_ == patience_ && rule_ == Branching::kAdaptive) switch_to_vsids();
    if (uses_vsids_) by_vsids_->conflict(involved), restarts_.conflict();
  }

  void solution() {
    since_solution_ = 0;
    patience_ += patience_ < kPatience;
    uses_vsids_ = rule_ == Branching::kWeighted;
    if (!uses_vsids_) board_.pairs.disable();
  }

  void backtrack(uint32_t level) {
    by_domain_.backtrack(level);
    if (uses_vsids_) by_vsids_->backtrack(level);
  }

  // A hint that failed has left the search deep in the tree, where it should not stay long.
  void restart_soon() { restarts_.hasten(); }
  bool wants_restart() { return uses_vsids_ && restarts_.due(); }

 private:
  static constexpr uint64_t kPatience = 20, kFlagPatience = 3;  // in conflicts

  // Flags without twins all have two candidates, so counting those is no guide.
  static uint64_t first_patience(const Problem& problem) {
    return problem.has_flags && problem.twin_rings.empty() ? kFlagPatience : kPatience;
  }

  void switch_to_vsids() {
    if (!by_vsids_) by_vsids_.emplace(board_, seed_, seeks_solutions_);
    by_vsids_->refill_heap();
    uses_vsids_ = true;
    board_.pairs.enable();
  }

  Board& board_;
  Branching rule_;
  uint64_t seed_;
  bool seeks_solutions_;
  DomainBranching by_domain_;
  uint64_t patience_;
  std::optional<VsidsBranching> by_vsids_;
  bool uses_vsids_ = false;
  std::vector<Atom> hint_;
  uint64_t since_solution_ = 0;
  Restarts restarts_;
};

}  // namespace gridrace
