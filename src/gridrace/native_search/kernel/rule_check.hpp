// The printed rules of Sudoku, for answers in bulk. It shares no code with the solver.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace gridrace::sudoku9 {

// The first puzzle whose count the grids do not bear out: a count of one or more needs a solution
// in `first`, and of two or more a different one in `second`, unless that is null.
// Grids are 81 bytes each, row by row.
std::optional<size_t> first_wrong_answer(size_t total, const uint8_t* puzzles,
                                         const int32_t* counts, const uint8_t* first,
                                         const uint8_t* second);

}  // namespace gridrace::sudoku9
