// How often each variable has had a part in a failure. Recent failures show where the present
// subtree is weak, but say little about the large choices above it, so all failures count as much
// again.
#pragma once

#include <numeric>
#include <utility>
#include <vector>

#include "../model.hpp"

namespace gridrace {

class FailureWeights {
 public:
  explicit FailureWeights(const std::vector<float>& first)
      : recent_(first), lasting_(first.begin(), first.end()) {
    lasting_total_ = recent_total_ = std::accumulate(first.begin(), first.end(), 0.0f);
  }

  // A function from a variable to its weight, which is above 0.
  auto view() const {
    return [this, scale = lasting_total_ / recent_total_](Variable variable) {
      return lasting_[variable] + scale * recent_[variable];
    };
  }

  void bump(Variable variable, double amount) {
    recent_[variable] += increment_ * amount, recent_total_ += increment_ * amount;
    lasting_[variable] += amount, lasting_total_ += amount;
  }

  void decay() {
    if ((increment_ /= kDecay) < kLargestIncrement) return;
    for (float& weight : recent_) weight /= increment_;
    recent_total_ /= std::exchange(increment_, 1);
  }

 private:
  static constexpr double kDecay = 0.99, kLargestIncrement = 1e20;

  std::vector<float> recent_;
  std::vector<double> lasting_;
  double recent_total_, lasting_total_, increment_ = 1;
};

}  // namespace gridrace
