// SplitMix64 (Steele, Lea and Flood). The standard distributions differ between libraries, and a
// seed must give the same search everywhere.
#pragma once

#include <cstdint>

namespace gridrace {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
  }
  uint32_t below(uint32_t bound) { return (next() >> 32) * bound >> 32; }
  double fraction() { return (next() >> 11) * 0x1p-53; }

 private:
  uint64_t state_;
};

}  // namespace gridrace
