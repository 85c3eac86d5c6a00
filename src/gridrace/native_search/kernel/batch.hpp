// What the 9x9 kernel is asked, and where it puts its answers.

#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace gridrace::sudoku9 {

constexpr int kCells = 81;

// Row by row: the digits 1 to 9, and 0 for an empty cell.
using Grid = std::array<uint8_t, kCells>;

// The count of a puzzle that used up its effort.
constexpr int32_t kGaveUp = -1;

struct Batch {
  std::span<const Grid> puzzles;
  int32_t limit;   // Stop at so many solutions of a puzzle.
  int32_t effort;  // Give a puzzle up when it needs more guesses than this.
  std::span<int32_t> counts;
  // Either may be empty if it is not wanted. A row with no solution to hold is left as it is,
  // or zeroed if its puzzle is given up.
  std::span<Grid> first, second;
};

using Solver = void (*)(const Batch&);

}  // namespace gridrace::sudoku9
