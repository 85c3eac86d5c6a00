// The Python face of the parallel search. See _core.pyi.

#include "bindings.hpp"
#include "parallel.hpp"

namespace gridrace {

void bind_parallel_search(nb::module_& module) {
  nb::enum_<Branching>(module, "Branching")
      .value("adaptive", Branching::kAdaptive)
      .value("reading", Branching::kReading)
      .value("fewest", Branching::kFewest)
      .value("weighted", Branching::kWeighted);

  nb::class_<ParallelSearch>(module, "ParallelSearch")
      .def(
          "__init__",
          [](ParallelSearch* search, const Model& model, Branching branching, uint64_t seed,
             bool probing, bool stealing) {
            new (search) ParallelSearch(model, {branching, seed, probing}, stealing);
          },
          WithoutGil())
      .def("start",
           [](ParallelSearch& search, const Packed& cube) { search.start(facts_of(cube)); })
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
      .def("core", [](const ParallelSearch& search) { return tuple_of(search.core()); })
      .def("statistics",
           [](const ParallelSearch& search) {
             const Effort effort = search.effort();
             nb::dict figures;
             figures["variables"] = search.atoms();
             figures["decisions"] = effort.decisions;
             figures["conflicts"] = effort.conflicts;
             figures["steals"] = effort.steals;
             return figures;
           })
      .def("donate", [](ParallelSearch& search) { return tuple_of(search.donate()); })
      .def("remaining", [](const ParallelSearch& search) { return tuples_of(search.remaining()); })
      .def("lemmas", [](ParallelSearch& search) { return tuples_of(search.take_lemmas()); })
      .def("learn",
           [](ParallelSearch& search, const Packed& lemma) { search.learn({facts_of(lemma)}); });
}

}  // namespace gridrace
