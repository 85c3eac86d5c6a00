// The constraint model as model.py states it, and the facts that cubes and lemmas are made of.
#pragma once

#include <cstdint>
#include <vector>

namespace gridrace {

using Variable = uint32_t;
using Bits = uint64_t;
inline constexpr unsigned kMaxChoices = 64;

struct Fact {
  uint32_t packed;

  static Fact of(Variable variable, unsigned choice, bool holds) {
    return {(variable * kMaxChoices + choice) * 2 + !holds};
  }
  Variable variable() const { return packed / 2 / kMaxChoices; }
  unsigned choice() const { return packed / 2 % kMaxChoices; }
  bool holds() const { return packed % 2 == 0; }
};
using Facts = std::vector<Fact>;

struct Table {
  size_t rows = 0, columns = 0;
  std::vector<uint32_t> cells;

  uint32_t operator()(size_t row, size_t column) const { return cells[row * columns + column]; }
};

struct Model {
  struct LessThan {
    Variable smaller, larger;
  };
  struct DistinctLabels {
    Table flags, labels;
  };

  std::vector<Bits> domains;
  std::vector<std::vector<Variable>> all_different;
  std::vector<LessThan> less_than;
  std::vector<DistinctLabels> distinct_labels;
  Table walls;
};

}  // namespace gridrace
