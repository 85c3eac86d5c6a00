// Puzzles with exactly one solution, dug out of random full grids.

#pragma once

#include <span>

#include "batch.hpp"

namespace gridrace::sudoku9 {

struct Recipe {
  uint64_t seed;
  uint64_t first_index;
  // A label below kCells for each cell. Cells with the same label are kept or emptied together.
  Grid orbits;
};

// Each puzzle depends on the recipe and its own index alone. No orbit is left that could be
// emptied with the solution staying unique.
void generate(Solver solve, const Recipe& recipe, std::span<Grid> puzzles,
              std::span<Grid> solutions);

}  // namespace gridrace::sudoku9
