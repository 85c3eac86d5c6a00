// The Python face of the core. See _core.pyi.

#include "bindings.hpp"

#include <nanobind/ndarray.h>

#include "lookahead.hpp"

using namespace gridrace;

namespace {

using Row = nb::ndarray<const int32_t, nb::ndim<1>>;
using Rows = nb::ndarray<const int32_t, nb::ndim<2>>;

uint32_t in_range(int32_t value, size_t bound) {
  if (value < 0 || size_t(value) >= bound)
    throw nb::index_error("a variable or label is out of range");
  return value;
}

Table table_of(const Rows& rows, size_t bound) {
  Table table{rows.shape(0), rows.shape(1), {}};
  table.cells.reserve(rows.size());
  const auto view = rows.view();
  for (size_t row = 0; row < table.rows; ++row) {
    for (size_t column = 0; column < table.columns; ++column)
      table.cells.push_back(in_range(view(row, column), bound));
  }
  return table;
}

void bind_model(nb::module_& module) {
  constexpr size_t kLabels = 1 << 24;
  nb::class_<Model>(module, "Model")
      .def("__init__",
           [](Model* model, nb::ndarray<const uint64_t, nb::ndim<1>, nb::c_contig> domains) {
             new (model) Model();
             model->domains.assign(domains.data(), domains.data() + domains.size());
           })
      .def("all_different",
           [](Model& model, Rows groups) {
             const Table table = table_of(groups, model.domains.size());
             for (auto row = table.cells.begin(); row != table.cells.end(); row += table.columns) {
               model.all_different.emplace_back(row, row + table.columns);
             }
           })
      .def("less_than",
           [](Model& model, Row smaller, Row larger) {
             if (smaller.size() != larger.size()) throw nb::value_error("shapes differ");
             const size_t bound = model.domains.size();
             for (size_t i = 0; i < smaller.size(); ++i) {
               model.less_than.push_back({in_range(smaller(i), bound), in_range(larger(i), bound)});
             }
           })
      .def("distinct_labels",
           [](Model& model, Rows flags, Rows labels) {
             if (flags.size() != labels.size() || flags.shape(0) != labels.shape(0))
               throw nb::value_error("shapes differ");
             model.distinct_labels.push_back(
                 {table_of(flags, model.domains.size()), table_of(labels, kLabels)});
           })
      .def("scattered_walls", [](Model& model, Rows flags) {
        if (!model.walls.cells.empty()) throw nb::value_error("a model may have one grid of walls");
        model.walls = table_of(flags, model.domains.size());
      });
}

void bind_lookahead(nb::module_& module) {
  nb::class_<Lookahead>(module, "Lookahead")
      .def(nb::init<const Model&>(), WithoutGil())
      .def("domains",
           [](Lookahead& lookahead, const Packed& cube, bool probe) -> nb::object {
             const auto domains = [&] {
               const nb::gil_scoped_release release;
               return lookahead.domains(facts_of(cube), probe);
             }();
             return domains ? nb::object(bytes_of(*domains)) : nb::none();
           })
      .def(
          "split",
          [](Lookahead& lookahead, const Packed& cube) {
            const auto fact = lookahead.split(facts_of(cube));
            return fact ? std::optional(fact->packed) : std::nullopt;
          },
          WithoutGil());
}

}  // namespace

NB_MODULE(_core, module) {
  bind_model(module);
  bind_parallel_search(module);
  bind_lookahead(module);
}
