// A cage: different digits with a given total. Each combination of digits is tried in a vector lane
// of its own, with naked and hidden singles, and a cell keeps what some combination leaves it.
//
// A digit that every combination needs is also struck from the cells outside the cage that see all
// of its places.

#include <optional>

#include "layers.hpp"
#include "state_sets.hpp"
#include "sums.hpp"

namespace gridrace {
namespace {

using Digits = uint16_t;
using Lanes = Digits __attribute__((vector_size(16)));
constexpr size_t kLanes = sizeof(Lanes) / sizeof(Digits);

Digits union_of(Lanes lanes) {
  const auto halves = std::bit_cast<std::array<uint64_t, 2>>(lanes);
  uint64_t all = halves[0] | halves[1];
  all |= all >> 32;
  return all | all >> 16;
}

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
  Cage(Propagators& owner, std::vector<Variable> cells, std::span<const Digits> combinations,
       const Peers& peers)
      : Propagator(owner, kModerate),
        cells_(std::move(cells)),
        listed_(combinations),
        combinations_((combinations.size() + kLanes - 1) / kLanes) {
    for (size_t index = 0; index < combinations.size(); ++index)
      combinations_[index / kLanes][index % kLanes] = combinations[index];
    is_idempotent_ = true;
    static thread_local std::vector<Onlooker> seen;
    seen.clear();
    for (size_t place = 0; place < cells_.size(); ++place) {
      wake_on(cells_[place]);
      peers.for_each(cells_[place], [&](Variable peer) {
        if (!several(domain(peer)) || std::ranges::count(cells_, peer)) return;
        auto known = std::ranges::find(seen, peer, &Onlooker::variable);
        if (known == seen.end())
          seen.push_back({peer, uint32_t(bit(place))});
        else
          known->sees |= bit(place);
      });
    }
    // A digit with one place is placed there, and needs nothing more.
    std::erase_if(seen, [](const Onlooker& onlooker) { return !several(onlooker.sees); });
    onlookers_ = seen;
  }

  bool propagate() override {
    const size_t size = cells_.size();
    Lanes kept[kMostCageChoices] = {}, left[kMostCageChoices], spared = {};
    for (const Lanes combination : combinations_) {
      for (size_t place = 0; place < size; ++place)
        left[place] = combination & Digits(domain(cells_[place]));
      const Lanes alive = narrow(combination, {left, size});
      for (size_t place = 0; place < size; ++place) kept[place] |= left[place] & alive;
      spared |= ~combination & alive;
    }
    Digits domains[kMostCageChoices], once = 0, twice = 0;
    for (uint32_t place = 0; place < size; ++place) {
      const Digits digits = domains[place] = union_of(kept[place]);
      if (!digits) return fail(kNoPlace);
      if (!restrict(cells_[place], digits, place)) return false;
      twice |= once & digits, once |= digits;
    }
    for (Bits needed = twice & ~union_of(spared); needed; needed &= needed - 1) {
      if (!strike_from_onlookers(lowest(needed), {domains, size})) return false;
    }
    return true;
  }

  // The machine finds all that the lanes do, so it rejects what they ruled out.
  void explain(Literal implied, uint32_t detail, Explanation& why) override {
    if (!sweeps_) sweeps_.emplace(cells_.size(), UsedDigits(listed_));
    const Bits digit = bit(problem_.choice_lost_by(implied));
    const bool is_outside = detail >= cells_.size() && detail != kNoPlace;
    const Bits seen = is_outside ? onlookers_[detail - cells_.size()].sees : 0;
    auto supposed = [&](size_t place) { return seen & bit(place) ? ~digit : ~Bits{0}; };
    for (size_t place = 0; place < cells_.size(); ++place)
      sweeps_->domains[place] =
          place == detail ? digit : why.domain(cells_[place]) & supposed(place);
    auto lost = [&](size_t place) {
      return place == detail ? 0 : root_domain(cells_[place]) & supposed(place);
    };
    sweeps_->explain(cells_, lost, why);
  }

 private:
  static constexpr uint32_t kNoPlace = ~0u;

  struct Onlooker {
    Variable variable;
    uint32_t sees;  // places of the cage
  };

  // Returns all ones in the lanes whose combination may still fit. The last round only checks, so
  // cells that are left with one digit each are a real arrangement.
  static Lanes narrow(Lanes combination, std::span<Lanes> cells) {
    auto is_single = [](Lanes digits) { return Lanes((digits & (digits - 1)) == 0); };
    constexpr int kRounds = 2;
    for (int round = 0;; ++round) {
      Lanes once = {}, twice = {}, placed = {}, clashes = {};
      for (const Lanes digits : cells) {
        const Lanes single = digits & is_single(digits);
        clashes |= (placed & single) | Lanes(digits == 0);
        placed |= single, twice |= once & digits, once |= digits;
      }
      if (round == kRounds) return Lanes((clashes | (once ^ combination)) == 0);
      for (Lanes& digits : cells) {
        digits &= ~placed | is_single(digits);
        const Lanes hidden = digits & ~twice;
        digits = (hidden & is_single(hidden)) | (digits & Lanes(hidden == 0));
      }
    }
  }

  bool strike_from_onlookers(unsigned digit, std::span<const Digits> domains) {
    uint32_t places = 0;
    for (size_t place = 0; place < domains.size(); ++place)
      places |= (domains[place] >> digit & 1) << place;
    for (uint32_t index = 0; index < onlookers_.size(); ++index) {
      const auto [variable, sees] = onlookers_[index];
      if (!(places & ~sees) && !restrict(variable, ~bit(digit), cells_.size() + index))
        return false;
    }
    return true;
  }

  std::vector<Variable> cells_;
  std::span<const Digits> listed_;
  std::vector<Lanes> combinations_;  // padded with empty ones, which never fit
  std::vector<Onlooker> onlookers_;
  std::optional<Sweeps<UsedDigits>> sweeps_;  // most cages never have to explain
};

}  // namespace

void add_cage(const Clique& clique, int64_t low, int64_t high, const Peers& peers,
              Propagators& propagators) {
  const auto combinations = combinations_of(clique.variables.size(), clique.weight, low, high);
  propagators.add<Cage>(clique.variables, combinations, peers);
}

}  // namespace gridrace
