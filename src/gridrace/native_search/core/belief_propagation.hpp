// Belief propagation: an estimate of how likely each open atom is to hold in a solution.
//
// Every constraint tells each of its atoms by what factor it changes that atom's odds, given what
// the other constraints say. Inequalities make some values far likelier than others, so on a board
// with many of them, taking the likeliest atoms often leads to a solution without one conflict.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "../random.hpp"
#include "board.hpp"

namespace gridrace {

class BeliefPropagation {
 public:
  BeliefPropagation(const Board& board, uint64_t seed)
      : board_(board), problem_(board.problem), random_(seed) {}

  // A little noise makes each decimation a different one.
  void reset() {
    odds_.resize(problem_.atoms());
    for (double& odds : odds_) odds = 1 + random_.fraction() / 10;
    rivals_.assign(problem_.members.items(), 1);
    size_t supports = 0;
    for_each_inequality([&](Variable low, Variable high) { supports += width(low) + width(high); });
    supports_.assign(supports, 1);
  }

  void refine() {
    for (Group group = 0; group < problem_.members.size(); ++group) update_group(group);
    double* of_low = supports_.data();
    for_each_inequality([&](Variable low, Variable high) {
      double* const of_high = of_low + width(low);
      if (several(left(low)) && several(left(high))) {
        update_inequality<true>(high, of_high, low, of_low);
        update_inequality<false>(low, of_low, high, of_high);
      }
      of_low = of_high + width(high);
    });
  }

  // The likeliest choices of the surest few variables, the surest last.
  std::vector<Atom> likeliest() const {
    std::vector<Atom> picks;
    auto likelier = [&](Atom one, Atom other) {
      return std::pair(odds_[one], one) > std::pair(odds_[other], other);
    };
    for (Group group = 0; group < problem_.domain_groups; ++group) {
      const Bits open = board_.singles.left(group);
      if (!several(open)) continue;
      const auto atoms = problem_.members[group];
      Atom& best = picks.emplace_back(atoms[lowest(open)]);
      for (Bits rest = open; rest; rest &= rest - 1)
        best = std::min(best, atoms[lowest(rest)], likelier);
    }
    const size_t few = (picks.size() + kVariablesPerPick - 1) / kVariablesPerPick;
    std::partial_sort(picks.begin(), picks.begin() + few, picks.end(), likelier);
    return {picks.rend() - few, picks.rend()};
  }

 private:
  static constexpr size_t kVariablesPerPick = 100;
  static constexpr double kDamping = 0.3, kLeastFactor = 1e-6;

  // Without damping the factors oscillate.
  static double towards(double old, double target) {
    return kDamping * old + (1 - kDamping) * std::clamp(target, kLeastFactor, 1 / kLeastFactor);
  }

  Bits left(Variable variable) const { return board_.singles.left(problem_.group_of[variable]); }
  size_t width(Variable variable) const {
    return problem_.members[problem_.group_of[variable]].size();
  }

  void for_each_inequality(auto&& visit) const {
    for (Variable low = 0; low < problem_.larger.size(); ++low) {
      for (Variable high : problem_.larger[low]) visit(low, high);
    }
  }

  // A group divides an atom's odds by the sum of its rivals' odds.
  void update_group(Group group) {
    const Bits open = board_.singles.left(group);
    if (!several(open)) return;
    const auto atoms = problem_.members[group];
    double* const rivals = &rivals_[problem_.members.start(group)];
    double total = problem_.needs_one[group] ? 0 : 1;
    for (Bits rest = open; rest; rest &= rest - 1)
      total += odds_[atoms[lowest(rest)]] *= rivals[lowest(rest)];
    for (Bits rest = open; rest; rest &= rest - 1) {
      double& odds = odds_[atoms[lowest(rest)]];
      double& rival = rivals[lowest(rest)];
      rival = towards(rival, total - odds);
      odds /= rival;
    }
  }

  // An inequality multiplies a choice's odds by the chance that the partner allows it.
  template <bool kPartnerBelow>
  void update_inequality(Variable variable, double* supports, Variable partner,
                         const double* partner_supports) {
    const Atom own = problem_.first_atom[variable], other = problem_.first_atom[partner];
    const double* const rivals = &rivals_[problem_.members.start(problem_.group_of[partner])];
    double weights[kMaxChoices], total = 0, allowing = 0;
    for (Bits rest = left(partner); rest; rest &= rest - 1) {
      const unsigned place = lowest(rest);
      total += weights[place] = odds_[other + place] * rivals[place] / partner_supports[place];
    }
    auto next = [](Bits bits) { return kPartnerBelow ? lowest(bits) : highest(bits); };
    const std::conditional_t<kPartnerBelow, std::less<>, std::greater<>> allows;
    Bits unseen = left(partner);
    for (Bits rest = left(variable); rest; rest ^= bit(next(rest))) {
      const unsigned place = next(rest), choice = problem_.choice_of[own + place];
      for (; unseen && allows(problem_.choice_of[other + next(unseen)], choice);
           unseen ^= bit(next(unseen))) {
        allowing += weights[next(unseen)];
      }
      const double support = towards(supports[place], allowing / total);
      odds_[own + place] *= support / supports[place];
      supports[place] = support;
    }
  }

  const Board& board_;
  const Problem& problem_;
  Random random_;
  std::vector<double> odds_;      // by atom
  std::vector<double> rivals_;    // parallel to the members of the groups
  std::vector<double> supports_;  // for each inequality, by the atoms of its two variables
};

}  // namespace gridrace
