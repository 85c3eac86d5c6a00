#include "paths.hpp"

#ifdef __x86_64__
#define GRIDRACE_LANES 16
#define GRIDRACE_TARGET "avx2"
#include "search.hpp"

void gridrace::sudoku9::solve_avx2(const Batch& batch) { Search(batch).run(); }
#endif
