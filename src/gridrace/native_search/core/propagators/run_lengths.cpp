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

// A tag names a line and a place. The place past its end stands for the whole line.
constexpr uint32_t kTagsPerLine = 64;

struct Line {
  std::span<const Variable> cells;
  std::span<const uint32_t> lengths;
  Candidates candidates;
};

std::vector<Line> lines_of(const Constraints& constraints, std::span<const Bits> domains) {
  std::vector<Line> lines;
  for (const auto& [cells, lengths] : constraints.run_lengths) {
    lines.reserve(lines.size() + cells.rows);
    for (size_t row = 0; row < cells.rows; ++row) {
      Bits blank = 0, filled = 0;
      for (Variable cell : cells[row] | std::views::reverse)
        blank = 2 * blank + (domains[cell] & 1), filled = 2 * filled + (domains[cell] >> 1);
      const auto padded = lengths[row];
      lines.push_back(
          {cells[row], {padded.begin(), std::ranges::find(padded, 0u)}, {blank, filled}});
    }
  }
  return lines;
}

// Lines that cross, and the queue of those that have lost candidates. All begin in the queue.
class Lines {
 public:
  Lines(std::vector<Line> lines, size_t variables)
      : lines_(std::move(lines)), pending_(lines_.size()), tags_(variables, [&](auto&& put) {
          for (uint32_t index = 0; index < lines_.size(); ++index) {
            for (uint32_t tag = index * kTagsPerLine; Variable cell : lines_[index].cells)
              put(cell, tag++);
          }
        }) {
    for (uint32_t index = 0; index < lines_.size(); ++index) pending_.push(index);
  }

  size_t size() const { return lines_.size(); }
  const Line& operator[](size_t index) const { return lines_[index]; }
  bool any_pending() const { return !pending_.empty(); }
  uint32_t next() const { return pending_.front(); }

  void remove(Variable cell, Bits choices) {
    for (const uint32_t tag : tags_[cell]) flip(tag, choices), pending_.push(tag / kTagsPerLine);
  }
  void restore(Variable cell, Bits choices) {
    for (const uint32_t tag : tags_[cell]) flip(tag, choices);
  }

  // Tells `rule_out` each place and choice that the next line loses, which must lead to `remove`.
  // False if the runs do not fit.
  bool narrow_next(auto&& rule_out) {
    const uint32_t index = next();
    const auto& [cells, lengths, candidates] = lines_[index];
    const std::optional<Candidates> left = narrowed(candidates, cells.size(), lengths);
    if (!left) return false;
    for (Bits lost = (candidates.blank ^ left->blank) | (candidates.filled ^ left->filled); lost;
         lost &= lost - 1)
      rule_out(lowest(lost), ~left->filled >> lowest(lost) & 1);
    pending_.pop();
    // It has lost something else if it holds a variable twice.
    if (candidates != *left) pending_.push(index);
    return true;
  }

 private:
  void flip(uint32_t tag, Bits choices) {
    Candidates& candidates = lines_[tag / kTagsPerLine].candidates;
    candidates.blank ^= (choices & 1) << tag % kTagsPerLine;
    candidates.filled ^= (choices >> 1) << tag % kTagsPerLine;
  }

  std::vector<Line> lines_;
  UniqueQueue pending_;
  Lists<uint32_t> tags_;  // by variable
};

class RunLines final : public TrailReader {
 public:
  RunLines(Propagators& owner, std::vector<Line> lines)
      : TrailReader(owner), lines_(std::move(lines), problem_.domains.size()) {
    for (size_t index = 0; index < lines_.size(); ++index)
      explainers_.push_back({lines_[index].candidates});
  }

  bool catch_up() override {
    for (Literal literal : trail_.since(std::exchange(read_, trail_.size())))
      lines_.remove(problem_.variable_of[literal.atom()], problem_.lost_by(literal));
    return lines_.any_pending();
  }

  void backtrack(size_t kept) override {
    if (kept >= read_) return;
    for (Literal literal : trail_.since(kept).first(std::exchange(read_, kept) - kept))
      lines_.restore(problem_.variable_of[literal.atom()], problem_.lost_by(literal));
  }

  // One line at a time, so that the clauses come in between.
  bool propagate() override {
    const uint32_t index = lines_.next(), first_tag = index * kTagsPerLine;
    const Line& line = lines_[index];
    bool consistent = true;
    const bool fits = lines_.narrow_next([&](unsigned place, unsigned choice) {
      const Literal loss = ~problem_.literal(line.cells[place], choice);
      consistent = consistent && imply(loss, first_tag + place);
      catch_up();
    });
    if (!fits) return fail(first_tag + line.cells.size());
    if (trail_.level() == 0) explainers_[index].at_root = line.candidates;
    return consistent;
  }

  void explain(Literal implied, uint32_t tag, Explanation& why) override {
    const Line& line = lines_[tag / kTagsPerLine];
    auto& [root, sweeps] = explainers_[tag / kTagsPerLine];
    if (!sweeps)
      sweeps = std::make_unique<Sweeps<Machine>>(line.cells.size(),
                                                 Machine(automaton_of_runs(line.lengths)));
    auto at_root = [root = root](size_t place) {
      return (root.blank >> place & 1) | (root.filled >> place & 1) << 1;
    };
    sweeps->explain_loss(line.cells, tag % kTagsPerLine, problem_.choice_lost_by(implied), at_root,
                         why);
  }

 private:
  // Runs that need more states do not fit the line, and fail at the root.
  using Machine = Chain<FixedSet<1>>;

  struct Explainer {
    Candidates at_root;
    std::unique_ptr<Sweeps<Machine>> sweeps = nullptr;
  };

  Lines lines_;
  std::vector<Explainer> explainers_;  // by line
  size_t read_ = 1;                    // on the trail, whose first literal has no variable
};

}  // namespace

bool narrow_by_runs(const Constraints& constraints, std::vector<Bits>& domains) {
  if (constraints.run_lengths.empty()) return true;
  for (Lines lines(lines_of(constraints, domains), domains.size()); lines.any_pending();) {
    const auto cells = lines[lines.next()].cells;
    auto rule_out = [&](unsigned place, unsigned choice) {
      const Bits lost = domains[cells[place]] & bit(choice);
      domains[cells[place]] ^= lost;
      lines.remove(cells[place], lost);
    };
    if (!lines.narrow_next(rule_out)) return false;
  }
  return true;
}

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
  if (propagators.problem.atoms() == 1) return;
  std::vector<Line> lines = lines_of(constraints, propagators.problem.domains);
  // `narrow_by_runs` has checked the lines that are settled.
  std::erase_if(lines,
                [](const Line& line) { return !(line.candidates.blank & line.candidates.filled); });
  if (!lines.empty()) propagators.add<RunLines>(std::move(lines));
}

}  // namespace gridrace
