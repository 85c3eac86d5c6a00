// The model's clauses and the learned ones, each watched at two literals. The learned ones are
// reduced from time to time, which bounds the memory of a search however long it runs.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "trail.hpp"
#include "watches.hpp"

namespace gridrace {

class Clauses {
 public:
  explicit Clauses(size_t atoms) : atoms_(atoms) {}

  bool any() const { return !words_.empty(); }
  bool needs_reduction() const {
    return learned_.size() > limit_ || words_.size() - permanent_words_ > kMostWords;
  }

  // A clause of the model. All of these come before any that is learned.
  void add_permanent(std::span<const Literal> literals) {
    store(literals, kPermanent);
    permanent_words_ = words_.size();
  }

  // The first two literals are watched.
  Reason add(std::span<const Literal> literals, uint32_t lbd) {
    const uint32_t start = store(literals, learned_.size());
    learned_.push_back({start, lbd, ++now_});
    return {Reason::kClause, start};
  }

  // Visits the clauses that watch a literal which has become false. False on a conflict.
  bool falsified(Literal literal, Trail& trail) {
    // The blockers are tested first, without a branch, while the clauses are fetched.
    constexpr uint32_t kBatch = 64;
    uint32_t unblocked[kBatch];
    for (uint32_t end = watches_.size(literal); end;) {
      const Watch* const watches = watches_.begin(literal);
      uint32_t count = 0;
      for (const uint32_t start = end - std::min(end, kBatch); end > start;) {
        unblocked[count] = --end;
        count += !trail.is_true(watches[end].blocker);
      }
      for (uint32_t index : std::span(unblocked, count))
        __builtin_prefetch(&words_[watches[index].clause + kHeader]);
      for (uint32_t index : std::span(unblocked, count)) {
        if (!visit(literal, index, trail)) return false;
      }
    }
    return true;
  }

  bool all_causes(Literal implied, uint32_t start, auto&& accept) const {
    for (Literal literal : literals_at(start, words_)) {
      if (literal != implied && !accept(~literal)) return false;
    }
    return true;
  }

  void note_use(uint32_t start) {
    if (start >= permanent_words_) learned_[words_[start + kIndex].code].last_used = now_;
  }

  // While solutions flow, watching clauses costs more than the conflicts that they would save. A
  // large board keeps more, since starting again from its root is dear.
  void note_solution() { limit_ -= limit_ > kLeastLimit + atoms_ / 8; }

  // Deletes the less useful learned clauses, and strips the rest of what the root has settled.
  // Only at the root, fully propagated, where no reason is read.
  void reduce(const Trail& trail) {
    std::vector<Learned> kept = std::exchange(learned_, {});
    std::ranges::stable_sort(kept, {}, [&](const Learned& clause) { return badness(clause); });
    kept.resize(kept.size() * 2 / 5);
    const std::vector<Literal> old_words = std::exchange(words_, {});
    words_.reserve(old_words.size());

    std::vector<Literal> open;
    auto is_open = [&](uint32_t start) {
      open.clear();
      return std::ranges::none_of(literals_at(start, old_words), [&](Literal literal) {
        if (trail.is_open(literal.atom())) open.push_back(literal);
        return trail.is_true(literal);
      });
    };
    const size_t end = std::exchange(permanent_words_, 0);
    for (uint32_t start = 0; start < end; start += kHeader + old_words[start + kSize].code) {
      if (is_open(start)) add_permanent(open);
    }
    for (Learned clause : kept) {
      if (words_.size() - permanent_words_ > kMostWords / 2) break;
      if (!is_open(clause.start)) continue;
      clause.start = store(open, learned_.size());
      learned_.push_back(clause);
    }
    limit_ = std::min<size_t>(limit_ + kLimitStep, kMostClauses);
  }

  // Just after a reduction, which leaves the best first. The indices hold until the next.
  std::vector<uint32_t> best_not_vivified() {
    std::vector<uint32_t> best;
    const size_t most = std::min(kMostVivified, learned_.size() / 8);
    for (uint32_t index = 0; index < learned_.size() && best.size() < most; ++index) {
      if (!std::exchange(learned_[index].is_vivified, true)) best.push_back(index);
    }
    return best;
  }

  std::span<const Literal> learned(uint32_t index) const {
    return literals_at(learned_[index].start, words_);
  }

  // At the root. The old clause is made true, so that it lies idle until the next reduction.
  void shorten(uint32_t index, std::span<const Literal> literals) {
    Learned& clause = learned_[index];
    if (literals.size() == learned(index).size()) return;
    words_[clause.start + kHeader + 2] = kTrue;
    words_[clause.start + kLastFound].code = 2;
    clause.start = store(literals, index);
    clause.lbd = std::min<uint32_t>(clause.lbd, literals.size());
  }

 private:
  // A clause's header lies in the words before its literals, to share their cache line.
  enum : uint32_t { kIndex, kSize, kLastFound, kHeader };
  static constexpr size_t kLeastLimit = 50, kLimitStep = 150, kMostClauses = 100'000,
                          kMostWords = 8 << 20;
  static constexpr size_t kMostVivified = 120;
  static constexpr uint32_t kPermanent = ~0u;

  struct Learned {
    uint32_t start, lbd;
    uint64_t last_used;  // in conflict analysis
    bool is_vivified = false;
  };

  // A low LBD and recent use both predict further use. The top tier, with an LBD of 2, stays.
  uint64_t badness(const Learned& clause) const {
    const uint64_t lbd = clause.lbd, idle = now_ - clause.last_used;
    return lbd <= 2 ? 0 : lbd * lbd * (idle + 100);
  }

  static std::span<const Literal> literals_at(uint32_t start, const std::vector<Literal>& words) {
    return {&words[start + kHeader], words[start + kSize].code};
  }

  uint32_t store(std::span<const Literal> literals, uint32_t index) {
    if (!any()) watches_.clear(atoms_);
    const uint32_t start = words_.size();
    words_.insert(words_.end(), {{index}, {static_cast<uint32_t>(literals.size())}, {2}});
    words_.insert(words_.end(), literals.begin(), literals.end());
    watches_.push(literals[0], {literals[1], start});
    watches_.push(literals[1], {literals[0], start});
    return start;
  }

  // A watch that moves is replaced by the last of its list, so a list is visited from its end.
  bool visit(Literal literal, uint32_t index, Trail& trail) {
    Watch& watch = watches_.begin(literal)[index];
    const uint32_t start = watch.clause;
    Literal* const clause = &words_[start + kHeader];
    const Literal other = watch.blocker = {clause[0].code ^ clause[1].code ^ literal.code};
    if (trail.is_true(other)) return true;
    Literal* const spare = find_not_false(start, trail);
    if (!spare) return trail.imply(other, {Reason::kClause, start});
    if (trail.is_true(*spare)) {
      watch.blocker = *spare;
    } else {
      clause[0] = other, clause[1] = *spare, *spare = literal;
      watch = watches_.pop(literal);
      watches_.push(clause[1], {other, start});
    }
    return true;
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
  uint64_t now_ = 0;  // counts learned clauses
  std::vector<Literal> words_;
  std::vector<Learned> learned_;
  Watches watches_;
};

}  // namespace gridrace
