// 128-bit vectors need no flag: every x86-64 has SSE2, and every 64-bit ARM has NEON.

#include "paths.hpp"

#define GRIDRACE_LANES 8
#include "search.hpp"

void gridrace::sudoku9::solve_portable(const Batch& batch) { Search(batch).run(); }
