// Target phases: decisions follow the longest trail without a conflict that was seen lately. That
// keeps a search near its best try, which helps to find solutions (Biere and Fleury, 2020).
#pragma once

#include <optional>
#include <vector>

#include "board.hpp"

namespace gridrace {

class TargetPhases {
 public:
  explicit TargetPhases(const Board& board)
      : board_(board), in_target_(2 * board.problem.atoms()) {}

  void conflict() {
    if (++conflicts_ % kLifetime == 0) longest_ = 0;
    const Trail& trail = board_.trail;
    const size_t consistent = trail.size_at(trail.level() - 1);
    if (consistent <= longest_) return;
    longest_ = consistent;
    for (size_t index = trail.size_at(0); index < consistent; ++index)
      in_target_[trail[index].code] = true, in_target_[(~trail[index]).code] = false;
  }

  // What the target says of this open atom's variable, if that is still possible.
  std::optional<Literal> decision_on(Atom atom) const {
    const Problem& problem = board_.problem;
    if (in_target_[Literal::yes(atom).code]) return Literal::yes(atom);
    if (!in_target_[Literal::no(atom).code]) return std::nullopt;
    if (problem.memberships[atom].empty()) return Literal::no(atom);
    const Group group = problem.memberships[atom][0].group;
    for (Bits rest = board_.singles.left(group); rest; rest &= rest - 1) {
      const Literal choice = Literal::yes(problem.members[group][lowest(rest)]);
      if (in_target_[choice.code]) return choice;
    }
    return std::nullopt;
  }

 private:
  static constexpr uint64_t kLifetime = 1000;  // in conflicts

  const Board& board_;
  std::vector<uint8_t> in_target_;  // by literal
  size_t longest_ = 0;
  uint64_t conflicts_ = 0;
};

}  // namespace gridrace
