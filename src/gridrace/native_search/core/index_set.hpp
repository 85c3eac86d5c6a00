// A set of places on the trail, as a bitmap. Adding one needs no test for duplicates, and reading
// them back gives them latest first with no sorting.
#pragma once

#include <algorithm>
#include <vector>

#include "literal.hpp"

namespace gridrace {

// Index 0 is always a member, so that `before` needs no range check.
class IndexSet {
 public:
  explicit IndexSet(size_t size) : words_(size / 64 + 1) { add(0); }

  void add(uint32_t index) { words_[index / 64] |= bit(index % 64); }

  // The latest member before the index.
  uint32_t before(uint32_t index) const {
    size_t word = index / 64;
    Bits members = words_[word] & (bit(index % 64) - 1);
    while (!members) members = words_[--word];
    return word * 64 + highest(members);
  }

  // All members but 0 must lie in this range, ends included.
  void clear(uint32_t first, uint32_t last) {
    std::fill(&words_[first / 64], &words_[last / 64] + 1, 0);
    add(0);
  }

 private:
  std::vector<Bits> words_;
};

}  // namespace gridrace
