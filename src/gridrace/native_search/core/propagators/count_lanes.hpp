// The counters of a few exact counts, each in a vector lane. A literal then updates them all in a
// few instructions, however many it is in, and with no branch to predict.
#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "../literal.hpp"

namespace gridrace {

class CountLanes {
 public:
  static constexpr int kMostRows = 128, kLongestRow = INT8_MAX;

  CountLanes(size_t rows, size_t atoms)
      : width_((rows + kLanes - 1) / kLanes),
        uses_(atoms * width_),
        slacks_((atoms + 1) * width_),
        counted_(atoms + 1) {}

  // A side is 0 for the literals that hold, and 1 for those that fail.
  void add_row(size_t row, std::span<const Literal> literals, int most_true, int most_false) {
    const size_t vector = row / kLanes, lane = row % kLanes;
    slacks_[vector][0][lane] = most_true, slacks_[vector][1][lane] = most_false;
    for (Literal literal : literals)
      ++uses_[literal.atom() * width_ + vector][literal.code & 1][lane];
  }

  // Counts the trail's literals from `counted()` on.
  void count(std::span<const Literal> literals) {
    if (literals.empty()) return;
    counted_[depth_ + 1] = counted() + literals.size();
    Sides* const before = &slacks_[depth_++ * width_];
    for (size_t vector = 0; vector < width_; ++vector) {
      auto [trues, falses] = before[vector];
      for (Literal literal : literals) {
        const Sides& uses = uses_[literal.atom() * width_ + vector];
        trues -= uses[literal.code & 1], falses -= uses[~literal.code & 1];
      }
      before[width_ + vector] = {trues, falses};
    }
  }

  size_t counted() const { return counted_[depth_]; }
  void backtrack(size_t kept) {
    while (counted() > kept) --depth_;
  }

  int slack(size_t row, unsigned side) const {
    return slacks_[depth_ * width_ + row / kLanes][side][row % kLanes];
  }

  // The two slacks of an exact count add up to its open literals. So it has something to imply, or
  // is broken, unless both are positive or both are 0.
  void for_each_tight(auto&& visit) const {
    for (size_t vector = 0; vector < width_; ++vector) {
      const auto [trues, falses] = slacks_[depth_ * width_ + vector];
      const Lanes tight = ((trues <= 0) | (falses <= 0)) & ((trues | falses) != 0);
      for (Bits rest = bits_of(tight); rest; rest &= rest - 1)
        visit(vector * kLanes + lowest(rest));
    }
  }

 private:
  using Lanes = int8_t __attribute__((vector_size(16)));
  using Sides = std::array<Lanes, 2>;
  static constexpr size_t kLanes = sizeof(Lanes);

  // A bit for each lane that is all ones. The product adds up the bytes of a half.
  static Bits bits_of(Lanes mask) {
    constexpr Lanes kBits = {1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128};
    constexpr Bits kOnes = 0x0101010101010101;
    const auto [low, high] = std::bit_cast<std::array<Bits, 2>>(mask & kBits);
    return low * kOnes >> 56 | high * kOnes >> 56 << 8;
  }

  size_t width_;             // in vectors
  std::vector<Sides> uses_;  // by atom: how often a row names it with either sign
  // A stack, with an entry for each call of `count`: how many more literals of a row may hold, how
  // many more may fail, and how much of the trail that accounts for.
  std::vector<Sides> slacks_;
  std::vector<uint32_t> counted_;
  size_t depth_ = 0;
};

}  // namespace gridrace
