// Reads the arrays of a flat model from numpy, checking every index on the way.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "model.hpp"

namespace nb = nanobind;

namespace gridrace {

using Row = nb::ndarray<const int32_t, nb::ndim<1>>;
using Rows = nb::ndarray<const int32_t, nb::ndim<2>>;

inline constexpr int32_t kAbsent = -1;

inline uint32_t in_range(int64_t value, size_t bound) {
  if (value < 0 || size_t(value) >= bound) throw nb::index_error("an index is out of range");
  return value;
}

inline Fact fact_of(int64_t packed, const Model& model) {
  in_range(packed + 2, model.domains.size() * kMaxChoices * 2 + 2);  // the constants are negative
  return {uint32_t(packed)};
}

inline Matrix matrix_of(const Rows& rows, size_t bound) {
  Matrix matrix{rows.shape(0), rows.shape(1), std::vector<uint32_t>(rows.size())};
  const auto view = rows.view();
  uint32_t* cell = matrix.cells.data();
  for (size_t row = 0; row < matrix.rows; ++row) {
    for (size_t column = 0; column < matrix.columns; ++column)
      *cell++ = in_range(view(row, column), bound);
  }
  return matrix;
}

// Appends the variables that are present in each row.
inline void append_present(const Rows& rows, const Model& model, Lists<Variable>& lists) {
  const auto view = rows.view();
  std::vector<Variable> present;
  present.reserve(rows.shape(1));
  for (size_t row = 0; row < rows.shape(0); ++row) {
    present.clear();
    for (size_t column = 0; column < rows.shape(1); ++column) {
      if (view(row, column) != kAbsent)
        present.push_back(in_range(view(row, column), model.domains.size()));
    }
    lists.append(present);
  }
}

// A field with a number for each row, or for each entry, or one integer for all.
class Field {
 public:
  Field(nb::handle given, size_t size) {
    if (nb::try_cast(given, constant_, false)) return;
    array_ = nb::cast<Array>(given);
    if (array_.size() != size) throw nb::value_error("shapes differ");
  }
  int64_t operator[](size_t index) const {
    return array_.is_valid() ? array_.data()[index] : constant_;
  }

 private:
  using Array = nb::ndarray<const int64_t, nb::c_contig>;
  Array array_;
  int64_t constant_ = 0;
};

}  // namespace gridrace
