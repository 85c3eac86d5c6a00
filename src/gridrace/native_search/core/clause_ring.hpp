// The learned clauses that the threads of one process share. Each reader keeps its own place in the
// ring, and one that falls a whole turn behind misses the oldest.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>
#include <vector>

#include "model.hpp"

namespace gridrace {

class ClauseRing {
 public:
  class Reader {
    friend ClauseRing;
    uint64_t next_ = 0;
  };

  // Skips what was written lately, so that no clause circles between threads or ranks.
  void write(const Reader& author, std::vector<Facts> clauses) {
    if (clauses.empty()) return;
    const std::lock_guard lock(mutex_);
    recent_.resize(kCapacity);
    for (Facts& clause : clauses) {
      const uint64_t hash = hash_of(clause);
      if (std::exchange(recent_[hash % kCapacity], hash) == hash) continue;
      if (entries_.size() < kCapacity) entries_.emplace_back();
      entries_[written_++ % kCapacity] = {&author, std::move(clause)};
    }
  }

  // Visits the clauses of other authors that this reader has not seen.
  void read(Reader& reader, auto&& visit) {
    if (reader.next_ == written_.load(std::memory_order_relaxed)) return;
    const std::lock_guard lock(mutex_);
    uint64_t& next = reader.next_;
    for (next = std::max<uint64_t>(next, written_ - entries_.size()); next < written_; ++next) {
      const Entry& entry = entries_[next % kCapacity];
      if (entry.author != &reader) visit(entry.clause);
    }
  }

 private:
  static constexpr size_t kCapacity = 1 << 14;

  struct Entry {
    const Reader* author;
    Facts clause;
  };

  // A sum, so that the order of the literals makes no difference.
  static uint64_t hash_of(const Facts& clause) {
    uint64_t hash = 1;
    for (Fact fact : clause) {
      const uint64_t mixed = (fact.packed + uint64_t{1}) * 0x9e3779b97f4a7c15;
      hash += (mixed ^ mixed >> 32) * 0xbf58476d1ce4e5b9 >> 1;
    }
    return hash;
  }

  std::mutex mutex_;
  std::vector<Entry> entries_;
  std::vector<uint64_t> recent_;
  std::atomic<uint64_t> written_ = 0;
};

}  // namespace gridrace
