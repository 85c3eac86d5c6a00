// When to restart. A restart undoes the decisions but keeps the learned clauses and activities, so
// that an unlucky early decision cannot hold the search for long.
#pragma once

#include <algorithm>
#include <cstdint>

namespace gridrace {

class Restarts {
 public:
  void conflict() { --conflicts_left_; }
  void hasten() { conflicts_left_ = std::min(conflicts_left_, kSoon); }

  // The intervals follow the Luby sequence 1 1 2 1 1 2 4 ..., by Knuth's "reluctant doubling".
  bool due() {
    if (conflicts_left_ > 0) return false;
    conflicts_left_ = kUnit * luby_;
    if ((count_ & -count_) == luby_)
      ++count_, luby_ = 1;
    else
      luby_ *= 2;
    return true;
  }

 private:
  static constexpr int64_t kUnit = 50, kSoon = 15;

  uint64_t count_ = 1, luby_ = 1;
  int64_t conflicts_left_ = kUnit;
};

}  // namespace gridrace
