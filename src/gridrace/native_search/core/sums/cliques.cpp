// Covers the terms of a sum with cliques. A clique of k terms tightens the bounds by about k
// squared, so the best cover has the largest sum of squared sizes. Greedy covers come close.

#include <bitset>
#include <numeric>

#include "../../random.hpp"
#include "sums.hpp"

namespace gridrace {
namespace {

using Terms = std::bitset<kMostCliqueTerms>;
using Clique = std::vector<uint8_t>;  // places among the terms

class Covers {
 public:
  Covers(std::span<const Term> terms, const Peers& peers)
      : fellows_(terms.size()), order_(terms.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    for (size_t one = 0; one < terms.size(); ++one) {
      for (size_t other = 0; other < one; ++other) {
        fellows_[one][other] = fellows_[other][one] =
            terms[one].weight == terms[other].weight &&
            peers.differ(terms[one].variable, terms[other].variable);
      }
    }
  }

  // A long sum has many covers, so it is tried in several orders.
  std::vector<Clique> best() {
    constexpr size_t kShort = 9, kOrders = 24;
    std::vector<Clique> best = greedy();
    Random random(0);
    for (size_t attempt = 1; order_.size() > kShort && attempt < kOrders; ++attempt) {
      for (size_t place = 1; place < order_.size(); ++place)
        std::swap(order_[place], order_[random.below(place + 1)]);
      if (auto cover = greedy(); score(cover) > score(best)) best = std::move(cover);
    }
    return best;
  }

 private:
  static size_t score(const std::vector<Clique>& cover) {
    size_t total = 0;
    for (const Clique& clique : cover) total += clique.size() * clique.size();
    return total;
  }

  // The largest clique that grows from any one term, and so on with the rest.
  std::vector<Clique> greedy() const {
    std::vector<Clique> cover;
    Terms left;
    for (Clique rest = order_, grown; !rest.empty();) {
      left.reset();
      for (uint8_t place : rest) left[place] = true;
      Clique largest;
      for (uint8_t seed : rest) {
        Terms fitting = left & fellows_[seed];
        if (fitting.count() < largest.size()) continue;
        grown.assign(1, seed);
        for (uint8_t place : rest) {
          if (fitting[place]) grown.push_back(place), fitting &= fellows_[place];
        }
        if (grown.size() > largest.size()) largest = grown;
      }
      for (uint8_t place : largest) std::erase(rest, place);
      cover.push_back(std::move(largest));
    }
    return cover;
  }

  std::vector<Terms> fellows_;
  Clique order_;
};

}  // namespace

Sum in_cliques(const Linear& linear, const Problem& problem, const Peers& peers) {
  const std::span<const Term> terms = linear.terms;
  Sum sum{linear, {}, {}};
  sum.variables.reserve(terms.size());
  auto begin_clique = [&](int64_t weight, uint32_t size) {
    const uint32_t first = sum.variables.size();
    sum.cliques.push_back({weight, first, first + size});
  };
  if (problem.units.size() == 0 || terms.size() > kMostCliqueTerms ||
      choices_of(terms, problem) >> kMostCliqueChoices) {
    for (const auto [variable, weight] : terms)
      begin_clique(weight, 1), sum.variables.push_back(variable);
    return sum;
  }
  for (const Clique& clique : Covers(terms, peers).best()) {
    // More terms than choices cannot all differ, and their ranks would not fit a word.
    for (size_t index = 0; index < clique.size(); ++index) {
      if (index % kMostCliqueChoices == 0)
        begin_clique(terms[clique[0]].weight,
                     std::min<size_t>(kMostCliqueChoices, clique.size() - index));
      sum.variables.push_back(terms[clique[index]].variable);
    }
  }
  return sum;
}

}  // namespace gridrace
