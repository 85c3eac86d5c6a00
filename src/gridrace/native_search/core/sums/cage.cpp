// Sets up the filter of a cage, and explains what it finds.

#include <optional>

#include "../propagators/layers.hpp"
#include "../propagators/state_sets.hpp"
#include "cage_filter.hpp"

namespace gridrace {
namespace {

int total_of(Digits digits) {
  int total = 0;
  for (Bits rest = digits; rest; rest &= rest - 1) total += lowest(rest);
  return total;
}

// All combinations are listed once, by size and then by total, so those that fit lie together.
std::span<const Digits> combinations_of(size_t size, int64_t weight, int64_t low, int64_t high) {
  constexpr int kTotals = kMostCageChoices * (kMostCageChoices - 1) / 2 + 1;
  static const Lists<Digits> kAll((kMostCageChoices + 1) * kTotals, [](auto&& put) {
    for (Digits digits = 0; digits < bit(kMostCageChoices); ++digits)
      put(how_many(digits) * kTotals + total_of(digits), digits);
  });
  auto fits = [&](int total) { return low <= weight * total && weight * total <= high; };
  int least = 0, most = kTotals - 1;
  while (least <= most && !fits(least)) ++least;
  while (least <= most && !fits(most)) --most;
  if (least > most) return {};
  return {kAll[size * kTotals + least].begin(), kAll[size * kTotals + most].end()};
}

// The cage as a machine, for explanations. A state is the set of the first eight digits that are
// used, which keeps a set of states to four words. The ninth digit leaves the state as it is, and
// shows at the end in a set that is one short.
class UsedDigits {
 public:
  using States = FixedSet<4>;

  explicit UsedDigits(std::span<const Digits> combinations) {
    for (Digits digits : combinations) accepting_.insert(digits & 0xff);
  }

  States start() const { return {{1}}; }
  const States& accepting() const { return accepting_; }

  States after(size_t, const States& states, unsigned digit) const {
    const auto [lacking, shift, across] = kMoves[digit];
    States next;
    for (unsigned word = 0; word < 4; ++word)
      next.words[word] = (states.words[word ^ across] & lacking[word ^ across]) << shift;
    return next;
  }
  States before(size_t, const States& states, unsigned digit) const {
    const auto [lacking, shift, across] = kMoves[digit];
    States previous;
    for (unsigned word = 0; word < 4; ++word)
      previous.words[word] = states.words[word ^ across] >> shift & lacking[word];
    return previous;
  }

 private:
  // Adding a digit to the states that lack it moves them within their word, or to another word.
  struct Move {
    std::array<Bits, 4> lacking;
    unsigned shift, across;
  };
  static constexpr auto kMoves = [] {
    std::array<Move, kMostCageChoices> moves{};
    for (unsigned digit = 0; digit < moves.size(); ++digit) {
      const unsigned step = 1 << digit & 0xff;
      moves[digit].shift = step % 64, moves[digit].across = step / 64;
      for (unsigned state = 0; state < 256; ++state)
        moves[digit].lacking[state / 64] |= Bits{!(state & step)} << state % 64;
    }
    return moves;
  }();

  States accepting_;
};

class Cage final : public Propagator {
 public:
  Cage(Propagators& owner, const CageFilter& cage) : Propagator(owner, kModerate), cage_(cage) {
    for (Variable cell : cage_.cells) wake_on(cell);
    is_idempotent_ = true;
  }

  using Propagator::domain, Propagator::fail, Propagator::restrict;

  bool propagate() override { return cage_.filter(*this); }

  // The machine finds all that the filter does, so it rejects what that ruled out.
  void explain(Literal implied, uint32_t detail, Explanation& why) override {
    const auto& cells = cage_.cells;
    if (!sweeps_) sweeps_.emplace(cells.size(), UsedDigits(cage_.combinations));
    const Bits digit = bit(problem_.choice_lost_by(implied));
    const bool is_outside = detail >= cells.size() && detail != CageFilter::kNoDetail;
    const Bits seen = is_outside ? cage_.sights[detail - cells.size()].places : 0;
    auto supposed = [&](size_t place) { return seen & bit(place) ? ~digit : ~Bits{0}; };
    for (size_t place = 0; place < cells.size(); ++place)
      sweeps_->domains[place] =
          place == detail ? digit : why.domain(cells[place]) & supposed(place);
    auto lost = [&](size_t place) {
      return place == detail ? 0 : root_domain(cells[place]) & supposed(place);
    };
    sweeps_->explain(cells, lost, why);
  }

 private:
  const CageFilter& cage_;
  std::optional<Sweeps<UsedDigits>> sweeps_;
};

}  // namespace

CageFilter::CageFilter(const Sum& sum, const Problem& problem, const Peers& peers)
    : cells(sum.variables),
      combinations(combinations_of(cells.size(), sum.cliques[0].weight, sum.low, sum.high)),
      lanes_((combinations.size() + kLanes - 1) / kLanes) {
  for (size_t index = 0; index < combinations.size(); ++index)
    lanes_[index / kLanes][index % kLanes] = combinations[index];
  auto seeing = peers.onlookers(cells);
  std::erase_if(seeing, [&](const auto& entry) {
    return !several(entry.first) || !several(problem.domains[entry.second]);
  });
  std::ranges::sort(seeing);
  onlookers_.reserve(seeing.size());
  for (const auto& [places, variable] : seeing) {
    const uint32_t index = onlookers_.size();
    if (sights.empty() || sights.back().places != places) sights.push_back({places, index, index});
    onlookers_.push_back(variable), ++sights.back().last;
  }
}

void add_cage(const CageFilter& cage, Propagators& propagators) { propagators.add<Cage>(cage); }

}  // namespace gridrace
