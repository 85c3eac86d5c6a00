// The one search, compiled for each instruction set. All paths give the very same answers.

#pragma once

#include <string_view>
#include <vector>

#include "batch.hpp"

namespace gridrace::sudoku9 {

void solve_avx512(const Batch& batch);
void solve_avx2(const Batch& batch);
void solve_portable(const Batch& batch);

struct Path {
  std::string_view name;
  Solver solve;
};

// Those that this CPU can run, the fastest first.
std::vector<Path> usable_paths();

}  // namespace gridrace::sudoku9
