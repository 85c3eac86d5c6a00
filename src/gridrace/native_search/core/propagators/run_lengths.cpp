// Runs of given lengths along a line that fits a word. A bit stands for a cell, so a run is tried
// in all its places at once. This finds just what the line's automaton would, which explains it.

#include <optional>

#include "automata.hpp"
#include "layers.hpp"

namespace gridrace {
namespace {

constexpr unsigned kDoublings = 6;
using Windows = std::array<Bits, kDoublings>;  // for widths of 1, 2, 4 and so on

// The cells from which so many in a row are among these.
Windows windows_in(Bits cells) {
  Windows windows{cells};
  for (unsigned power = 1; power < kDoublings; ++power)
    windows[power] = windows[power - 1] & windows[power - 1] >> bit(power - 1);
  return windows;
}

// The cells that windows with these starts cover.
Bits covered_by(const Windows& starts) {
  Bits cells = starts.back();
  for (unsigned power = kDoublings - 1; power--;) cells |= cells << bit(power) | starts[power];
  return cells;
}

// The places that these lead to across blank cells. A carry runs up each row of them.
Bits spread_up(Bits places, Bits blank) { return places | (((places & blank) + blank) ^ blank); }

Bits spread_down(Bits places, const Windows& blank) {
  for (unsigned power = 0; power < kDoublings; ++power)
    places |= places >> bit(power) & blank[power];
  return places;
}

// The cells that can be blank, and those that can be filled.
struct Line {
  Bits blank, filled;
};

// Every run is followed by a blank cell, so the line gets one more. A run is covered by two
// windows of the widest power of two that it holds: one at each end.
std::optional<Line> narrowed(Line line, size_t cells, std::span<const uint32_t> lengths) {
  const Bits blank = line.blank | bit(cells), end = bit(cells + 1);
  const Windows fillable = windows_in(line.filled), blanks = windows_in(blank);
  // For each run: the places that the earlier ones lead to, and those of them where it fits.
  Bits reached[Constraints::RunLengths::kMostCells + 1], starts[std::size(reached)];
  reached[0] = spread_up(1, blank);
  for (size_t run = 0; run < lengths.size(); ++run) {
    const unsigned length = lengths[run], power = highest(length);
    const Bits fits = fillable[power] & fillable[power] >> (length - bit(power)) & blank >> length;
    starts[run] = reached[run] & fits;
    reached[run + 1] = spread_up(starts[run] << (length + 1), blank);
  }
  if (!(reached[lengths.size()] & end)) return std::nullopt;

  Windows used{};
  Bits viable = spread_down(end, blanks), gaps = reached[lengths.size()] & viable >> 1;
  for (size_t run = lengths.size(); run--;) {
    const unsigned length = lengths[run], power = highest(length);
    const Bits kept = starts[run] & viable >> (length + 1);
    used[power] |= kept | kept << (length - bit(power));
    viable = spread_down(kept, blanks);
    gaps |= kept << length | (reached[run] & viable >> 1);
  }
  return Line{line.blank & gaps, covered_by(used)};
}

class RunLine final : public Propagator {
 public:
  RunLine(Propagators& owner, std::span<const Variable> cells, std::span<const uint32_t> padded)
      : Propagator(owner, kModerate),
        cells_(cells),
        lengths_(padded.begin(), std::ranges::find(padded, 0u)) {
    for (Variable cell : cells_) wake_on(cell);
    is_idempotent_ = all_distinct(cells_);
  }

  bool propagate() override {
    Line line{0, 0};
    for (size_t place = cells_.size(); place--;) {
      const Bits choices = domain(cells_[place]);
      line = {2 * line.blank + (choices & 1), 2 * line.filled + (choices >> 1)};
    }
    const std::optional<Line> left =
        lengths_.size() <= cells_.size() ? narrowed(line, cells_.size(), lengths_) : std::nullopt;
    if (!left) return fail(kNoPlace);
    for (Bits lost = (line.blank ^ left->blank) | (line.filled ^ left->filled); lost;
         lost &= lost - 1) {
      const unsigned place = lowest(lost);
      if (!imply(problem_.literal(cells_[place], left->filled >> place & 1), place)) return false;
    }
    return true;
  }

  void explain(Literal implied, uint32_t pruned, Explanation& why) override {
    if (!sweeps_)
      sweeps_ =
          std::make_unique<Sweeps<Machine>>(cells_.size(), Machine(automaton_of_runs(lengths_)));
    auto at_root = [&](Variable variable) { return root_domain(variable); };
    sweeps_->explain_loss(cells_, pruned, problem_.choice_lost_by(implied), at_root, why);
  }

 private:
  // Runs that need more states do not fit the line, and fail at the root.
  using Machine = Chain<FixedSet<1>>;

  std::span<const Variable> cells_;
  std::span<const uint32_t> lengths_;
  std::unique_ptr<Sweeps<Machine>> sweeps_;
};

}  // namespace

Regular automaton_of_runs(std::span<const uint32_t> lengths) {
  Regular regular;
  uint32_t state = 0;
  auto add_state = [&](uint32_t on_false, uint32_t on_true) {
    regular.transitions.cells.insert(regular.transitions.cells.end(), {on_false, on_true}), ++state;
  };
  for (const uint32_t length : lengths) {
    if (length == 0) break;
    add_state(state, state + 1);
    for (uint32_t cell = 1; cell < length; ++cell) add_state(Regular::kDead, state + 1);
    add_state(state + 1, Regular::kDead);
  }
  add_state(state, Regular::kDead);
  regular.transitions.rows = state, regular.transitions.columns = 2;
  regular.accepting.resize(state);
  regular.accepting.back() = regular.accepting[state - std::min(state, 2u)] = true;
  return regular;
}

void add_run_lengths(const Constraints& constraints, Propagators& propagators) {
  for (const auto& [lines, lengths] : constraints.run_lengths) {
    for (size_t line = 0; line < lines.rows; ++line)
      propagators.add<RunLine>(lines[line], lengths[line]);
  }
}

}  // namespace gridrace
