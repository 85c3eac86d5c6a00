// A vector of 16-bit lanes, one for each puzzle in flight, in the compilers' own vector syntax.
//
// The file that includes this sets GRIDRACE_LANES, and GRIDRACE_TARGET if it needs more than the
// baseline instruction set. Wide instructions must not leak into code that other files share:
// so the target holds only between the two macros below, after all standard headers, and all
// that stands between them has internal linkage.

#pragma once

#include <bit>
#include <cstdint>

#define GRIDRACE_PRAGMA(text) _Pragma(#text)
#define GRIDRACE_EXPANDED_PRAGMA(text) GRIDRACE_PRAGMA(text)
#if !defined(GRIDRACE_TARGET)
#define GRIDRACE_TARGET_ON
#define GRIDRACE_TARGET_OFF
#elif defined(__clang__)
#define GRIDRACE_TARGET_ON  \
  GRIDRACE_EXPANDED_PRAGMA( \
      clang attribute push(__attribute__((target(GRIDRACE_TARGET))), apply_to = function))
#define GRIDRACE_TARGET_OFF GRIDRACE_PRAGMA(clang attribute pop)
#else
#define GRIDRACE_TARGET_ON \
  GRIDRACE_PRAGMA(GCC push_options) GRIDRACE_EXPANDED_PRAGMA(GCC target(GRIDRACE_TARGET))
#define GRIDRACE_TARGET_OFF GRIDRACE_PRAGMA(GCC pop_options)
#endif

GRIDRACE_TARGET_ON
namespace gridrace::sudoku9 {
namespace {

constexpr int kLanes = GRIDRACE_LANES;

// A comparison gives -1 in the lanes where it holds and 0 in the others.
typedef int16_t Lanes __attribute__((vector_size(2 * kLanes), aligned(2 * kLanes)));

// One bit for each lane.
using LaneSet = uint32_t;

// Subscripting the vector itself makes compilers load and store all of it.
typedef int16_t Lane __attribute__((may_alias));
inline Lane& in_lane(Lanes& lanes, int lane) { return reinterpret_cast<Lane*>(&lanes)[lane]; }

inline Lanes in_all_lanes(int16_t value) { return Lanes{} + value; }
inline Lanes min(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes max(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes without_lowest(Lanes bits) { return bits & (bits - 1); }
inline Lanes at_most_one(Lanes bits) { return without_lowest(bits) == 0; }
inline Lanes in_two_of(Lanes a, Lanes b, Lanes c) { return (a & b) | ((a | b) & c); }

inline LaneSet lanes_where(Lanes holds) {
  typedef uint64_t Quads __attribute__((vector_size(sizeof(Lanes))));
  Lanes weights;
  for (int lane = 0; lane < kLanes; ++lane) weights[lane] = 1 << lane % 4;
  const Quads quads = reinterpret_cast<Quads>(holds & weights);
  LaneSet lanes = 0;
  // The product adds up four lanes in its top 16 bits.
  for (int i = 0; i < kLanes / 4; ++i) lanes |= (quads[i] * 0x0001'0001'0001'0001 >> 48) << 4 * i;
  return lanes;
}

inline int take_lane(LaneSet& lanes) {
  const int lane = std::countr_zero(lanes);
  lanes &= lanes - 1;
  return lane;
}

}  // namespace
}  // namespace gridrace::sudoku9
GRIDRACE_TARGET_OFF
