#include "paths.hpp"

namespace gridrace::sudoku9 {

std::vector<Path> usable_paths() {
  std::vector<Path> paths;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512bw")) paths.push_back({"avx512", solve_avx512});
  if (__builtin_cpu_supports("avx2")) paths.push_back({"avx2", solve_avx2});
#endif
  paths.push_back({"portable", solve_portable});
  return paths;
}

}  // namespace gridrace::sudoku9
