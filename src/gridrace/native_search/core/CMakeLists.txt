file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
gridrace_module(_core native_search ${sources})

# Counting bits is half of what the search does. numpy requires this instruction too.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(_core PRIVATE -mpopcnt)
endif()

# Fused multiply-adds round differently, and a seed must give the same search on every machine.
target_compile_options(_core PRIVATE -ffp-contract=off)
