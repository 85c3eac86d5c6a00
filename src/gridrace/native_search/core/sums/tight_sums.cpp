// Setters hide their break-in in a combination of sums and houses that leaves a few cells with an
// unusually high or low total. Innies and outies find only the very short ones.
//
// If the cells were independent but for the totals of the houses, a combination's total would be
// normally distributed. A tabu search adds and subtracts equations to maximise the square of its
// z-score over its length: how much it says, for each cell that must be filled before it says so.

#include <cmath>
#include <numeric>

#include "../../random.hpp"
#include "plan.hpp"

namespace gridrace {
namespace {

using Vector = std::vector<float>;

float dot(const Vector& one, const Vector& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0f);
}

void add_multiple(Vector& to, float factor, const Vector& from) {
  for (size_t index = 0; index < to.size(); ++index) to[index] += factor * from[index];
}

struct Equation {
  Vector weights;  // by variable
  int64_t total;
  // The weights less their projection on the houses, and how far the total lies above its mean.
  Vector residual;
  float excess;

  Equation(const Linear& sum, const Problem& problem)
      : weights(problem.domains.size()), total(sum.low), excess(total) {
    for (const auto [variable, weight] : sum.terms) {
      const Bits choices = problem.domains[variable];
      weights[variable] += weight, excess -= weight * (lowest(choices) + highest(choices)) / 2.0f;
    }
    residual = weights;
  }
};

// The squared length of a combination of vectors, kept up through their Gram matrix.
class Norm {
 public:
  Norm(const std::vector<Equation>& equations, Vector Equation::* member) {
    for (const Equation& one : equations) {
      Vector& row = gram_.emplace_back();
      for (const Equation& other : equations) row.push_back(dot(one.*member, other.*member));
    }
  }

  void clear() { value = 0, products_.assign(gram_.size(), 0); }
  float with(size_t index, int sign) const {
    return value + 2 * sign * products_[index] + gram_[index][index];
  }
  void add(size_t index, int sign) {
    value = with(index, sign);
    add_multiple(products_, sign, gram_[index]);
  }

  float value = 0;

 private:
  std::vector<Vector> gram_;
  Vector products_;  // of the combination with each vector
};

struct Combination {
  float score;
  std::vector<int8_t> factors;  // by equation
};

class TabuSearch {
 public:
  explicit TabuSearch(const std::vector<Equation>& equations)
      : equations_(equations),
        length_(equations, &Equation::weights),
        variance_(equations, &Equation::residual) {}

  void walk_from(size_t first) {
    length_.clear(), variance_.clear(), excess_ = 0;
    std::vector<int8_t> factors(equations_.size());
    free_from_.assign(equations_.size(), 0);
    Move move{0, first, equations_[first].excess < 0 ? -1 : 1};
    for (unsigned step = 0; step < kSteps && move.sign; move = best_move(++step)) {
      length_.add(move.index, move.sign), variance_.add(move.index, move.sign);
      excess_ += move.sign * equations_[move.index].excess;
      factors[move.index] += move.sign;
      free_from_[move.index] = step + kTenure + random_.below(kTenureSpread);
      if (move.score > 0 && length_.value <= kLongest) found.push_back({move.score, factors});
    }
  }

  std::vector<Combination> found;

 private:
  static constexpr unsigned kSteps = 60, kTenure = 4, kTenureSpread = 6;
  static constexpr float kLongest = 16;
  // These keep a combination that cancels altogether from scoring without bound.
  static constexpr float kLeastVariance = 0.1, kOverhead = 2;

  struct Move {
    float score;
    size_t index;
    int sign;
  };

  Move best_move(unsigned step) const {
    Move best{0, 0, 0};
    for (size_t index = 0; index < equations_.size(); ++index) {
      if (step < free_from_[index]) continue;
      for (const int sign : {1, -1}) {
        const float excess = excess_ + sign * equations_[index].excess;
        const float spread = (variance_.with(index, sign) + kLeastVariance) *
                             (length_.with(index, sign) + kOverhead);
        if (excess * std::abs(excess) > best.score * spread)
          best = {excess * excess / spread, index, sign};
      }
    }
    return best;
  }

  const std::vector<Equation>& equations_;
  Norm length_, variance_;
  float excess_ = 0;
  std::vector<unsigned> free_from_;  // by equation: the step from which it may move again
  Random random_{0};
};

// Gram-Schmidt. The houses come first.
void project_out_houses(std::vector<Equation>& equations, size_t houses) {
  constexpr float kRoundingError = 1e-3;
  for (size_t index = 0; index < houses; ++index) {
    const Equation house = equations[index];
    const float norm = dot(house.residual, house.residual);
    if (norm < kRoundingError) continue;
    for (Equation& equation : std::span(equations).subspan(index)) {
      const float factor = dot(equation.residual, house.residual) / norm;
      add_multiple(equation.residual, -factor, house.residual);
      equation.excess -= factor * house.excess;
    }
  }
}

// Combinations of such terms are exact in floats.
bool is_light(const Term& term) { return std::abs(term.weight) <= 10; }

bool are_alike(const Vector& one, const Vector& other) {
  constexpr float kLeastSquaredCosine = 0.45;
  const float product = dot(one, other);
  return product * product >= kLeastSquaredCosine * dot(one, one) * dot(other, other);
}

}  // namespace

std::vector<Linear> tight_sums(const Problem& problem, const SumPlan& plan) {
  constexpr size_t kWalks = 64, kMostSums = 4;
  std::vector<Equation> equations;
  for (size_t unit = 0; unit < problem.units.size(); ++unit) {
    if (const auto house = house_sum(problem.units[unit], problem))
      equations.emplace_back(*house, problem);
  }
  const size_t houses = equations.size();
  std::vector<Vector> known;
  for (const Linear& sum : plan.stated) {
    if (is_equation(sum) && std::ranges::all_of(sum.terms, is_light))
      known.push_back(equations.emplace_back(sum, problem).weights);
  }
  if (known.empty()) return {};
  project_out_houses(equations, houses);

  TabuSearch search(equations);
  for (size_t walk = 0; walk < kWalks; ++walk) search.walk_from(houses + walk % known.size());
  std::ranges::stable_sort(search.found, std::greater(), &Combination::score);

  for (const Linear& sum : plan.derived) known.push_back(Equation(sum, problem).weights);
  std::vector<Linear> tight;
  for (const auto& [score, factors] : search.found) {
    Vector weights(problem.domains.size());
    int64_t total = 0;
    for (size_t index = 0; index < equations.size(); ++index) {
      if (!factors[index]) continue;
      add_multiple(weights, factors[index], equations[index].weights);
      total += factors[index] * equations[index].total;
    }
    if (std::ranges::any_of(known, [&](const Vector& each) { return are_alike(each, weights); }))
      continue;
    Linear& sum = tight.emplace_back(Linear{{total, total}, {}});
    for (Variable variable = 0; variable < weights.size(); ++variable) {
      if (weights[variable]) sum.terms.push_back({variable, int64_t(weights[variable])});
    }
    known.insert(known.begin(), weights);
    if (tight.size() == kMostSums) break;
  }
  return tight;
}

}  // namespace gridrace
