// Automata as machines for layers.hpp.
#pragma once

#include "../model.hpp"
#include "state_sets.hpp"

namespace gridrace {

using Regular = Constraints::Regular;

// All the states that a choice leaves as they are, or leads out of, are found by a mask.
template <class Set>
class Automaton {
 public:
  using States = Set;

  explicit Automaton(const Regular& regular) : moves_(regular.transitions.columns) {
    start_.insert(0);
    for (uint32_t state = 0; state < regular.transitions.rows; ++state) {
      if (regular.accepting[state]) accepting_.insert(state);
      for (unsigned choice = 0; choice < moves_.size(); ++choice) {
        const uint32_t next = regular.transitions(state, choice);
        if (next == state)
          moves_[choice].staying.insert(state);
        else if (next != Regular::kDead)
          moves_[choice].leaving.insert(state), moves_[choice].entered.insert(next);
      }
    }
  }
  const Set& start() const { return start_; }
  const Set& accepting() const { return accepting_; }

 protected:
  struct Moves {
    Set staying, leaving, entered;
  };
  std::vector<Moves> moves_;  // by choice

 private:
  Set start_, accepting_;
};

// Over Booleans, and a state is only ever left for the next, as when counting runs. All then move
// at once, by a shift.
template <class Set>
class Chain : public Automaton<Set> {
 public:
  static constexpr bool kIsBoolean = true;
  using Automaton<Set>::Automaton;

  Set after(size_t, const Set& states, unsigned choice) const {
    Set next = (states & this->moves_[choice].leaving).raised();
    next |= states & this->moves_[choice].staying;
    return next;
  }
  Set before(size_t, const Set& states, unsigned choice) const {
    Set previous = states.lowered() & this->moves_[choice].leaving;
    previous |= states & this->moves_[choice].staying;
    return previous;
  }
};

// Accepts these runs of ones, which 0 pads. It has a state for each cell of a run and for each gap.
Regular automaton_of_runs(std::span<const uint32_t> lengths);

}  // namespace gridrace
