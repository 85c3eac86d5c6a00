// When plain backtracking runs beside CDCL: each conflict earns it some nodes. That gives it
// about nine tenths of the time, and leaves the rest for the odd tree that learning cuts down.
#pragma once

#include <optional>

#include "backtracking.hpp"

namespace gridrace {

class BacktrackingTurns {
 public:
  // With no plan, it is never due.
  BacktrackingTurns(const Problem& problem, const SumPlan* plan, uint64_t seed)
      : problem_(problem),
        plan_(plan && Backtracker::fits(problem, *plan) ? plan : nullptr),
        seed_(seed) {}

  void conflict() {
    if (plan_ && ++conflicts_ >= kPatience) earned_ += kNodesPerConflict;
  }
  void solution() { conflicts_ = spent_ = earned_ = 0, has_begun_ = false; }
  void path_changed() { has_begun_ = false; }

  bool applies() const { return plan_; }
  bool is_due() const { return spent_ < earned_; }
  bool has_begun() const { return has_begun_; }
  Backtracker& backtracker() { return *backtracker_; }

  void begin(auto&& domain_of) {
    if (!backtracker_) backtracker_.emplace(problem_, *plan_, seed_);
    std::vector<Bits> domains(problem_.domains.size());
    for (Variable variable = 0; variable < domains.size(); ++variable)
      domains[variable] = domain_of(variable);
    backtracker_->begin(domains);
    has_begun_ = true;
  }

  Backtracker::Stop run(std::span<const Bits> preferred) {
    const uint64_t before = backtracker_->nodes;
    const auto stop = backtracker_->run(kNodesPerRun, preferred);
    spent_ += backtracker_->nodes - before;
    return stop;
  }

 private:
  static constexpr uint64_t kPatience = 2, kNodesPerConflict = 200, kNodesPerRun = 80;

  const Problem& problem_;
  const SumPlan* plan_;
  uint64_t seed_;
  std::optional<Backtracker> backtracker_;
  bool has_begun_ = false;
  uint64_t conflicts_ = 0, earned_ = 0, spent_ = 0;  // since the last solution
};

}  // namespace gridrace
