// An atom is one open choice of one variable. A literal says that it is made, or that it is not.
#pragma once

#include <bit>
#include <cstdint>

#include "model.hpp"

namespace gridrace {

using Atom = uint32_t;

struct Literal {
  uint32_t code;

  static constexpr Literal yes(Atom atom) { return {atom * 2}; }
  static constexpr Literal no(Atom atom) { return {atom * 2 + 1}; }
  constexpr Atom atom() const { return code / 2; }
  constexpr bool is_yes() const { return code % 2 == 0; }
  constexpr Literal operator~() const { return {code ^ 1}; }
  constexpr bool operator==(const Literal&) const = default;
};

// Atom 0 stands for whatever the clues have settled.
inline constexpr Literal kTrue = Literal::yes(0), kFalse = ~kTrue;

inline Bits bit(unsigned place) { return Bits{1} << place; }
inline unsigned lowest(Bits bits) { return std::countr_zero(bits); }
inline unsigned highest(Bits bits) { return 63 - std::countl_zero(bits); }
inline unsigned how_many(Bits bits) { return std::popcount(bits); }
inline bool several(Bits bits) { return bits & (bits - 1); }

}  // namespace gridrace
