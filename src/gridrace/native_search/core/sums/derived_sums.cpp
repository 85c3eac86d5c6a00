// Innies and outies. A house has a known total, and so has a region of disjoint houses. Subtracting
// the sums that lie mostly inside a region leaves an equation on the cells that stick in or out.
// The short ones are worth a propagator.

#include <set>

#include "sums.hpp"

namespace gridrace {
namespace {

using House = Linear;
using Family = std::vector<House>;  // at most 64 disjoint houses, such as the rows

std::vector<Family> families_of(const Problem& problem) {
  std::vector<Family> families;
  std::vector<Bits> families_with(problem.domains.size());
  for (size_t unit = 0; unit < problem.units.size(); ++unit) {
    std::optional<House> house = house_sum(problem.units[unit], problem);
    Bits barred = 0;
    for (Variable variable : problem.units[unit]) barred |= families_with[variable];
    if (!house || !~barred) continue;
    const size_t family = lowest(~barred);
    if (family == families.size()) families.emplace_back();
    if (families[family].size() == 64) continue;
    families[family].push_back(std::move(*house));
    for (Variable variable : problem.units[unit]) families_with[variable] |= bit(family);
  }
  return families;
}

class Deriver {
 public:
  Deriver(const Problem& problem, std::span<const Linear> sums) : weights_(problem.domains.size()) {
    for (const Linear& sum : sums) {
      if (!is_equation(sum)) continue;
      is_new(sum);
      for (const int sign : {1, -1}) {
        if (std::ranges::count(sum.terms, sign, &Term::weight) * 2 > std::ssize(sum.terms))
          parts_.push_back({&sum, sign});
      }
    }
  }

  bool has_parts() const { return !parts_.empty(); }

  // A beam search: regions grow a house at a time, and those with the shortest equations go on.
  void explore(const Family& family) {
    const std::vector<Overlaps> overlaps = overlaps_with(family);
    std::vector<Region> beam{{0, 0, 0, Overlaps(parts_.size())}}, grown;
    for (size_t size = 1; size <= family.size(); ++size, beam.swap(grown)) {
      grown.clear();
      for (const Region& region : beam) {
        for (size_t house = 0; house < family.size(); ++house) {
          const Bits houses = region.houses | bit(house);
          if (houses == region.houses || std::ranges::count(grown, houses, &Region::houses))
            continue;
          if (size > 1 && !is_linked(region.overlaps, overlaps[house])) continue;
          grown.push_back(joined(region, houses, family[house], overlaps[house]));
        }
      }
      std::ranges::stable_sort(grown, {}, &Region::length);
      if (size > 1 && grown.size() > kBeamWidth) grown.resize(kBeamWidth);
      for (const Region& region : grown) {
        const bool is_short = region.length <= int(kLongest);
        if (is_short) derive(family, region, kMostly, kLongest);
        // What is left of a single house is a cage, which is cheap at any length.
        if (is_short || size == 1)
          derive(family, region, kWholly, size == 1 ? kMostCageChoices : kLongest);
      }
    }
  }

  std::vector<Linear> derived;

 private:
  // A sum that may be subtracted, after it is multiplied by the sign.
  struct Part {
    const Linear* sum;
    int sign;
  };
  using Overlaps = std::vector<int16_t>;  // by part: how many of its terms would cancel
  struct Region {
    Bits houses;
    int cells, length;  // the length of its equation, if no two parts overlap
    Overlaps overlaps;
  };
  enum Inside { kWholly, kMostly };
  static constexpr size_t kBeamWidth = 12, kLongest = 5;

  std::vector<Overlaps> overlaps_with(const Family& family) {
    std::vector<Overlaps> overlaps(family.size(), Overlaps(parts_.size()));
    std::vector<int> house_of(weights_.size(), -1);
    for (size_t house = 0; house < family.size(); ++house) {
      for (const Term& term : family[house].terms) house_of[term.variable] = house;
    }
    for (size_t part = 0; part < parts_.size(); ++part) {
      for (const auto [variable, weight] : parts_[part].sum->terms) {
        if (house_of[variable] >= 0)
          overlaps[house_of[variable]][part] += weight == parts_[part].sign;
      }
    }
    return overlaps;
  }

  static bool is_linked(const Overlaps& one, const Overlaps& other) {
    int links = 0;
    for (size_t part = 0; part < one.size(); ++part) links |= one[part] * other[part];
    return links;
  }

  Region joined(Region region, Bits houses, const House& house, const Overlaps& overlaps) const {
    region.houses = houses;
    region.length = region.cells += house.terms.size();
    for (size_t part = 0; part < parts_.size(); ++part) {
      region.overlaps[part] += overlaps[part];
      region.length += std::min(0, int(parts_[part].sum->terms.size()) - 2 * region.overlaps[part]);
    }
    return region;
  }

  void derive(const Family& family, const Region& region, Inside inside, size_t longest) {
    std::vector<Variable> touched;
    int64_t total = 0;
    for (Bits rest = region.houses; rest; rest &= rest - 1) {
      const House& house = family[lowest(rest)];
      total += house.low;
      for (const auto [variable, weight] : house.terms)
        weights_[variable] = weight, touched.push_back(variable);
    }
    bool subtracted = false;
    for (size_t part = 0; part < parts_.size(); ++part) {
      if (!region.overlaps[part]) continue;
      const auto [sum, sign] = parts_[part];
      const size_t cancelled = std::ranges::count_if(sum->terms, [&](const Term& term) {
        return weights_[term.variable] == sign * term.weight;
      });
      const size_t size = sum->terms.size();
      if (cancelled < (inside == kWholly ? size : size / 2 + 1)) continue;
      subtracted = true;
      total -= sign * sum->low;
      for (const auto [variable, weight] : sum->terms) {
        if (!weights_[variable]) touched.push_back(variable);
        weights_[variable] -= sign * weight;
      }
    }
    Linear sum{{total, total}, {}};
    for (Variable variable : touched) {
      if (weights_[variable]) sum.terms.push_back({variable, std::exchange(weights_[variable], 0)});
    }
    std::ranges::sort(sum.terms, {}, &Term::variable);
    const bool says_nothing = !subtracted || (sum.terms.empty() && total == 0);
    if (!says_nothing && sum.terms.size() <= longest && is_new(sum))
      derived.push_back(std::move(sum));
  }

  bool is_new(const Linear& sum) {
    const int sign = sum.terms.empty() || sum.terms[0].weight > 0 ? 1 : -1;
    std::vector<int64_t> key{sign * sum.low};
    for (const auto [variable, weight] : sum.terms)
      key.insert(key.end(), {variable, sign * weight});
    return known_.insert(std::move(key)).second;
  }

  std::vector<Part> parts_;
  std::vector<int64_t> weights_;  // by variable; all 0 between calls of `derive`
  std::set<std::vector<int64_t>> known_;
};

}  // namespace

std::vector<Linear> derived_sums(const Problem& problem, std::span<const Linear> sums) {
  const std::vector<Family> families = families_of(problem);
  if (families.empty()) return {};
  // Between rows and columns alone, sums that miss many cells seldom leave a short equation.
  size_t terms = 0;
  for (const Linear& sum : sums) terms += sum.terms.size();
  if (families.size() < 3 && 3 * terms < 2 * problem.domains.size()) return {};
  Deriver deriver(problem, sums);
  if (deriver.has_parts()) {
    for (const Family& family : families) deriver.explore(family);
  }
  return std::move(deriver.derived);
}

}  // namespace gridrace
