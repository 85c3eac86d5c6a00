// The loops over cells and clues that building a model needs. In numpy, each would take as long as
// a small solve.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace nb = nanobind;

namespace {

using Place = intptr_t;
using Table = nb::ndarray<nb::numpy, Place>;

// As a place, -1 stands for none.
template <class Entry = Place>
nb::ndarray<nb::numpy, Entry> new_table(std::initializer_list<size_t> shape,
                                        Entry filler = Entry{-1}) {
  size_t size = 1;
  for (size_t side : shape) size *= side;
  Entry* const entries = new Entry[size];
  std::fill_n(entries, size, filler);
  return {entries, shape,
          nb::capsule(entries, [](void* owned) noexcept { delete[] static_cast<Entry*>(owned); })};
}

struct Run {
  uint32_t first, length, step;
  bool is_down;
};

std::vector<Run> runs_of(nb::ndarray<const bool, nb::ndim<2>, nb::c_contig> white) {
  const size_t rows = white.shape(0), columns = white.shape(1);
  std::vector<Run> runs(rows * columns + rows + columns + 1);
  size_t count = 0;
  // A run is written at every cell and kept only at its end, since walls cannot be predicted.
  auto add_line = [&](uint32_t first, uint32_t cells, uint32_t step, bool is_down) {
    for (uint32_t index = 0, length = 0; index <= cells; ++index) {
      const bool is_white = index < cells && white.data()[first + index * step];
      runs[count] = {first + (index - length) * step, length, step, is_down};
      count += !is_white & (length > 0);
      length = (length + 1) * is_white;
    }
  };
  for (size_t row = 0; row < rows; ++row) add_line(row * columns, columns, 1, false);
  for (size_t column = 0; column < columns; ++column) add_line(column, rows, columns, true);
  runs.resize(count);
  return runs;
}

Table segment_places(nb::ndarray<const bool, nb::ndim<2>, nb::c_contig> white) {
  const std::vector<Run> runs = runs_of(white);
  const size_t longest = runs.empty() ? 0 : std::ranges::max(runs, {}, &Run::length).length;
  Table places = new_table<Place>({runs.size(), longest});
  for (Place* row = places.data(); const Run& run : runs) {
    for (size_t index = 0; index < run.length; ++index) row[index] = run.first + index * run.step;
    row += longest;
  }
  return places;
}

Table segment_numbers(nb::ndarray<const bool, nb::ndim<2>, nb::c_contig> white) {
  std::vector<size_t> whites_before(white.size() + 1);
  for (size_t cell = 0; cell < white.size(); ++cell)
    whites_before[cell + 1] = whites_before[cell] + (white.data()[cell] != 0);
  Table numbers = new_table({whites_before.back(), 2});
  for (Place number = 0; const Run& run : runs_of(white)) {
    for (size_t index = 0; index < run.length; ++index)
      numbers.data()[2 * whites_before[run.first + index * run.step] + run.is_down] = number;
    ++number;
  }
  return numbers;
}

Table region_places(nb::ndarray<const int64_t, nb::c_contig> regions) {
  const std::span<const int64_t> labels(regions.data(), regions.size());
  int64_t last = -1;
  for (int64_t label : labels) last = std::max(last, label);
  std::vector<size_t> sizes(last + 1);
  size_t largest = 0;
  for (int64_t label : labels) {
    if (label >= 0) largest = std::max(largest, ++sizes[label]);
  }
  Table places = new_table({sizes.size(), largest});
  for (size_t place = labels.size(); place--;) {
    if (const int64_t label = labels[place]; label >= 0)
      places.data()[label * largest + --sizes[label]] = place;
  }
  return places;
}

// Nothing unless the lists hold only whole numbers from 1 to `largest`.
nb::object padded_lists(nb::handle lists, int32_t largest) {
  std::vector<int32_t> numbers;
  std::vector<size_t> sizes;
  numbers.reserve(256), sizes.reserve(nb::len(lists));
  for (nb::handle list : lists) {
    if (!PySequence_Check(list.ptr())) return nb::none();
    const size_t before = numbers.size();
    for (nb::handle item : nb::tuple(list)) {
      int32_t number = 0;
      if (!PyIndex_Check(item.ptr()) || !nb::try_cast(item, number) || number < 1 ||
          number > largest)
        return nb::none();
      numbers.push_back(number);
    }
    sizes.push_back(numbers.size() - before);
  }
  const size_t longest = sizes.empty() ? 0 : std::ranges::max(sizes);
  auto table = new_table<int32_t>({sizes.size(), longest}, 0);
  for (size_t row = 0, first = 0; row < sizes.size(); first += sizes[row++])
    std::copy_n(numbers.begin() + first, sizes[row], table.data() + row * longest);
  return table.cast();
}

}  // namespace

NB_MODULE(_places, module) {
  module.def("segment_places", segment_places)
      .def("segment_numbers", segment_numbers)
      .def("padded_lists", padded_lists)
      .def("region_places", region_places);
}
