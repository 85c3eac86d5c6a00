// Runs of given lengths along a line that fits a word. A bit stands for a cell, so a run is tried
// in all its places at once. This finds just what the line's automaton would, which explains it.

#include <optional>
#include <ranges>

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
struct Candidates {
  Bits blank, filled;
  bool operator==(const Candidates&) const = default;
};

// Every run is followed by a blank cell, so the line gets one more. A run is covered by two
// windows of the widest power of two that it holds: one at each end.
std::optional<Candidates> narrowed(Candidates line, size_t cells,
                                   std::span<const uint32_t> lengths) {
  if (lengths.size() > cells) return std::nullopt;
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
  return Candidates{line.blank & gaps, covered_by(used)};
}

// A queue of the numbers below a bound, each at most once. Adding needs no branch.
class UniqueQueue {
 public:
  explicit UniqueQueue(size_t bound) : ring_(std::bit_ceil(bound + 1)), holds_(bound) {}

  bool empty() const { return head_ == tail_; }
  uint32_t front() const { return ring_[head_ & (ring_.size() - 1)]; }
  void pop() { holds_[front()] = false, ++head_; }
  void push(uint32_t number) {
    ring_[tail_ & (ring_.size() - 1)] = number;
    tail_ += !std::exchange(holds_[number], true);
  }

 private:
  std::vector<uint32_t> ring_, holds_;
  size_t head_ = 0, tail_ = 0;
};

class RunLines final : public TrailReader {
 public:
  RunLines(Propagators& owner, std::span<const Constraints::RunLengths> constraints, size_t lines)
      : TrailReader(owner), pending_(lines) {
    lines_.reserve(lines);
    for (const auto& [cells, lengths] : constraints) {
      for (size_t row = 0; row < cells.rows; ++row) add_line(cells[row], lengths[row]);
    }
    tags_ = Lists<uint32_t>(problem_.domains.size(), [&](auto&& put) {
      for (uint32_t index = 0; index < lines_.size(); ++index) {
        for (uint32_t tag = index * kTagsPerLine; Variable cell : lines_[index].cells)
          put(cell, tag++);
      }
    });
  }

  bool catch_up() override {
    flip(trail_.since(std::exchange(read_, trail_.size())),
         [&](uint32_t index) { pending_.push(index); });
    return !pending_.empty();
  }

  void backtrack(size_t kept) override {
    if (kept < read_)
      flip(trail_.since(kept).first(std::exchange(read_, kept) - kept), [](uint32_t) {});
  }

  // One line at a time, so that the clauses come in between.
  bool propagate() override {
    const uint32_t index = pending_.front();
    Line& line = lines_[index];
    const std::optional<Candidates> left =
        narrowed(line.candidates, line.cells.size(), line.lengths);
    if (!left) return fail(index * kTagsPerLine + line.cells.size());
    for (Bits lost =
             (line.candidates.blank ^ left->blank) | (line.candidates.filled ^ left->filled);
         lost; lost &= lost - 1) {
      const unsigned place = lowest(lost);
      const unsigned choice = ~left->filled >> place & 1;
      if (!imply(~problem_.literal(line.cells[place], choice), index * kTagsPerLine + place))
        return false;
    }
    catch_up();
    pending_.pop();
    // It has lost more than that if it holds a variable twice.
    if (line.candidates != *left) pending_.push(index);
    if (trail_.level() == 0) line.at_root = line.candidates;
    return true;
  }

  void explain(Literal implied, uint32_t tag, Explanation& why) override {
    Line& line = lines_[tag / kTagsPerLine];
    if (!line.sweeps)
      line.sweeps = std::make_unique<Sweeps<Machine>>(line.cells.size(),
                                                      Machine(automaton_of_runs(line.lengths)));
    auto at_root = [&](size_t place) {
      return (line.at_root.blank >> place & 1) | (line.at_root.filled >> place & 1) << 1;
    };
    line.sweeps->explain_loss(line.cells, tag % kTagsPerLine, problem_.choice_lost_by(implied),
                              at_root, why);
  }

 private:
  // Runs that need more states do not fit the line, and fail at the root.
  using Machine = Chain<FixedSet<1>>;
  // A tag names a line and a place. The place past its end stands for the whole line.
  static constexpr uint32_t kTagsPerLine = 64;

  struct Line {
    std::span<const Variable> cells;
    std::span<const uint32_t> lengths;
    Candidates candidates, at_root;
    std::unique_ptr<Sweeps<Machine>> sweeps = nullptr;
  };

  void add_line(std::span<const Variable> cells, std::span<const uint32_t> padded) {
    Candidates candidates{0, 0};
    for (Variable cell : cells | std::views::reverse) {
      const Bits choices = problem_.domains[cell];
      candidates = {2 * candidates.blank + (choices & 1), 2 * candidates.filled + (choices >> 1)};
    }
    pending_.push(lines_.size());
    lines_.push_back(
        {cells, {padded.begin(), std::ranges::find(padded, 0u)}, candidates, candidates});
  }

  // Takes away the candidates that these literals rule out, or gives them back.
  void flip(std::span<const Literal> literals, auto&& visit_line) {
    for (Literal literal : literals) {
      const Bits lost = problem_.lost_by(literal);
      for (const uint32_t tag : tags_[problem_.variable_of[literal.atom()]]) {
        Candidates& candidates = lines_[tag / kTagsPerLine].candidates;
        candidates.blank ^= (lost & 1) << tag % kTagsPerLine;
        candidates.filled ^= (lost >> 1) << tag % kTagsPerLine;
        visit_line(tag / kTagsPerLine);
      }
    }
  }

  std::vector<Line> lines_;
  Lists<uint32_t> tags_;  // by variable
  UniqueQueue pending_;
  size_t read_ = 1;  // on the trail, whose first literal has no variable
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
  size_t lines = 0;
  for (const auto& constraint : constraints.run_lengths) lines += constraint.lines.rows;
  if (lines) propagators.add<RunLines>(constraints.run_lengths, lines);
}

}  // namespace gridrace
