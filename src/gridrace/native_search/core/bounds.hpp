// Inequality bounds: the larger variable stays above the least that the smaller can be, and the
// smaller stays below the most that the larger can be.
#pragma once

#include "problem.hpp"
#include "singles.hpp"
#include "trail.hpp"

namespace gridrace {

class Bounds {
 public:
  Bounds(const Problem& problem, const Singles& singles) : problem_(problem), singles_(singles) {}

  bool start(Trail& trail) const {
    for (Variable variable = 0; variable < problem_.larger.size(); ++variable) {
      if (!push_up(variable, trail) || !push_down(variable, trail)) return false;
    }
    return true;
  }

  bool propagate(Literal literal, Trail& trail) const {
    const Variable variable = problem_.variable_of[literal.atom()];
    if (!problem_.has_group(variable)) return true;
    const Bits gone = bit(literal.atom() - problem_.first_atom[variable]), rest = left(variable);
    // Few literals move a bound that matters, so the tests are joined without branches.
    const bool least_rose = !(rest & (2 * gone - 1)) & !problem_.larger[variable].empty();
    const bool most_fell = (rest < gone) & !problem_.smaller[variable].empty();
    if (!(least_rose | most_fell)) return true;
    return least_rose ? push_up(variable, trail) : push_down(variable, trail);
  }

  // A choice fell because all the choices of the other variable that would allow it had fallen.
  bool all_causes(Literal implied, Reason reason, auto&& accept) const {
    const unsigned choice = problem_.choice_of[implied.atom()];
    for (Atom atom : problem_.members[problem_.group_of[reason.detail()]]) {
      const unsigned other = problem_.choice_of[atom];
      const bool allows = reason.kind() == Reason::kAbove ? other < choice : other > choice;
      if (allows && !accept(Literal::no(atom))) return false;
    }
    return true;
  }

 private:
  Bits left(Variable variable) const { return singles_.left(problem_.group_of[variable]); }

  bool push_up(Variable low, Trail& trail) const {
    for (Variable high : problem_.larger[low]) {
      const unsigned least = problem_.choice_of[problem_.first_atom[low] + lowest(left(low))];
      for (Bits rest = left(high); rest; rest &= rest - 1) {
        const Atom atom = problem_.first_atom[high] + lowest(rest);
        if (problem_.choice_of[atom] > least) break;
        if (!trail.imply(Literal::no(atom), {Reason::kAbove, low})) return false;
      }
    }
    return true;
  }

  bool push_down(Variable high, Trail& trail) const {
    for (Variable low : problem_.smaller[high]) {
      const unsigned most = problem_.choice_of[problem_.first_atom[high] + highest(left(high))];
      for (Bits rest = left(low); rest; rest ^= bit(highest(rest))) {
        const Atom atom = problem_.first_atom[low] + highest(rest);
        if (problem_.choice_of[atom] < most) break;
        if (!trail.imply(Literal::no(atom), {Reason::kBelow, high})) return false;
      }
    }
    return true;
  }

  const Problem& problem_;
  const Singles& singles_;
};

}  // namespace gridrace
