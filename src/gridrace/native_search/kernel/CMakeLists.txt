# No instruction-set flags here: each path_*.cpp names its own, for its own functions only.
gridrace_module(_sudoku9 native_search bindings.cpp generator.cpp lines.cpp paths.cpp
                path_avx2.cpp path_avx512.cpp path_portable.cpp rule_check.cpp)
