// What to try next, and when to start afresh.
//
// The adaptive rule takes the fewest candidates, which costs least while solutions come easily,
// and turns to conflict weights after a run of conflicts without one.
#pragma once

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
    for (; !guide_.empty(); guide_.pop_back()) {
      if (board_.trail.is_open(guide_.back())) return Literal::yes(guide_.back());
    }
    if (weighing_) return weigher_->choose();
    return rule_ == Branching::kReading ? scanner_.first_in_reading_order()
                                        : scanner_.fewest_candidates();
  }

  // These atoms come before any rule.
  void follow(std::vector<Atom> guide) { guide_ = std::move(guide); }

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
