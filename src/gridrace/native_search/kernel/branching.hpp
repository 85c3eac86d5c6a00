// Where to guess, worked out for every lane at once.
//
// Fewest candidates come first. Among equals, the best cell is one whose guess carries furthest
// beyond its box: none of its digits is locked into its triads, since such a digit is gone from the
// rest of that line already, and its row and column have many open cells in other boxes. On hard
// puzzles these two tie-breaks halve the guesses.

#pragma once

#include "propagation.hpp"

GRIDRACE_TARGET_ON
namespace gridrace::sudoku9 {
namespace {

// A cell's rank has its merit in the high bits and its place, 9 * box + cell, in the low ones.
// Candidates are told apart as two, three and more, and outweigh the rest put together.
constexpr int16_t kPerOpenPeer = 128;
constexpr int16_t kIfUnlocked = 6 * kPerOpenPeer;
constexpr int16_t kPerCandidateFewer = 32 * kPerOpenPeer;

constexpr int place_of(int rank) { return rank % kPerOpenPeer; }

struct OpenCells {
  Triads rows, columns;
};

inline OpenCells count_open_cells(const Box& box) {
  Lanes settled[9];  // -1 each.
  for (int i = 0; i < 9; ++i) settled[i] = at_most_one(box.cells[i]);
  OpenCells open;
  for (int line = 0; line < 3; ++line) {
    open.rows[line] = 3 + settled[3 * line] + settled[3 * line + 1] + settled[3 * line + 2];
    open.columns[line] = 3 + settled[line] + settled[line + 3] + settled[line + 6];
  }
  return open;
}

// What the three cells of a triad have in common.
struct Outlook {
  Lanes rank;
  Lanes unlocked;  // The digits that have a place in the box outside the triad.
};

inline Outlook outlook(const Triads& triads, int line, Lanes open_peers, int16_t place) {
  return {open_peers * kPerOpenPeer + place, triads[(line + 1) % 3] | triads[(line + 2) % 3]};
}

inline Lanes rank(Lanes cell, const Outlook& row, const Outlook& column) {
  const Lanes beyond_two = without_lowest(without_lowest(cell));
  const Lanes locked = cell & ~(row.unlocked & column.unlocked);
  const Lanes fewer = -((beyond_two == 0) + at_most_one(beyond_two));
  const Lanes merit = fewer * kPerCandidateFewer + ((locked == 0) & kIfUnlocked);
  return (row.rank + column.rank + merit) | at_most_one(cell);
}

// The rank of the best cell, or -1 if all are settled.
inline Lanes best_rank(const Board& board) {
  OpenCells open[9];
  for (int at = 0; at < 9; ++at) open[at] = count_open_cells(board[at]);
  Lanes best = in_all_lanes(-1);
  for (int at = 0; at < 9; ++at) {
    const Box& box = board[at];
    Outlook rows[3], columns[3];
    for (int line = 0; line < 3; ++line) {
      const Lanes across = open[kAcross[at][0]].rows[line] + open[kAcross[at][1]].rows[line];
      const Lanes down = open[kDown[at][0]].columns[line] + open[kDown[at][1]].columns[line];
      rows[line] = outlook(box.rows, line, across, 9 * at + 3 * line);
      columns[line] = outlook(box.columns, line, down, line);
    }
    for (int i = 0; i < 9; ++i) best = max(best, rank(box.cells[i], rows[i / 3], columns[i % 3]));
  }
  return best;
}

}  // namespace
}  // namespace gridrace::sudoku9
GRIDRACE_TARGET_OFF
