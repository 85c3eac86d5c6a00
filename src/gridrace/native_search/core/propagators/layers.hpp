// Propagation along a line of variables whose choices move a machine from state to state.
//
// Sets of states are swept backwards from the accepting ones and forwards from the start. A choice
// stays if it leads from a state that can be reached to one that can accept (Pesant, 2004).
//
// A Machine has a type States, a set with `|=`, `&`, `any` and an empty default, and:
//   start(), accepting()
//   after(place, states, choice)    where the choice leads from these states
//   before(place, states, choice)   from where it leads into these states
#pragma once

#include "propagator.hpp"

namespace gridrace {

template <class Machine>
class Layers final : public Propagator {
 public:
  Layers(Propagators& owner, Cost cost, std::vector<Variable> line, Machine machine)
      : Propagator(owner, cost),
        line_(std::move(line)),
        machine_(std::move(machine)),
        viable_(line_.size() + 1),
        domains_(line_.size()) {
    for (Variable variable : line_) wake_on(variable);
    is_idempotent_ = all_distinct(line_);
  }

  bool propagate() override {
    for (size_t place = 0; place < line_.size(); ++place) domains_[place] = domain(line_[place]);
    sweep_backwards();
    States reached = machine_.start() & viable_[0];
    if (!reached.any()) return fail(kNoPlace);
    for (uint32_t place = 0; place < line_.size(); ++place) {
      States next{};
      Bits kept = 0;
      for (Bits rest = domains_[place]; rest; rest &= rest - 1) {
        const States led = machine_.after(place, reached, lowest(rest)) & viable_[place + 1];
        if (led.any()) next |= led, kept |= rest & -rest;
      }
      if (kept != domains_[place] && !restrict(line_[place], kept, place)) return false;
      reached = next;
    }
    return true;
  }

  // Walks forwards and lets every lost choice back in, unless that would open a way to accept.
  // Those that would are the explanation (Gange, Stuckey and Szymanek, 2011).
  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    for (size_t place = 0; place < line_.size(); ++place) {
      domains_[place] =
          place == pruned ? bit(problem_.choice_lost_by(implied)) : why.domain(line_[place]);
    }
    sweep_backwards();
    States reached = machine_.start();
    for (uint32_t place = 0; place < line_.size() && reached.any(); ++place) {
      States next{};
      Bits needed = 0;
      Bits rest = place == pruned ? domains_[place] : root_domain(line_[place]) | domains_[place];
      for (; rest; rest &= rest - 1) {
        const States led = machine_.after(place, reached, lowest(rest));
        if ((led & viable_[place + 1]).any())
          needed |= rest & -rest;
        else
          next |= led;
      }
      why.add_losses(line_[place], needed);
      reached = next;
    }
  }

 private:
  using States = typename Machine::States;
  static constexpr uint32_t kNoPlace = ~0u;

  void sweep_backwards() {
    viable_.back() = machine_.accepting();
    for (size_t place = line_.size(); place--;) {
      States states{};
      for (Bits rest = domains_[place]; rest; rest &= rest - 1)
        states |= machine_.before(place, viable_[place + 1], lowest(rest));
      viable_[place] = states;
    }
  }

  std::vector<Variable> line_;
  Machine machine_;
  std::vector<States> viable_;  // before each place: the states from which the rest can accept
  std::vector<Bits> domains_;
};

}  // namespace gridrace
