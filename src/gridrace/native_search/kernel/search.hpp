// Depth-first search with a puzzle in each lane.
//
// A round sweeps all lanes together. Then each lane whose sweeps have come to something moves on by
// itself: it guesses, goes back to its last guess, or takes the next puzzle. Every round is the
// same whatever the other lanes hold, so a puzzle's answer depends on nothing but the puzzle.

#pragma once

#include <array>
#include <memory>

#include "batch.hpp"
#include "branching.hpp"

GRIDRACE_TARGET_ON
namespace gridrace::sudoku9 {
namespace {

// Fewer would spend the time on choosing guesses, and more on sweeping lanes that have stalled.
constexpr int kSweepsPerRound = 3;

class Search {
 public:
  explicit Search(const Batch& batch) : batch_(batch) {
    for (int lane = 0; lane < kLanes; ++lane) take_next_puzzle(lane);
  }

  void run() {
    while (busy_) play_round();
  }

 private:
  // One lane's candidates as they were at a guess, less the digit guessed.
  struct Alternative {
    int16_t cells[9][9];
  };

  struct Job {
    size_t puzzle;
    int32_t guesses;
    int depth;
  };

  // Unrolled, each visit is a load and a store at fixed offsets: too long to repeat at every call.
  template <typename Visit>
  [[gnu::noinline]] void for_each_cell(int lane, Visit visit) {
#pragma GCC unroll 9
    for (int box = 0; box < 9; ++box) {
#pragma GCC unroll 9
      for (int i = 0; i < 9; ++i) visit(in_lane(board_[box].cells[i], lane), box, i);
    }
  }

  void play_round() {
    for (Box& box : board_) gather_triads(box);
    Lanes earlier{}, progress{};
    for (int i = 0; i < kSweepsPerRound; ++i) {
      earlier = progress;
      progress = sweep(board_);
    }
    LaneSet failed = busy_ & lanes_where(is_contradictory(board_));
    LaneSet solved = busy_ & ~failed & lanes_where(progress == kSolved);
    LaneSet stalled = busy_ & ~failed & ~solved & lanes_where(progress == earlier);
    if (stalled) guess_in(stalled);
    while (solved) record_solution(take_lane(solved));
    while (failed) backtrack(take_lane(failed));
  }

  void guess_in(LaneSet lanes) {
    Lanes ranks = best_rank(board_);
    lanes &= lanes_where(ranks >= 0);
    while (lanes) {
      const int lane = take_lane(lanes);
      if (jobs_[lane].guesses++ < batch_.effort) {
        guess(lane, place_of(in_lane(ranks, lane)));
      } else {
        give_up(lane);
      }
    }
  }

  void guess(int lane, int place) {
    Alternative& other = alternative(lane, jobs_[lane].depth++);
    for_each_cell(lane, [&](Lane& cell, int box, int i) { other.cells[box][i] = cell; });
    int16_t& rest = other.cells[place / 9][place % 9];
    rest &= rest - 1;
    in_lane(board_[place / 9].cells[place % 9], lane) ^= rest;
  }

  void backtrack(int lane) {
    if (jobs_[lane].depth == 0) return take_next_puzzle(lane);
    const Alternative& other = alternative(lane, --jobs_[lane].depth);
    for_each_cell(lane, [&](Lane& cell, int box, int i) { cell = other.cells[box][i]; });
  }

  void record_solution(int lane) {
    const size_t puzzle = jobs_[lane].puzzle;
    const int32_t count = ++batch_.counts[puzzle];
    if (count == 1 && !batch_.first.empty()) write_digits(lane, batch_.first[puzzle]);
    if (count == 2 && !batch_.second.empty()) write_digits(lane, batch_.second[puzzle]);
    count < batch_.limit ? backtrack(lane) : take_next_puzzle(lane);
  }

  void give_up(int lane) {
    const size_t puzzle = jobs_[lane].puzzle;
    batch_.counts[puzzle] = kGaveUp;
    for (const auto solutions : {batch_.first, batch_.second}) {
      if (!solutions.empty()) solutions[puzzle] = {};
    }
    take_next_puzzle(lane);
  }

  void write_digits(int lane, Grid& grid) {
    for_each_cell(lane,
                  [&](Lane& cell, int box, int i) { grid[grid_index(box, i)] = kDigitOf[cell]; });
  }

  void take_next_puzzle(int lane) {
    busy_ &= ~(LaneSet{1} << lane);
    if (next_ == batch_.puzzles.size()) return;
    busy_ |= LaneSet{1} << lane;
    jobs_[lane] = {next_, 0, 0};
    batch_.counts[next_] = 0;
    const Grid& grid = batch_.puzzles[next_++];
    for_each_cell(
        lane, [&](Lane& cell, int box, int i) { cell = kCandidatesOf[grid[grid_index(box, i)]]; });
  }

  Alternative& alternative(int lane, int depth) { return stacks_[depth * kLanes + lane]; }

  // Any byte may be looked up: one that is no digit has no candidates.
  static constexpr int16_t kCandidatesOf[256] = {kAllDigits, 1, 2, 4, 8, 16, 32, 64, 128, 256};
  static constexpr auto kDigitOf = [] {
    std::array<uint8_t, kAllDigits + 1> digits{};
    for (int digit = 1; digit <= 9; ++digit) digits[1 << (digit - 1)] = digit;
    return digits;
  }();

  Board board_{};
  const Batch batch_;
  size_t next_ = 0;
  LaneSet busy_ = 0;
  Job jobs_[kLanes];
  // Each guess settles a cell, which bounds the depth. Only the shallow end is ever touched.
  const std::unique_ptr<Alternative[]> stacks_{new Alternative[kCells * kLanes]};
};

}  // namespace
}  // namespace gridrace::sudoku9
GRIDRACE_TARGET_OFF
