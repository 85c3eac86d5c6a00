// The Python face of the parallel search. See _core.pyi.

#include <nanobind/ndarray.h>

#include "bindings.hpp"
#include "parallel.hpp"

namespace gridrace {
namespace {

std::vector<Facts> all_facts_of(const std::vector<Packed>& lists) {
  std::vector<Facts> all;
  for (const Packed& packed : lists) all.push_back(facts_of(packed));
  return all;
}

}  // namespace

void bind_parallel_search(nb::module_& module) {
  // A thread of the portfolio may still hold a search when Python exits.
  nb::set_leak_warnings(false);

  nb::enum_<Branching>(module, "Branching")
      .value("adaptive", Branching::kAdaptive)
      .value("reading", Branching::kReading)
      .value("fewest", Branching::kFewest)
      .value("weighted", Branching::kWeighted);

  nb::class_<ParallelSearch>(module, "ParallelSearch")
      .def(
          "__init__",
          [](ParallelSearch* search, const Model& model, Branching branching, uint64_t seed,
             bool probing, bool stealing, unsigned thread) {
            new (search) ParallelSearch(model, {branching, seed, probing, thread}, stealing);
          },
          WithoutGil())
      .def("start", [](ParallelSearch& search,
                       const std::vector<Packed>& cubes) { search.start(all_facts_of(cubes)); })
      .def(
          "advance",
          [](ParallelSearch& search, std::optional<uint64_t> limit, uint64_t keep, size_t threads,
             double seconds, std::optional<uint64_t> conflicts) {
            const Solutions found = [&] {
              const nb::gil_scoped_release release;
              return search.advance({limit.value_or(kUnlimited), keep, threads, seconds,
                                     conflicts.value_or(kUnlimited)});
            }();
            nb::list solutions;
            for (const auto& solution : found.solutions) solutions.append(bytes_of(solution));
            return nb::make_tuple(found.count, solutions, search.exhausted());
          },
          nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("prefer",
           [](ParallelSearch& search, nb::ndarray<const Bits, nb::ndim<1>, nb::c_contig> choices) {
             search.prefer({choices.data(), choices.size()});
           })
      .def("interrupt", &ParallelSearch::interrupt)
      .def("core", [](const ParallelSearch& search) { return tuple_of(search.core()); })
      .def("statistics",
           [](const ParallelSearch& search) {
             const Effort effort = search.effort();
             nb::dict figures;
             figures["variables"] = search.atoms();
             figures["decisions"] = effort.decisions;
             figures["conflicts"] = effort.conflicts;
             figures["steals"] = effort.steals;
             figures["clauses_imported"] = effort.imported;
             return figures;
           })
      .def("donate", [](ParallelSearch& search) { return tuples_of(search.donate()); })
      .def("remaining", [](ParallelSearch& search) { return tuples_of(search.remaining()); })
      .def("lemmas",
           [](ParallelSearch& search, size_t most) { return tuples_of(search.take_lemmas(most)); })
      .def("learn", [](ParallelSearch& search, const std::vector<Packed>& lemmas) {
        search.learn(all_facts_of(lemmas));
      });
}

}  // namespace gridrace
