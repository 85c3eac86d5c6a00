// Singles and locked candidates, box by box, for the puzzle in every lane at once.
//
// A box meets a row or a column in three cells, a triad. Along three boxes, a digit takes a
// different line in each. So it can stay in a triad only if the two other boxes can take the two
// other lines between them. That one test does all the work across boxes: it clears the peers of a
// solved cell, applies locked candidates, and turns a line's hidden singles into those of a box.

#pragma once

#include "lanes.hpp"

GRIDRACE_TARGET_ON
namespace gridrace::sudoku9 {
namespace {

// Digit d is bit d - 1 of a set of candidates.
constexpr int16_t kAllDigits = 0x1ff;

using Triads = Lanes[3];

struct Box {
  Lanes cells[9];
  Triads rows, columns;  // The candidates of each triad's cells together.
};

using Board = Box[9];

// Where the cells of a box stand in a Grid.
constexpr int grid_index(int box, int cell) {
  return box / 3 * 27 + box % 3 * 3 + cell / 3 * 9 + cell % 3;
}

// The two other boxes along a box's rows, and along its columns.
constexpr uint8_t kAcross[9][2] = {{1, 2}, {0, 2}, {0, 1}, {4, 5}, {3, 5},
                                   {3, 4}, {7, 8}, {6, 8}, {6, 7}};
constexpr uint8_t kDown[9][2] = {{3, 6}, {4, 7}, {5, 8}, {0, 6}, {1, 7},
                                 {2, 8}, {0, 3}, {1, 4}, {2, 5}};

inline void gather_triads(Box& box) {
  const Lanes* cells = box.cells;
  for (int line = 0; line < 3; ++line) {
    box.rows[line] = cells[3 * line] | cells[3 * line + 1] | cells[3 * line + 2];
    box.columns[line] = cells[line] | cells[line + 3] | cells[line + 6];
  }
}

inline Lanes left_for(int line, const Triads& one, const Triads& other) {
  const int next = (line + 1) % 3, last = (line + 2) % 3;
  return (one[next] & other[last]) | (one[last] & other[next]);
}

inline void place_hidden_singles(Box& box) {
  gather_triads(box);
  const Lanes repeated = in_two_of(box.rows[0], box.rows[1], box.rows[2]) |
                         in_two_of(box.columns[0], box.columns[1], box.columns[2]);
  for (Lanes& cell : box.cells) {
    const Lanes hidden = cell & ~repeated;
    cell = hidden == 0 ? cell : hidden;
  }
}

inline Lanes clear_placed_digits(Box& box) {
  Lanes own[9], placed{}, sum{};
  for (int i = 0; i < 9; ++i) {
    own[i] = box.cells[i] & at_most_one(box.cells[i]);
    placed |= own[i];
    sum += own[i];
  }
  for (int i = 0; i < 9; ++i) box.cells[i] = (box.cells[i] & ~placed) | own[i];
  // A digit placed twice makes a carry. An empty cell then marks the contradiction.
  box.cells[0] &= sum == placed;
  return placed;
}

// Returns the digits that are placed in the box.
inline Lanes narrow(Board& board, int at) {
  Box box;
  for (int line = 0; line < 3; ++line) {
    box.rows[line] = left_for(line, board[kAcross[at][0]].rows, board[kAcross[at][1]].rows);
    box.columns[line] = left_for(line, board[kDown[at][0]].columns, board[kDown[at][1]].columns);
  }
  for (int i = 0; i < 9; ++i) {
    box.cells[i] = board[at].cells[i] & box.rows[i / 3] & box.columns[i % 3];
  }
  place_hidden_singles(box);
  const Lanes placed = clear_placed_digits(box);
  for (int i = 0; i < 9; ++i) board[at].cells[i] = box.cells[i];
  gather_triads(board[at]);
  return placed;
}

// Narrows each box once. Returns the boxes' placed digits added up, which measures progress.
// Left to itself, GCC keeps `narrow` a call, which costs a quarter more time.
[[gnu::flatten]] inline Lanes sweep(Board& board) {
  // Each box is in line with the one before, so that what is found there travels on.
  static constexpr int kRoute[] = {0, 1, 2, 5, 3, 4, 7, 8, 6};
  Lanes progress{};
  for (const int at : kRoute) progress += narrow(board, at);
  return progress;
}

// The progress of a solved board. Each box was narrowed by those before it, so none of them clash.
constexpr int16_t kSolved = 9 * kAllDigits;

// A cell has no candidate, or a box has no place for some digit.
inline Lanes is_contradictory(const Board& board) {
  Lanes least = in_all_lanes(kAllDigits), everywhere = least;
  for (const Box& box : board) {
    for (const Lanes cell : box.cells) least = min(least, cell);
    everywhere &= box.rows[0] | box.rows[1] | box.rows[2];
  }
  return (least == 0) | (everywhere != kAllDigits);
}

}  // namespace
}  // namespace gridrace::sudoku9
GRIDRACE_TARGET_OFF
