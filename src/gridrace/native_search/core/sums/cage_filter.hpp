// A cage: different digits with a given total. Each combination of digits is tried in a vector lane
// of its own, with naked and hidden singles, and a cell keeps what some combination leaves it.
//
// A digit that every combination needs is also struck from the cells outside the cage that see all
// of its places.
#pragma once

#include <array>
#include <bit>

#include "sums.hpp"

namespace gridrace {

class CageFilter {
 public:
  // The details of a cell, and of the onlookers from `cells.size()` on, go to `Store::restrict`.
  static constexpr uint32_t kNoDetail = ~0u;

  // Cells outside the cage that see the same two or more of its places.
  struct Onlookers {
    uint32_t places;
    uint32_t first, last;  // in `onlookers_`
  };

  CageFilter(const Sum& sum, const Problem& problem, const Peers& peers);

  // A Store has `domain(variable)`, `restrict(variable, choices, detail)` and `fail(detail)`.
  bool filter(auto& store) const {
    switch (cells.size()) {
      case 2:
        return filter<2>(store);
      case 3:
        return filter<3>(store);
      case 4:
        return filter<4>(store);
      case 5:
        return filter<5>(store);
      case 6:
        return filter<6>(store);
      case 7:
        return filter<7>(store);
      case 8:
        return filter<8>(store);
      default:
        return filter<9>(store);
    }
  }

  std::vector<Variable> cells;
  std::span<const Digits> combinations;
  std::vector<Onlookers> sights;

 private:
  using Lanes = Digits __attribute__((vector_size(16)));
  static constexpr size_t kLanes = sizeof(Lanes) / sizeof(Digits);

  static Digits union_of(Lanes lanes) {
    const auto halves = std::bit_cast<std::array<uint64_t, 2>>(lanes);
    uint64_t all = halves[0] | halves[1];
    all |= all >> 32;
    return all | all >> 16;
  }

  // Returns all ones in the lanes whose combination may still fit. The second round only checks, so
  // cells that are left with one digit each are a real arrangement.
  template <size_t kSize>
  static Lanes narrow(Lanes combination, Lanes (&left)[kSize]) {
    auto is_single = [](Lanes digits) { return Lanes((digits & (digits - 1)) == 0); };
    for (const bool only_checks : {false, true}) {
      Lanes once = {}, twice = {}, placed = {}, clashes = {};
      for (const Lanes digits : left) {
        const Lanes single = digits & is_single(digits);
        clashes |= (placed & single) | Lanes(digits == 0);
        placed |= single, twice |= once & digits, once |= digits;
      }
      if (only_checks) return Lanes((clashes | (once ^ combination)) == 0);
      for (Lanes& digits : left) {
        digits &= ~placed | is_single(digits);
        const Lanes hidden = digits & ~twice;
        digits = (hidden & is_single(hidden)) | (digits & Lanes(hidden == 0));
      }
    }
    return Lanes{};
  }

  template <size_t kSize>
  bool filter(auto& store) const {
    Lanes kept[kSize] = {}, left[kSize], spared = {};
    for (const Lanes combination : lanes_) {
      for (size_t place = 0; place < kSize; ++place)
        left[place] = combination & Digits(store.domain(cells[place]));
      const Lanes alive = narrow(combination, left);
      for (size_t place = 0; place < kSize; ++place) kept[place] |= left[place] & alive;
      spared |= ~combination & alive;
    }
    Digits domains[kSize], once = 0, twice = 0;
    for (uint32_t place = 0; place < kSize; ++place) {
      const Digits digits = domains[place] = union_of(kept[place]);
      if (!digits) return store.fail(kNoDetail);
      if (!store.restrict(cells[place], digits, place)) return false;
      twice |= once & digits, once |= digits;
    }
    // A digit with one place is placed there, and needs nothing more.
    const Digits needed = twice & ~union_of(spared);
    for (uint32_t sight = 0; needed && sight < sights.size(); ++sight) {
      const auto [places, first, last] = sights[sight];
      Bits struck = needed;
      for (size_t place = 0; place < kSize; ++place)
        struck &= ~(domains[place] & ((places >> place & 1) - 1));
      for (uint32_t index = first; struck && index < last; ++index) {
        if (!store.restrict(onlookers_[index], ~struck, kSize + sight)) return false;
      }
    }
    return true;
  }

  std::vector<Lanes> lanes_;  // padded with empty combinations, which never fit
  std::vector<Variable> onlookers_;
};

}  // namespace gridrace
