// What to try next, and when to start afresh.
//
// The adaptive rule takes the fewest candidates, which costs least while solutions come easily,
// and turns to conflict weights after a run of conflicts without one.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "board.hpp"
#include "scanning.hpp"
#include "weighing.hpp"

namespace gridrace {

enum class Branching { kAdaptive, kReading, kFewest, kWeighted };

class Brancher {
 public:
  Brancher(const Board& board, Branching rule, uint64_t seed)
      : board_(board), rule_(rule), seed_(seed), scanner_(board, seed) {
    if (rule == Branching::kWeighted) start_weighing();
  }

  Literal choose() {
    if (is_guided()) return Literal::yes(guide_.back());
    if (weighing_) return weigher_->choose();
    return rule_ == Branching::kReading ? scanner_.first_in_reading_order()
                                        : scanner_.fewest_candidates();
  }

  // These atoms, last first, come before any rule.
  void follow(std::vector<Atom> guide) { guide_ = std::move(guide); }

  bool is_guided() {
    while (!guide_.empty() && !board_.trail.is_open(guide_.back())) guide_.pop_back();
    return !guide_.empty();
  }

  void conflict(std::span<const Atom> involved) {
    guide_.clear();
    if (++since_solution_ == kPatience && rule_ == Branching::kAdaptive) start_weighing();
    if (weighing_) weigher_->conflict(involved), --until_restart_;
  }

  void solution() {
    since_solution_ = 0;
    weighing_ = rule_ == Branching::kWeighted;
  }

  void backtrack(uint32_t level) {
    scanner_.backtrack(level);
    if (weighing_) weigher_->backtrack(level);
  }

  // Advice that went wrong has left the search deep in a corner, which is worth only a short look.
  void restart_soon() { until_restart_ = std::min(until_restart_, kShortLook); }

  // Restarts follow the Luby sequence 1 1 2 1 1 2 4 ..., by Knuth's "reluctant doubling".
  bool wants_restart() {
    if (!weighing_ || until_restart_ > 0) return false;
    until_restart_ = kRestartUnit * luby_;
    if ((restarts_ & -restarts_) == luby_)
      ++restarts_, luby_ = 1;
    else
      luby_ *= 2;
    return true;
  }

 private:
  static constexpr uint64_t kPatience = 50, kRestartUnit = 200;
  static constexpr int64_t kShortLook = 15;

  void start_weighing() {
    if (!weigher_) weigher_.emplace(board_, seed_);
    weigher_->take_over();
    weighing_ = true;
  }

  const Board& board_;
  Branching rule_;
  uint64_t seed_;
  Scanner scanner_;
  std::optional<Weigher> weigher_;
  bool weighing_ = false;
  std::vector<Atom> guide_;
  uint64_t since_solution_ = 0, restarts_ = 1, luby_ = 1;
  int64_t until_restart_ = kPatience;
};

}  // namespace gridrace
