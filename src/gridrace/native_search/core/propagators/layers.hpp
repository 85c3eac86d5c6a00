// Propagation along a line of variables whose choices move a machine from state to state.
//
// Sets of states are swept backwards from the accepting ones and forwards from the start. A choice
// stays if it leads from a state that can be reached to one that can accept (Pesant, 2004).
//
// A Machine has a type States, one of state_sets.hpp, and:
//   start(), accepting()
//   after(place, states, choice)    where the choice leads from these states
//   before(place, states, choice)   from where it leads into these states
#pragma once

#include "propagator.hpp"

namespace gridrace {

// Of two choices both are visited, which is cheaper than a branch on which of them are left.
template <class Machine>
void for_each_choice(Bits domain, auto&& visit) {
  if constexpr (requires { Machine::kIsBoolean; }) {
    visit(0, domain & 1), visit(1, domain >> 1);
  } else {
    for (; domain; domain &= domain - 1) visit(lowest(domain), 1);
  }
}

template <class States>
States only_if(Bits is_left, States states) {
  for (Bits& word : states.words) word &= -is_left;
  return states;
}

// The sweeps, apart from any propagator, since a cage needs them only to explain.
template <class Machine>
class Sweeps {
 public:
  using States = typename Machine::States;

  Sweeps(size_t length, Machine given)
      : machine(std::move(given)), domains(length), viable(length + 1) {}

  void sweep_backwards() {
    viable.back() = machine.accepting();
    for (size_t place = domains.size(); place--;) {
      States states{};
      for_each_choice<Machine>(domains[place], [&](unsigned choice, Bits is_left) {
        states |= only_if(is_left, machine.before(place, viable[place + 1], choice));
      });
      viable[place] = states;
    }
  }

  // Explains why the domains are rejected. This walks forwards and lets each of the `lost(place)`
  // choices back in, unless that would open a way to accept. Those that would are the explanation
  // (Gange, Stuckey and Szymanek, 2011).
  void explain(std::span<const Variable> line, auto&& lost, Explanation& why) {
    sweep_backwards();
    States reached = machine.start();
    for (uint32_t place = 0; place < line.size() && reached.any(); ++place) {
      States next{};
      Bits needed = 0;
      for (Bits rest = domains[place] | lost(place); rest; rest &= rest - 1) {
        const States led = machine.after(place, reached, lowest(rest));
        if ((led & viable[place + 1]).any())
          needed |= rest & -rest;
        else
          next |= led;
      }
      why.add_losses(line[place], needed);
      reached = next;
    }
  }

  // The same for a choice that the line itself lost at this place, or with no place for a failure.
  void explain_loss(std::span<const Variable> line, uint32_t pruned, unsigned choice,
                    auto&& root_domain, Explanation& why) {
    for (size_t place = 0; place < line.size(); ++place)
      domains[place] = place == pruned ? bit(choice) : why.domain(line[place]);
    explain(line, [&](size_t place) { return place == pruned ? 0 : root_domain(place); }, why);
  }

  Machine machine;
  std::vector<Bits> domains;
  std::vector<States> viable;  // before each place: the states from which the rest can accept
};

template <class Machine>
class Layers final : public Propagator {
 public:
  Layers(Propagators& owner, Cost cost, std::vector<Variable> line, Machine machine)
      : Propagator(owner, cost), line_(std::move(line)), sweeps_(line_.size(), std::move(machine)) {
    for (Variable variable : line_) wake_on(variable);
    is_idempotent_ = all_distinct(line_);
  }

  bool propagate() override {
    auto& [machine, domains, viable] = sweeps_;
    for (size_t place = 0; place < line_.size(); ++place) domains[place] = domain(line_[place]);
    sweeps_.sweep_backwards();
    States reached = machine.start() & viable[0];
    if (!reached.any()) return fail(kNoPlace);
    for (uint32_t place = 0; place < line_.size(); ++place) {
      States next{};
      Bits kept = 0;
      for_each_choice<Machine>(domains[place], [&](unsigned choice, Bits is_left) {
        const States led =
            only_if(is_left, machine.after(place, reached, choice) & viable[place + 1]);
        next |= led, kept |= Bits{led.any()} << choice;
      });
      if (kept != domains[place] && !restrict(line_[place], kept, place)) return false;
      reached = next;
    }
    return true;
  }

  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    auto at_root = [&](size_t place) { return root_domain(line_[place]); };
    sweeps_.explain_loss(line_, pruned, problem_.choice_lost_by(implied), at_root, why);
  }

 private:
  using States = typename Machine::States;
  static constexpr uint32_t kNoPlace = ~0u;

  std::vector<Variable> line_;
  Sweeps<Machine> sweeps_;
};

}  // namespace gridrace
