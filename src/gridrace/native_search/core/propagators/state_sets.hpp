// Sets of states as bits: a few words in registers, or any number on the heap.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "../literal.hpp"

namespace gridrace {

template <size_t kWords>
struct FixedSet {
  std::array<Bits, kWords> words{};

  void insert(size_t state) { words[state / 64] |= bit(state % 64); }
  bool contains(size_t state) const { return words[state / 64] & bit(state % 64); }

  bool any() const {
    Bits all = 0;
    for (Bits word : words) all |= word;
    return all;
  }
  unsigned size() const {
    unsigned total = 0;
    for (Bits word : words) total += how_many(word);
    return total;
  }
  void operator|=(const FixedSet& other) {
    for (size_t i = 0; i < kWords; ++i) words[i] |= other.words[i];
  }
  FixedSet operator&(FixedSet other) const {
    for (size_t i = 0; i < kWords; ++i) other.words[i] &= words[i];
    return other;
  }
  // Each state plus one, and minus one.
  FixedSet raised() const {
    FixedSet moved;
    for (size_t i = 0; i < kWords; ++i)
      moved.words[i] = words[i] << 1 | (i ? words[i - 1] >> 63 : 0);
    return moved;
  }
  FixedSet lowered() const {
    FixedSet moved;
    for (size_t i = 0; i < kWords; ++i)
      moved.words[i] = words[i] >> 1 | (i + 1 < kWords ? words[i + 1] << 63 : 0);
    return moved;
  }
};

struct GrowingSet {
  std::vector<Bits> words;

  void insert(size_t state) {
    if (words.size() <= state / 64) words.resize(state / 64 + 1);
    words[state / 64] |= bit(state % 64);
  }
  bool contains(size_t state) const {
    return state / 64 < words.size() && words[state / 64] & bit(state % 64);
  }

  bool any() const { return std::ranges::any_of(words, std::identity()); }
  void operator|=(const GrowingSet& other) {
    if (words.size() < other.words.size()) words.resize(other.words.size());
    for (size_t i = 0; i < other.words.size(); ++i) words[i] |= other.words[i];
  }
  GrowingSet operator&(GrowingSet other) const {
    other.words.resize(std::min(words.size(), other.words.size()));
    for (size_t i = 0; i < other.words.size(); ++i) other.words[i] &= words[i];
    return other;
  }
};

void for_each_state(const auto& set, auto&& visit) {
  for (size_t word = 0; word < set.words.size(); ++word) {
    for (Bits rest = set.words[word]; rest; rest &= rest - 1) visit(word * 64 + lowest(rest));
  }
}

}  // namespace gridrace
