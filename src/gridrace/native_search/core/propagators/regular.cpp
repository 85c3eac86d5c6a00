// An automaton along a line.

#include "automata.hpp"
#include "layers.hpp"

namespace gridrace {
namespace {

template <class Set>
class General : public Automaton<Set> {
 public:
  explicit General(const Regular& regular)
      : Automaton<Set>(regular), transitions_(regular.transitions) {
    auto list_all = [&](auto&& put) {
      for (unsigned choice = 0; choice < transitions_.columns; ++choice) {
        for_each_state(this->moves_[choice].leaving, [&](uint32_t state) {
          put(transitions_(state, choice) * transitions_.columns + choice, state);
        });
      }
    };
    if constexpr (kIsFixed) {
      sources_ = std::make_shared<Sources>(transitions_.cells.size());
      list_all([&](size_t arrival, uint32_t state) { (*sources_)[arrival].insert(state); });
    } else {
      sources_ = std::make_shared<Sources>(transitions_.cells.size(), list_all);
    }
  }

  Set after(size_t, const Set& states, unsigned choice) const {
    Set next = states & this->moves_[choice].staying;
    const Set leaving = states & this->moves_[choice].leaving;
    if constexpr (kIsFixed) {
      // Where many states lead into few, it is quicker to ask of those whether they are reached.
      if (const Set& entered = this->moves_[choice].entered; entered.size() < leaving.size()) {
        for_each_state(entered, [&](size_t state) {
          if ((leaving & (*sources_)[state * transitions_.columns + choice]).any())
            next.insert(state);
        });
        return next;
      }
    }
    for_each_state(leaving, [&](size_t state) { next.insert(transitions_(state, choice)); });
    return next;
  }
  Set before(size_t, const Set& states, unsigned choice) const {
    Set previous = states & this->moves_[choice].staying;
    for_each_state(states & this->moves_[choice].entered, [&](size_t state) {
      const auto& sources = (*sources_)[state * transitions_.columns + choice];
      if constexpr (kIsFixed)
        previous |= sources;
      else
        for (uint32_t source : sources) previous.insert(source);
    });
    return previous;
  }

 private:
  static constexpr bool kIsFixed = !std::same_as<Set, GrowingSet>;
  using Sources = std::conditional_t<kIsFixed, std::vector<Set>, Lists<uint32_t>>;

  const Matrix& transitions_;
  std::shared_ptr<Sources> sources_;  // by the state that is entered, and the choice
};

bool is_chain(const Matrix& transitions) {
  for (uint32_t state = 0; state < transitions.rows; ++state) {
    for (uint32_t next : transitions[state]) {
      if (next != Regular::kDead && next - state > 1) return false;
    }
  }
  return transitions.columns == 2;
}

template <class Machine>
void add_lines(const Regular& regular, Propagators& propagators) {
  Machine machine(regular);
  for (size_t index = 0; index < regular.lines.size(); ++index) {
    const auto line = regular.lines[index];
    const bool is_last = index + 1 == regular.lines.size();
    propagators.add<Layers<Machine>>(Propagator::kModerate,
                                     std::vector<Variable>(line.begin(), line.end()),
                                     is_last ? std::move(machine) : Machine(machine));
  }
}

}  // namespace

void add_regular(const Constraints& constraints, Propagators& propagators) {
  for (const Regular& regular : constraints.regular) {
    const size_t states = regular.transitions.rows;
    const bool chain = is_chain(regular.transitions);
    const auto add = chain && states <= 64    ? add_lines<Chain<FixedSet<1>>>
                     : chain && states <= 128 ? add_lines<Chain<FixedSet<2>>>
                     : chain && states <= 512 ? add_lines<Chain<FixedSet<8>>>
                     : states <= 64           ? add_lines<General<FixedSet<1>>>
                     : states <= 192          ? add_lines<General<FixedSet<3>>>
                     : states <= 512          ? add_lines<General<FixedSet<8>>>
                                              : add_lines<General<GrowingSet>>;
    add(regular, propagators);
  }
}

}  // namespace gridrace
