// Adaptive noise: the chance that local search takes a step that makes things worse.
//
// The best chance differs a hundredfold between boards: too low and the search stays in a local
// minimum, too high and it never reaches one. With a good chance the number of vacant groups swings
// by a few within some thousand steps. So the chance is steered towards such a swing, and the swing
// aimed at sweeps slowly through the range that suits one board or another.
#pragma once

#include <algorithm>
#include <cmath>

namespace gridrace {

class AdaptiveNoise {
 public:
  static constexpr unsigned kStepsPerReading = 4000;

  // A large board takes longer to settle.
  explicit AdaptiveNoise(size_t atoms) : period_(100 + atoms / 12.0) {}

  double chance() const { return chance_; }

  void observe(double swing) {
    const double height = 1 - std::abs(2 * phase_ - 1);
    const double wanted =
        kLeastSwing + (kMostSwing - kLeastSwing) * height * height * (3 - 2 * height);
    chance_ *= 1 + kGain * std::max(1 - swing / wanted, -4.0);
    chance_ = std::clamp(chance_, 1e-5, 0.05);
    if ((phase_ += 1 / period_) >= 1) phase_ = 0, period_ *= 1.2;
  }

 private:
  static constexpr double kLeastSwing = 1, kMostSwing = 5, kGain = 0.03;

  double chance_ = 0.005;
  double phase_ = 0, period_;  // of a sweep, in readings
};

}  // namespace gridrace
