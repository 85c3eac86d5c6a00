// The model's clauses and the learned ones, each watched at two literals. The learned ones have a
// fixed ceiling, which is what bounds the memory of a search however long it runs.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "trail.hpp"

namespace gridrace {

class Clauses {
 public:
  explicit Clauses(size_t atoms) : atoms_(atoms) {}

  bool any() const { return !words_.empty(); }
  bool needs_reduction() const {
    return clauses_.size() > limit_ || words_.size() - permanent_words_ > kMostWords;
  }

  // A clause of the model. All of these come before any that is learned.
  void add_permanent(std::span<const Literal> literals) {
    store(literals, kPermanent);
    permanent_words_ = words_.size();
  }

  // The lower a clause's LBD, the more useful it tends to be. The first two literals are watched.
  Reason add(std::span<const Literal> literals, uint32_t lbd) {
    const uint32_t start = store(literals, clauses_.size());
    clauses_.push_back({start, lbd, age_});
    return {Reason::kClause, start};
  }

  bool falsified(Literal literal, Trail& trail) {
    std::vector<Watch>& watches = watches_[literal.code];
    auto kept = watches.begin();
    for (auto next = kept, end = watches.end(); next != end;) {
      const Watch watch = *kept++ = *next++;
      if (trail.is_true(watch.blocker)) continue;
      Literal* const clause = &words_[watch.start + kHeader];
      const Literal other = {clause[0].code ^ clause[1].code ^ literal.code};
      kept[-1].blocker = other;
      if (trail.is_true(other)) continue;
      if (Literal* const spare = find_not_false(watch.start, trail)) {
        if (trail.is_true(*spare)) {
          kept[-1].blocker = *spare;
          continue;
        }
        clause[0] = other, clause[1] = *spare, *spare = literal;
        watches_[clause[1].code].push_back({other, watch.start});
        --kept;
      } else if (!trail.imply(other, {Reason::kClause, watch.start})) {
        watches.erase(kept, next);
        return false;
      }
    }
    watches.erase(kept, watches.end());
    return true;
  }

  bool all_causes(Literal implied, uint32_t start, auto&& accept) const {
    for (Literal literal : literals_at(start)) {
      if (literal != implied && !accept(~literal)) return false;
    }
    return true;
  }

  void note_use(uint32_t start) {
    if (start >= permanent_words_) clauses_[words_[start + kIndex].code].last_used = age_;
  }

  // While solutions flow, watching clauses costs more than the conflicts that they would save. A
  // large board keeps more, since starting again from its root is dear.
  void note_solution() { limit_ -= limit_ > kLeastLimit + atoms_ / 8; }

  // Deletes the less useful half. Only at the root, fully propagated, where no reason is read.
  void reduce(const Trail& trail) {
    std::vector<Clause> old = std::move(clauses_);
    std::ranges::stable_sort(old, {}, [&](const Clause& clause) {
      const bool top_tier = clause.lbd <= 2 || (clause.lbd <= 6 && clause.last_used == age_);
      return std::tuple(!top_tier, clause.lbd, literals_at(clause.start).size());
    });
    old.resize(old.size() / 2);
    const std::vector<Literal> old_words = std::move(words_);
    words_.clear(), clauses_.clear();
    for (auto& watches : watches_) watches = {};
    ++age_;

    std::vector<Literal> open;
    auto is_open = [&](uint32_t start) {
      const std::span literals(&old_words[start + kHeader], old_words[start + kSize].code);
      open.clear();
      return std::ranges::none_of(literals, [&](Literal literal) {
        if (trail.is_open(literal.atom())) open.push_back(literal);
        return trail.is_true(literal);
      });
    };
    const size_t end = std::exchange(permanent_words_, 0);
    for (uint32_t start = 0; start < end; start += kHeader + old_words[start + kSize].code) {
      if (is_open(start)) add_permanent(open);
    }
    for (const Clause& clause : old) {
      if (words_.size() - permanent_words_ > kMostWords / 2) break;
      if (!is_open(clause.start)) continue;
      add(open, clause.lbd);
      clauses_.back().last_used = clause.last_used;
    }
    limit_ = std::min<size_t>(limit_ + kLimitStep, kMostClauses);
  }

 private:
  // A clause's header lies in the words before its literals, to share their cache line.
  enum : uint32_t { kIndex, kSize, kLastFound, kHeader };
  static constexpr size_t kLeastLimit = 50, kLimitStep = 300, kMostClauses = 100'000,
                          kMostWords = 8 << 20;

  struct Watch {
    Literal blocker;  // a literal of the clause: while it is true, there is no need to look
    uint32_t start;
  };
  struct Clause {
    uint32_t start, lbd, last_used;
  };

  static constexpr uint32_t kPermanent = ~0u;

  uint32_t store(std::span<const Literal> literals, uint32_t index) {
    watches_.resize(2 * atoms_);
    const uint32_t start = words_.size();
    words_.insert(words_.end(), {{index}, {static_cast<uint32_t>(literals.size())}, {2}});
    words_.insert(words_.end(), literals.begin(), literals.end());
    watches_[literals[0].code].push_back({literals[1], start});
    watches_[literals[1].code].push_back({literals[0], start});
    return start;
  }

  std::span<const Literal> literals_at(uint32_t start) const {
    return {&words_[start + kHeader], words_[start + kSize].code};
  }

  // Resumes where the last look ended, which keeps long clauses from costing quadratic time.
  Literal* find_not_false(uint32_t start, const Trail& trail) {
    Literal* const clause = &words_[start + kHeader];
    const uint32_t size = words_[start + kSize].code;
    uint32_t& last = words_[start + kLastFound].code;
    for (uint32_t index = last; index < size; ++index) {
      if (!trail.is_false(clause[index])) return &clause[last = index];
    }
    for (uint32_t index = 2; index < last; ++index) {
      if (!trail.is_false(clause[index])) return &clause[last = index];
    }
    return nullptr;
  }

  size_t atoms_;
  size_t limit_ = 2000, permanent_words_ = 0;
  uint32_t age_ = 0;
  std::vector<Literal> words_;
  std::vector<Clause> clauses_;
  std::vector<std::vector<Watch>> watches_;
};

}  // namespace gridrace
