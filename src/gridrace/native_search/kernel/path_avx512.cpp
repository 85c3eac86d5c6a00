#include "paths.hpp"

#ifdef __x86_64__
#define GRIDRACE_LANES 32
#define GRIDRACE_TARGET "avx512bw"
#include "search.hpp"

void gridrace::sudoku9::solve_avx512(const Batch& batch) { Search(batch).run(); }
#endif
