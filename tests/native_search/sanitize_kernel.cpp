// Drives the 9x9 kernel without Python, for the sanitizers. Compile it together with every source
// of native_search/kernel but bindings.cpp.
//
// It also builds the search at the width of AVX-512 from baseline instructions, so that any CPU
// can test that width.

// Wide vectors are passed only between the functions of this file.
#pragma GCC diagnostic ignored "-Wpsabi"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "generator.hpp"
#include "lines.hpp"
#include "paths.hpp"
#include "rule_check.hpp"

#define GRIDRACE_LANES 32
#include "search.hpp"

using namespace gridrace::sudoku9;

namespace {

using Grids = std::vector<Grid>;

void expect(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not so: %s\n", claim);
  std::abort();
}

struct Answers {
  std::vector<int32_t> counts;
  Grids first, second;
  bool operator==(const Answers&) const = default;
};

Answers solve(Solver solver, const Grids& puzzles, int32_t limit, int32_t effort) {
  const size_t total = puzzles.size();
  Answers answers{std::vector<int32_t>(total), Grids(total), Grids(total)};
  solver({puzzles, limit, effort, answers.counts, answers.first, answers.second});
  const auto bytes = [](const Grids& grids) {
    return reinterpret_cast<const uint8_t*>(grids.data());
  };
  expect(!first_wrong_answer(total, bytes(puzzles), answers.counts.data(), bytes(answers.first),
                             bytes(answers.second)),
         "the answers keep the rules");
  return answers;
}

Grids minimal_puzzles(Solver solver) {
  Recipe recipe{.seed = 1, .first_index = 0, .orbits = {}};
  for (int cell = 0; cell < kCells; ++cell) recipe.orbits[cell] = cell;
  Grids puzzles(40), solutions(40);
  generate(solver, recipe, puzzles, solutions);
  expect(solve(solver, puzzles, 2, 1000).first == solutions, "puzzles lead back to their grids");
  return puzzles;
}

// With no solution, one and many; the empty grid makes the deepest search.
Grids with_variations(const Grids& puzzles) {
  std::mt19937 random(1);
  Grids all(1);
  for (Grid puzzle : puzzles) {
    all.push_back(puzzle);
    for (int i = 0; i < 6; ++i) puzzle[random() % kCells] = 0;
    all.push_back(puzzle);
    puzzle[random() % kCells] = 1 + random() % 9;
    all.push_back(puzzle);
  }
  return all;
}

void compare_with_portable(Solver solver) {
  const Grids minimal = minimal_puzzles(solver), puzzles = with_variations(minimal);
  expect(minimal == minimal_puzzles(solve_portable), "all paths generate the same");
  for (const auto& [limit, effort] : {std::pair{1, 1000}, {2, 1000}, {50, 40}}) {
    expect(solve(solver, puzzles, limit, effort) == solve(solve_portable, puzzles, limit, effort),
           "all paths give the same answers");
  }
  expect(solve(solver, {}, 1, 0).counts.empty(), "no puzzles have no answers");
}

// Each piece is a copy of its exact size, so that reading past its end is caught.
void scan_every_prefix() {
  const Grids grids = minimal_puzzles(solve_portable);
  std::string text(3 * kLineLength, ' ');
  format_lines(std::span(grids).first(3), text.data());
  text.insert(2 * kLineLength - 1, ", a remark\r");
  for (size_t size = 0; size <= text.size(); ++size) {
    const std::vector<char> piece(text.begin(), text.begin() + size);
    Grids read(size / kLineLength);
    read.resize(scan_lines({piece.data(), size}, read).grids);
    expect(std::ssize(read) == std::ranges::count(piece, '\n'), "each whole line is read");
    expect(std::equal(read.begin(), read.end(), grids.begin()), "lines read as they were written");
  }
}

}  // namespace

int main() {
  std::vector<Path> paths = usable_paths();
  paths.push_back({"32 lanes", [](const Batch& batch) { Search(batch).run(); }});
  std::vector<std::thread> threads;
  for (const Path& path : paths) threads.emplace_back(compare_with_portable, path.solve);
  scan_every_prefix();
  for (std::thread& thread : threads) thread.join();
  for (const Path& path : paths) std::printf("%s: ok\n", std::string(path.name).c_str());
}
