// Innies and outies for counts. Rows and regions that divide the same literals between them give
// an equation for each band of rows: the regions that lie mostly inside the band differ from it
// only by the literals that stick in or out. Learning needs very long to find such equations.

#include <algorithm>

#include "../stack.hpp"
#include "propagator.hpp"

namespace gridrace {
namespace {

struct Count : Constraints::Range {
  std::span<const Fact> facts;
};

constexpr size_t kMostFamilies = 8, kMostHouses = 128;

// Exact counts, stated one after the other, that share no literal.
struct Family {
  std::span<const Count> houses;
  size_t facts = 0;
};

std::vector<Family> families_of(std::span<const Count> counts, const Problem& problem) {
  std::vector<Family> families;
  std::vector<const Count*> last_with(2 * problem.atoms());
  const Count* first = counts.data();
  size_t facts = 0;
  auto close_before = [&](const Count* end) {
    const size_t houses = end - first;
    if (houses > 1 && houses <= kMostHouses) families.push_back({{first, end}, facts});
    first = end, facts = 0;
  };
  for (const Count& count : counts) {
    if (families.size() > kMostFamilies) break;
    bool is_house = count.low == count.high && count.condition == kAlways, overlaps = false;
    for (size_t index = 0; is_house && index < count.facts.size(); ++index) {
      const Literal literal = problem.literal(count.facts[index]);
      if (!literal.atom()) continue;
      const Count* const last = std::exchange(last_with[literal.code], &count);
      is_house = last != &count, overlaps |= last && last >= first;
    }
    if (overlaps || !is_house) close_before(&count);
    if (is_house)
      facts += count.facts.size();
    else
      ++first;
  }
  close_before(counts.data() + counts.size());
  if (families.size() > kMostFamilies) families.clear();
  return families;
}

// Bands are the first so many houses of one family, and regions are the houses of another.
// Each family has `size` facts.
void derive(std::span<const Count> rows, std::span<const Count> regions, size_t size,
            const Problem& problem, Constraints::Counts& derived) {
  constexpr uint8_t kNowhere = kMostHouses;
  struct Place {
    uint8_t row = kNowhere, region = kNowhere;
  };
  std::vector<Place> places(2 * problem.atoms());
  // Settled facts have no place, so they stay in the equations of their houses.
  auto place_of = [&](Fact fact) -> Place& { return places[problem.literal(fact).code]; };
  for (size_t row = 0; row < rows.size(); ++row) {
    for (Fact fact : rows[row].facts) place_of(fact).row = row;
  }
  for (size_t region = 0; region < regions.size(); ++region) {
    for (Fact fact : regions[region].facts) place_of(fact).region = region;
  }
  places[kTrue.code] = places[kFalse.code] = {};

  size_t in_band[kMostHouses + 1] = {};
  int64_t band_total = 0;
  bool is_taken[kMostHouses + 1] = {};
  std::vector<std::pair<Fact, uint8_t>> band;  // each with its region
  band.reserve(size);
  Stack<Fact> facts(2 * size);
  for (size_t last = 0; last + 1 < rows.size(); ++last) {
    band_total += rows[last].low;
    for (Fact fact : rows[last].facts)
      ++in_band[band.emplace_back(fact, place_of(fact).region).second];
    size_t length = in_band[kNowhere], taken = 0;
    for (size_t region = 0; region < regions.size(); ++region) {
      length += std::min(in_band[region], regions[region].facts.size() - in_band[region]);
      taken += is_taken[region] = 2 * in_band[region] > regions[region].facts.size();
    }
    if (!taken || taken == regions.size() || 2 * length > 3 * rows[last].facts.size()) continue;

    // The outies less the innies are the regions less the band. An innie is counted negated.
    facts.clear();
    int64_t total = -band_total;
    for (size_t region = 0; region < regions.size(); ++region) {
      if (!is_taken[region]) continue;
      total += regions[region].low;
      if (in_band[region] == regions[region].facts.size()) continue;
      for (Fact fact : regions[region].facts) facts.push_if(place_of(fact).row > last, fact);
    }
    const size_t outies = facts.size();
    for (const auto& [fact, region] : band) facts.push_if(!is_taken[region], {fact.packed ^ 1});
    total += facts.size() - outies;
    derived.add({total, total}, {facts.begin(), facts.end()});
  }
}

}  // namespace

Constraints::Counts derived_counts(const Problem& problem, const Constraints::Counts& stated) {
  std::vector<Count> counts(stated.size());
  for (size_t row = 0; row < counts.size(); ++row)
    counts[row] = {stated.ranges[row], stated.facts[row]};
  Constraints::Counts derived;
  const std::vector<Family> families = families_of(counts, problem);
  for (auto rows = families.begin(); rows != families.end(); ++rows) {
    for (auto regions = rows + 1; regions != families.end(); ++regions) {
      if (rows->facts == regions->facts)
        derive(rows->houses, regions->houses, rows->facts, problem, derived);
    }
  }
  return derived;
}

}  // namespace gridrace
