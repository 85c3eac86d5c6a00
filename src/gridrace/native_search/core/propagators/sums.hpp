// What the propagators of linear constraints share. `sums.cpp` picks one for each sum.
#pragma once

#include <algorithm>

#include "propagator.hpp"

namespace gridrace {

using Linear = Constraints::Linear;
using Term = Constraints::Term;

// Which variables an all-different keeps apart.
class Peers {
 public:
  explicit Peers(const Problem& problem) : units_(problem.units) {
    std::vector<std::pair<uint32_t, uint32_t>> keyed;
    keyed.reserve(units_.items());
    for (uint32_t unit = 0; unit < units_.size(); ++unit) {
      for (Variable variable : units_[unit]) keyed.emplace_back(variable, unit);
    }
    units_of_ = {problem.domains.size(), keyed};
  }

  bool differ(Variable one, Variable other) const {
    for (uint32_t unit : units_of_[one]) {
      if (std::ranges::count(units_of_[other], unit)) return one != other;
    }
    return false;
  }

  // A peer in several units is visited once for each.
  void for_each(Variable variable, auto&& visit) const {
    for (uint32_t unit : units_of_[variable]) {
      for (Variable peer : units_[unit]) {
        if (peer != variable) visit(peer);
      }
    }
  }

 private:
  const Lists<Variable>& units_;
  Lists<uint32_t> units_of_;
};

// Terms of one weight whose variables all differ.
struct Clique {
  int64_t weight;
  std::vector<Variable> variables;
};

inline constexpr unsigned kMostCageChoices = 9, kMostCliqueChoices = 32;

// Equations that follow from these sums and from the units in which every choice is made.
std::vector<Linear> derived_sums(const Problem& problem, std::span<const Linear> sums);

// The sum of the cliques is at most `most`, if the condition holds.
void add_bounded_sum(std::vector<Clique> cliques, int64_t most, Fact condition,
                     Propagators& propagators);
// The choices of the clique, which are below kMostCageChoices, add up to a total in the range.
void add_cage(const Clique& clique, int64_t low, int64_t high, const Peers& peers,
              Propagators& propagators);
void add_table(std::span<const Variable> scope, const Matrix& tuples, Propagators& propagators);

}  // namespace gridrace
