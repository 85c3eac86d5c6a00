#include "rule_check.hpp"

#include <algorithm>
#include <array>

namespace gridrace::sudoku9 {
namespace {

// A bit for each of the digits 1 to 9, and none for any other byte.
constexpr std::array<uint32_t, 256> kMark = {0, 1, 2, 4, 8, 16, 32, 64, 128, 256};
constexpr uint32_t kEveryDigit = 511;

bool keeps_givens(const uint8_t* puzzle, const uint8_t* answer) {
  uint8_t changed = 0;
  for (int i = 0; i < 81; ++i) changed |= (puzzle[i] != 0) & (puzzle[i] != answer[i]);
  return !changed;
}

// Nine cells that hold every digit hold each of them once.
bool has_every_digit_in_every_unit(const uint8_t* answer) {
  uint32_t in_all = kEveryDigit, columns[9] = {};
  for (int band = 0; band < 3; ++band) {
    uint32_t boxes[3] = {};
    for (int row = 3 * band; row < 3 * band + 3; ++row) {
      uint32_t in_row = 0;
      for (int column = 0; column < 9; ++column) {
        const uint32_t mark = kMark[answer[9 * row + column]];
        in_row |= mark;
        columns[column] |= mark;
        boxes[column / 3] |= mark;
      }
      in_all &= in_row;
    }
    for (const uint32_t in_box : boxes) in_all &= in_box;
  }
  for (const uint32_t in_column : columns) in_all &= in_column;
  return in_all == kEveryDigit;
}

bool solves(const uint8_t* puzzle, const uint8_t* answer) {
  return keeps_givens(puzzle, answer) && has_every_digit_in_every_unit(answer);
}

}  // namespace

std::optional<size_t> first_wrong_answer(size_t total, const uint8_t* puzzles,
                                         const int32_t* counts, const uint8_t* first,
                                         const uint8_t* second) {
  for (size_t index = 0; index < total; ++index) {
    const size_t at = 81 * index;
    if (counts[index] < 1) continue;
    if (!solves(puzzles + at, first + at)) return index;
    if (counts[index] < 2 || !second) continue;
    if (!solves(puzzles + at, second + at)) return index;
    if (std::equal(first + at, first + at + 81, second + at)) return index;
  }
  return std::nullopt;
}

}  // namespace gridrace::sudoku9
