// Digging is sequential within a puzzle, so many puzzles are dug in step: each proposes its next
// removal, and one batch tells which of the proposals keep the solution unique.

#include "generator.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <vector>

#include "../random.hpp"

namespace gridrace::sudoku9 {
namespace {

// Enough to keep the lanes full, and few enough to stay in the cache.
constexpr size_t kDugInStep = 1024;

// The digits that stand in each row, column and box, as bits 1 to 9.
class Units {
 public:
  void toggle(int cell, int digit) {
    rows_[cell / 9] ^= 1 << digit;
    columns_[cell % 9] ^= 1 << digit;
    boxes_[box_of(cell)] ^= 1 << digit;
  }

  unsigned free_digits(int cell) const {
    return 0x3fe & ~(rows_[cell / 9] | columns_[cell % 9] | boxes_[box_of(cell)]);
  }

 private:
  static int box_of(int cell) { return cell / 27 * 3 + cell % 9 / 3; }

  uint16_t rows_[9] = {}, columns_[9] = {}, boxes_[9] = {};
};

// Backtracking with digits in random order: any full grid can come out.
bool fill_from(int cell, Grid& grid, Units& units, Random& random) {
  if (cell == kCells) return true;
  uint8_t digits[9];
  int left = 0;
  for (unsigned free = units.free_digits(cell); free; free &= free - 1) {
    digits[left++] = std::countr_zero(free);
  }
  while (left) {
    uint8_t& drawn = digits[random.below(left)];
    grid[cell] = drawn;
    units.toggle(cell, drawn);
    if (fill_from(cell + 1, grid, units, random)) return true;
    units.toggle(cell, drawn);
    drawn = digits[--left];
  }
  return false;
}

// A random order of the nine rows, or columns, that keeps each band together.
std::array<int, 9> shuffled_lines(Random& random) {
  std::array<int, 3> bands{0, 1, 2};
  random.shuffle<int>(bands);
  std::array<int, 9> lines;
  for (int line = 0; line < 9; ++line) lines[line] = 3 * bands[line / 3] + line % 3;
  for (int first = 0; first < 9; first += 3) random.shuffle(std::span(lines).subspan(first, 3));
  return lines;
}

// Filling in reading order gives the top rows a character of their own; the shuffle spreads it.
Grid random_full_grid(Random& random) {
  Grid filled, grid;
  Units units;
  fill_from(0, filled, units, random);
  const auto rows = shuffled_lines(random), columns = shuffled_lines(random);
  const bool transposed = random.below(2);
  for (int cell = 0; cell < kCells; ++cell) {
    const int row = rows[cell / 9], column = columns[cell % 9];
    grid[transposed ? 9 * column + row : 9 * row + column] = filled[cell];
  }
  return grid;
}

using Orbit = std::vector<uint8_t>;

std::vector<Orbit> group_cells(const Grid& labels) {
  std::vector<Orbit> orbits(kCells);
  for (int cell = 0; cell < kCells; ++cell) orbits[labels[cell]].push_back(cell);
  std::erase_if(orbits, [](const Orbit& orbit) { return orbit.empty(); });
  return orbits;
}

// One puzzle on its way from a full grid to a minimal one. Each orbit is tried once: a clue that
// was needed stays needed when others go.
class Dig {
 public:
  Dig(const Recipe& recipe, uint64_t index, std::span<const Orbit> orbits)
      : orbits_(orbits), untried_(orbits.size()) {
    Random random(recipe.seed, index);
    puzzle_ = solution_ = random_full_grid(random);
    for (int cell = 0; cell < kCells; ++cell) units_.toggle(cell, solution_[cell]);
    std::iota(order_.begin(), order_.end(), 0);
    random.shuffle(std::span(order_.data(), orbits.size()));
  }

  const Grid& puzzle() const { return puzzle_; }
  const Grid& solution() const { return solution_; }

  // Empties orbits, up to the first that takes a search to judge. False when none is left.
  bool propose() {
    while (untried_) {
      --untried_;
      toggle_current();
      if (!std::ranges::all_of(current(), [&](int cell) { return is_forced(cell); })) return true;
    }
    return false;
  }

  void take_back() { toggle_current(); }

 private:
  const Orbit& current() const { return orbits_[order_[untried_]]; }

  bool is_forced(int cell) const { return units_.free_digits(cell) == 1u << solution_[cell]; }

  void toggle_current() {
    for (const int cell : current()) {
      puzzle_[cell] ^= solution_[cell];
      units_.toggle(cell, solution_[cell]);
    }
  }

  std::span<const Orbit> orbits_;
  std::array<uint8_t, kCells> order_;
  int untried_;
  Grid puzzle_, solution_;
  Units units_;
};

void dig_in_step(Solver solve, std::span<Dig> digs) {
  std::vector<Dig*> proposers;
  std::vector<Grid> proposals;
  std::vector<int32_t> counts(digs.size());
  do {
    proposers.clear();
    proposals.clear();
    for (Dig& dig : digs) {
      if (!dig.propose()) continue;
      proposers.push_back(&dig);
      proposals.push_back(dig.puzzle());
    }
    // Giving up would cost minimality, and a puzzle so close to a unique one is never slow.
    solve({proposals, 2, std::numeric_limits<int32_t>::max(), counts, {}, {}});
    for (size_t i = 0; i < proposers.size(); ++i) {
      if (counts[i] != 1) proposers[i]->take_back();
    }
  } while (!proposers.empty());
}

}  // namespace

void generate(Solver solve, const Recipe& recipe, std::span<Grid> puzzles,
              std::span<Grid> solutions) {
  const std::vector<Orbit> orbits = group_cells(recipe.orbits);
  for (size_t start = 0; start < puzzles.size(); start += kDugInStep) {
    const size_t end = std::min(start + kDugInStep, puzzles.size());
    std::vector<Dig> digs;
    digs.reserve(end - start);
    for (size_t i = start; i < end; ++i) digs.emplace_back(recipe, recipe.first_index + i, orbits);
    dig_in_step(solve, digs);
    std::ranges::transform(digs, &puzzles[start], &Dig::puzzle);
    std::ranges::transform(digs, &solutions[start], &Dig::solution);
  }
}

}  // namespace gridrace::sudoku9
