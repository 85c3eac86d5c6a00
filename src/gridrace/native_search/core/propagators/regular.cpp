// An automaton along a line.

#include "layers.hpp"
#include "state_sets.hpp"

namespace gridrace {
namespace {

using Regular = Constraints::Regular;

template <class Set>
class Automaton {
 public:
  using States = Set;

  explicit Automaton(const Regular& regular) {
    start_.insert(0);
    for (size_t state = 0; state < regular.accepting.size(); ++state) {
      if (regular.accepting[state]) accepting_.insert(state);
    }
  }
  const Set& start() const { return start_; }
  const Set& accepting() const { return accepting_; }

 protected:
  static void for_each_transition(const Regular& regular, auto&& visit) {
    const Matrix& transitions = regular.transitions;
    for (uint32_t state = 0; state < transitions.rows; ++state) {
      for (unsigned choice = 0; choice < transitions.columns; ++choice) {
        if (transitions(state, choice) != Regular::kDead)
          visit(state, choice, transitions(state, choice));
      }
    }
  }

 private:
  Set start_, accepting_;
};

// Every transition stays in its state or goes to the next, as when counting runs. All states then
// move at once, by a mask and a shift.
template <class Set>
class Chain : public Automaton<Set> {
 public:
  explicit Chain(const Regular& regular)
      : Automaton<Set>(regular), moves_(regular.transitions.columns) {
    this->for_each_transition(regular, [&](uint32_t state, unsigned choice, uint32_t next) {
      (next == state ? moves_[choice].staying : moves_[choice].advancing).insert(state);
    });
  }

  Set after(size_t, const Set& states, unsigned choice) const {
    Set next = (states & moves_[choice].advancing).raised();
    next |= states & moves_[choice].staying;
    return next;
  }
  Set before(size_t, const Set& states, unsigned choice) const {
    Set previous = states.lowered() & moves_[choice].advancing;
    previous |= states & moves_[choice].staying;
    return previous;
  }

 private:
  struct Moves {
    Set staying, advancing;
  };
  std::vector<Moves> moves_;
};

template <class Set>
class General : public Automaton<Set> {
 public:
  explicit General(const Regular& regular)
      : Automaton<Set>(regular), transitions_(regular.transitions) {
    std::vector<std::pair<uint32_t, uint32_t>> keyed;
    this->for_each_transition(regular, [&](uint32_t state, unsigned choice, uint32_t next) {
      keyed.emplace_back(next * transitions_.columns + choice, state);
    });
    sources_ = std::make_shared<Lists<uint32_t>>(transitions_.cells.size(), keyed);
  }

  Set after(size_t, const Set& states, unsigned choice) const {
    Set next;
    for_each_state(states, [&](size_t state) {
      if (transitions_(state, choice) != Regular::kDead) next.insert(transitions_(state, choice));
    });
    return next;
  }
  Set before(size_t, const Set& states, unsigned choice) const {
    Set previous;
    for_each_state(states, [&](size_t state) {
      for (uint32_t source : (*sources_)[state * transitions_.columns + choice])
        previous.insert(source);
    });
    return previous;
  }

 private:
  const Matrix& transitions_;
  std::shared_ptr<const Lists<uint32_t>> sources_;  // by state and choice
};

bool is_chain(const Matrix& transitions) {
  for (uint32_t state = 0; state < transitions.rows; ++state) {
    for (uint32_t next : transitions[state]) {
      if (next != Regular::kDead && next - state > 1) return false;
    }
  }
  return true;
}

template <class Machine>
void add_lines(const Regular& regular, Propagators& propagators) {
  const Machine machine(regular);
  for (size_t index = 0; index < regular.lines.size(); ++index) {
    const auto line = regular.lines[index];
    propagators.add<Layers<Machine>>(Propagator::kModerate,
                                     std::vector<Variable>(line.begin(), line.end()), machine);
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
                     : states <= 512          ? add_lines<General<FixedSet<8>>>
                                              : add_lines<General<GrowingSet>>;
    add(regular, propagators);
  }
}

}  // namespace gridrace
