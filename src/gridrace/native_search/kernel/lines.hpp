// Lists of Sudokus with one puzzle on each line, read and written in bulk.

#pragma once

#include <span>
#include <string_view>

#include "batch.hpp"

namespace gridrace::sudoku9 {

constexpr size_t kLineLength = kCells + 1;

struct Scanned {
  size_t grids, bytes;
};

// Reads lines until `grids` is full or a line is not a puzzle with its line feed.
Scanned scan_lines(std::string_view text, std::span<Grid> grids);

// Writes kLineLength bytes for each grid.
void format_lines(std::span<const Grid> grids, char* text);

}  // namespace gridrace::sudoku9
