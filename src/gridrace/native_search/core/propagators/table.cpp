// A table of allowed tuples. A bitset holds those that are still possible, and a choice stays while
// one of them uses it (Compact-Table: Demeulenaere and others, 2016).

#include <algorithm>

#include "propagator.hpp"

namespace gridrace {
namespace {

// For each column and choice, the tuples that have it. All the scopes of a table share them.
class Supports {
 public:
  explicit Supports(const Matrix& tuples)
      : words((tuples.rows + 63) / 64),
        used(tuples.columns),
        width_(tuples.cells.empty() ? 0 : std::ranges::max(tuples.cells) + 1),
        bits_(tuples.columns * width_ * words),
        scratch(words) {
    for (size_t row = 0; row < tuples.rows; ++row) {
      for (size_t column = 0; column < tuples.columns; ++column) {
        used[column] |= bit(tuples(row, column));
        bits_[(column * width_ + tuples(row, column)) * words + row / 64] |= bit(row % 64);
      }
    }
  }

  // The choice must be among those `used`.
  const Bits* of(size_t column, unsigned choice) const {
    return &bits_[(column * width_ + choice) * words];
  }

  const size_t words;
  std::vector<Bits> used;

 private:
  size_t width_;
  std::vector<Bits> bits_;

 public:
  std::vector<Bits> scratch;
};

class Table final : public Propagator {
 public:
  Table(Propagators& owner, std::span<const Variable> scope, std::shared_ptr<Supports> supports)
      : Propagator(owner, supports->words > 2 ? kModerate : kCheap),
        scope_(scope.begin(), scope.end()),
        supports_(std::move(supports)),
        live_(supports_->words, ~Bits{0}),
        seen_(supports_->used) {
    for (Variable variable : scope_) wake_on(variable);
    is_idempotent_ = all_distinct(scope_);
  }

  bool propagate() override {
    for (size_t column = 0; column < scope_.size(); ++column) {
      const Bits left = domain(scope_[column]) & seen_[column];
      if (left != seen_[column]) narrow(column, left);
    }
    if (std::ranges::none_of(live_, std::identity())) return fail(kNoColumn);
    for (uint32_t column = 0; column < scope_.size(); ++column) {
      Bits kept = seen_[column];
      for (Bits rest = several(kept) ? kept : 0; rest; rest &= rest - 1) {
        if (!meets(live_.data(), column, lowest(rest))) kept ^= bit(lowest(rest));
      }
      if (kept != seen_[column]) save(seen_[column]), seen_[column] = kept;
      if (!restrict(scope_[column], kept, column)) return false;
    }
    return true;
  }

  // Every tuple with the lost choice has some other choice that was lost before.
  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    std::vector<Bits>& unexplained = supports_->scratch;
    if (pruned == kNoColumn) {
      std::ranges::fill(unexplained, ~Bits{0});
    } else {
      const unsigned choice = problem_.choice_lost_by(implied);
      if (!(supports_->used[pruned] & bit(choice))) return;
      std::copy_n(supports_->of(pruned, choice), unexplained.size(), unexplained.begin());
    }
    for (const bool at_root : {true, false}) {
      for (size_t column = 0; column < scope_.size(); ++column) {
        if (column == pruned) continue;
        const Variable variable = scope_[column];
        const Bits root = root_domain(variable);
        Bits lost = supports_->used[column] & (at_root ? ~root : root & ~why.domain(variable));
        for (; lost; lost &= lost - 1) {
          if (!meets(unexplained.data(), column, lowest(lost))) continue;
          const Bits* const tuples = supports_->of(column, lowest(lost));
          for (size_t word = 0; word < unexplained.size(); ++word)
            unexplained[word] &= ~tuples[word];
          if (!at_root) why.add_losses(variable, lost & -lost);
        }
      }
    }
  }

 private:
  static constexpr uint32_t kNoColumn = ~0u;

  bool meets(const Bits* tuples, size_t column, unsigned choice) const {
    const Bits* const with_choice = supports_->of(column, choice);
    for (size_t word = 0; word < live_.size(); ++word) {
      if (tuples[word] & with_choice[word]) return true;
    }
    return false;
  }

  void narrow(size_t column, Bits left) {
    for (size_t word = 0; word < live_.size(); ++word) {
      if (!live_[word]) continue;
      Bits kept = 0;
      for (Bits rest = left; rest; rest &= rest - 1)
        kept |= supports_->of(column, lowest(rest))[word];
      if (live_[word] & ~kept) save(live_[word]), live_[word] &= kept;
    }
    save(seen_[column]), seen_[column] = left;
  }

  std::vector<Variable> scope_;
  std::shared_ptr<Supports> supports_;
  std::vector<Bits> live_;  // tuples
  std::vector<Bits> seen_;  // by column: the choices that `live_` takes to be left
};

}  // namespace

void add_table(std::span<const Variable> scope, const Matrix& tuples, Propagators& propagators) {
  propagators.add<Table>(scope, std::make_shared<Supports>(tuples));
}

void add_tables(const Constraints& constraints, Propagators& propagators) {
  for (const auto& [scopes, tuples] : constraints.table) {
    const auto supports = std::make_shared<Supports>(tuples);
    for (size_t row = 0; row < scopes.rows; ++row) propagators.add<Table>(scopes[row], supports);
  }
}

}  // namespace gridrace
