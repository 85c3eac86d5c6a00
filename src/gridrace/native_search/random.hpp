// SplitMix64 (Steele, Lea and Flood). The standard shuffle and distributions differ between
// libraries, and a seed must give the same search and the same puzzles everywhere.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace gridrace {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}
  // One of the many unrelated streams of a seed.
  Random(uint64_t seed, uint64_t stream) : state_(mix(Random(seed).next() + stream)) {}

  uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15); }
  uint32_t below(uint32_t bound) { return (next() >> 32) * bound >> 32; }
  double fraction() { return (next() >> 11) * 0x1p-53; }

  template <typename Item>
  void shuffle(std::span<Item> items) {
    for (size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

  std::vector<int> permutation(size_t size) {
    std::vector<int> order(size);
    std::iota(order.begin(), order.end(), 0);
    shuffle<int>(order);
    return order;
  }

 private:
  static uint64_t mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }

  uint64_t state_;
};

}  // namespace gridrace
