// Shortens a learned clause without adding a level to it. The literals of one level are replaced
// by a single one that implies them all, where there is one (shrinking: Fleury and Biere, 2021).
// Failing that, those that the rest of the clause implies are dropped (recursive minimisation).
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "board.hpp"
#include "index_set.hpp"

namespace gridrace {

class Minimiser {
 public:
  explicit Minimiser(const Board& board)
      : board_(board), trail_(board.trail), traced_(board.problem.atoms()) {}

  // The literals are false, and in the reverse order of the trail. Returns the clause's LBD.
  uint32_t minimise(std::vector<Literal>& clause) {
    marks_.resize(board_.problem.atoms());
    earliest_.resize(std::max<size_t>(earliest_.size(), trail_.level() + 1), kNowhere);
    for (Literal literal : clause) {
      mark(literal.atom(), kImplied);
      earliest_[level(literal)] = index(literal);
    }

    uint32_t lbd = 0;
    auto kept = clause.begin();
    for (auto first = kept, last = kept; first != clause.end(); first = last, ++lbd) {
      const uint32_t block_level = level(*first);
      while (index(*last++) != earliest_[block_level]) {
      }
      if (const auto cause = common_cause({first, last})) {
        *kept++ = ~*cause;
      } else {
        for (; first != last; ++first) {
          if (first + 1 == last || !causes_implied(~*first, 0)) *kept++ = *first;
        }
      }
      earliest_[block_level] = kNowhere;
    }
    clause.erase(kept, clause.end());

    for (Atom atom : marked_) marks_[atom] = kUnknown;
    marked_.clear();
    return lbd;
  }

 private:
  enum Mark : uint8_t { kUnknown, kImplied, kNotImplied };
  static constexpr unsigned kDeepest = 200;
  static constexpr uint32_t kNowhere = ~0u;

  uint32_t level(Literal literal) const { return trail_.level_of(literal.atom()); }
  uint32_t index(Literal literal) const { return trail_.index_of(literal.atom()); }

  void mark(Atom atom, Mark value) {
    marks_[atom] = value;
    marked_.push_back(atom);
  }

  // The first UIP of the block's own level, if the way there needs nothing new of earlier levels.
  std::optional<Literal> common_cause(std::span<const Literal> block) {
    if (block.size() == 1) return ~block[0];
    const uint32_t start = trail_.size_at(level(block[0]) - 1), latest = index(block[0]);
    for (Literal literal : block) traced_.add(index(literal));
    auto visit = [&](Literal cause) {
      if (index(cause) < start) return is_implied(cause, 0);
      traced_.add(index(cause));
      return true;
    };
    std::optional<Literal> cause;
    for (uint32_t place = latest; !cause; place = traced_.before(place)) {
      const Literal literal = trail_[place];
      if (traced_.before(place) == 0)
        cause = literal;
      else if (!board_.all_causes(literal, trail_.reason_of(literal.atom()), visit))
        break;
    }
    traced_.clear(start, latest);
    return cause;
  }

  // Whether a true literal follows from the negation of the clause. It cannot if it comes before
  // all that the clause has of its level, since it would lead back to that level's decision.
  bool is_implied(Literal literal, unsigned depth) {
    const Atom atom = literal.atom();
    if (marks_[atom]) return marks_[atom] == kImplied;
    if (level(literal) == 0) return true;
    if (index(literal) < earliest_[level(literal)] || depth == kDeepest) return false;
    const bool follows = causes_implied(literal, depth + 1);
    mark(atom, follows ? kImplied : kNotImplied);
    return follows;
  }

  bool causes_implied(Literal literal, unsigned depth) {
    return board_.all_causes(literal, trail_.reason_of(literal.atom()),
                             [&](Literal cause) { return is_implied(cause, depth); });
  }

  const Board& board_;
  const Trail& trail_;
  IndexSet traced_;
  std::vector<Mark> marks_;
  std::vector<Atom> marked_;
  std::vector<uint32_t> earliest_;  // by level: the first index on the trail that the clause has
};

}  // namespace gridrace
