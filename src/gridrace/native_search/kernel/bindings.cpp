// The kernel as a Python module. Callers bring the arrays that it fills.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>

#include "generator.hpp"
#include "lines.hpp"
#include "paths.hpp"
#include "rule_check.hpp"

namespace nb = nanobind;

namespace gridrace::sudoku9 {
namespace {

template <typename Item, nb::ssize_t... Shape>
using Array = nb::ndarray<Item, nb::shape<Shape...>, nb::c_contig, nb::device::cpu>;
using Grids = Array<const uint8_t, -1, kCells>;
using GridsOut = Array<uint8_t, -1, kCells>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

std::span<const Grid> rows(const Grids& grids) {
  return {reinterpret_cast<const Grid*>(grids.data()), grids.shape(0)};
}

std::span<Grid> rows(const GridsOut& grids) {
  return {reinterpret_cast<Grid*>(grids.data()), grids.shape(0)};
}

void require(bool holds, const char* complaint) {
  if (!holds) throw nb::value_error(complaint);
}

void require_answer_rows(size_t puzzles, size_t counts, size_t first, size_t second) {
  require(counts == puzzles && first == puzzles && (second == puzzles || second == 0),
          "the answers need one row for each puzzle");
}

void solve(const Path& path, const Grids& puzzles, int32_t limit, int32_t effort,
           const Array<int32_t, -1>& counts, const GridsOut& first, const GridsOut& second) {
  require_answer_rows(puzzles.shape(0), counts.size(), first.shape(0), second.shape(0));
  path.solve(
      {rows(puzzles), limit, effort, {counts.data(), counts.size()}, rows(first), rows(second)});
}

void dig(const Path& path, uint64_t seed, uint64_t first_index,
         const Array<const uint8_t, kCells>& orbits, const GridsOut& puzzles,
         const GridsOut& solutions) {
  Recipe recipe{seed, first_index, {}};
  std::copy_n(orbits.data(), kCells, recipe.orbits.begin());
  require(std::ranges::max(recipe.orbits) < kCells, "orbits are labelled from 0 to 80");
  require(puzzles.shape(0) == solutions.shape(0), "each puzzle needs a row for its solution");
  generate(path.solve, recipe, rows(puzzles), rows(solutions));
}

std::optional<size_t> check(const Grids& puzzles, const Array<const int32_t, -1>& counts,
                            const Grids& first, const Grids& second) {
  require_answer_rows(puzzles.shape(0), counts.size(), first.shape(0), second.shape(0));
  return first_wrong_answer(counts.size(), puzzles.data(), counts.data(), first.data(),
                            second.size() ? second.data() : nullptr);
}

std::pair<size_t, size_t> scan(const Array<const uint8_t, -1>& text, const GridsOut& grids) {
  const auto done =
      scan_lines({reinterpret_cast<const char*>(text.data()), text.size()}, rows(grids));
  return {done.grids, done.bytes};
}

nb::bytes format(const Grids& grids) {
  const auto text =
      nb::steal<nb::bytes>(PyBytes_FromStringAndSize(nullptr, grids.shape(0) * kLineLength));
  if (!text.is_valid()) throw nb::python_error();
  char* const start = PyBytes_AsString(text.ptr());
  {
    nb::gil_scoped_release unlocked;
    format_lines(rows(grids), start);
  }
  return text;
}

nb::dict paths_by_name() {
  nb::dict paths;
  for (const Path& path : usable_paths()) paths[nb::cast(path.name)] = path;
  return paths;
}

}  // namespace

NB_MODULE(_sudoku9, module) {
  nb::class_<Path>(module, "Path")
      .def("solve", &solve, Unlocked())
      .def("generate", &dig, Unlocked());
  module.def("usable_paths", &paths_by_name);
  module.def("first_wrong_answer", &check, Unlocked());
  module.def("scan_lines", &scan, Unlocked());
  module.def("format_lines", &format);
  module.attr("GAVE_UP") = kGaveUp;
}

}  // namespace gridrace::sudoku9
