// The nodes that are on are connected.
//
// Near each change, an area with one exit left must take it. That is cheap and finds most of what
// there is to find. A depth-first search of the whole graph finds all cut vertices and unreachable
// nodes (Hopcroft and Tarjan, 1973), but on a large graph it runs only now and then, so that its
// cost stays in proportion to the changes. Either way, the explanation is a cut: a node on each
// side, and the nodes that are off around the smaller side.

#include "graph.hpp"

namespace gridrace {
namespace {

class Connected final : public GraphPropagator {
 public:
  Connected(Propagators& owner, const Constraints::Graph& graph)
      : GraphPropagator(owner, kDear, graph),
        seen_(graph.nodes),
        flooded_(graph.nodes),
        visits_(graph.nodes),
        credit_(graph.nodes) {}

  bool propagate() override {
    const size_t before = trail_.size();
    flooded_.clear();
    while (const auto change = next_change()) {
      credit_ += kCreditPerChange;
      if (change->is_on && !check_exits(change->item)) return false;
      if (change->is_on) continue;
      for (const Arc arc : arcs_[change->item]) {
        if (is_on(arc.to) && !check_exits(arc.to)) return false;
      }
    }
    if (trail_.size() > before || on_.empty()) return true;
    credit_ += kCreditPerRun;
    if (credit_ < visits_.size() && !all_decided()) return true;
    const bool consistent = find_cuts();
    credit_ = (trail_.size() - before + !consistent) * kCreditPerFind;
    return consistent;
  }

  void explain(Literal implied, uint32_t detail, Explanation& why) override {
    const Node start = detail / 2;
    Literal inside = literals_[start];
    seen_.clear(), seen_.add(start);
    area_.assign(1, start);
    for (size_t next = 0; next < area_.size(); ++next) {
      for (const Arc arc : arcs_[area_[next]]) {
        const Literal literal = literals_[arc.to];
        if (!seen_.add(arc.to) || literal == implied) continue;
        if (why.held(~literal)) {
          why.add(~literal);
          continue;
        }
        area_.push_back(arc.to);
        if (why.held(literal) && trail_.index_of(literal.atom()) < trail_.index_of(inside.atom()))
          inside = literal;
      }
    }
    if (detail % 2 == kCutVertex) why.add(inside);
    why.add(literals_[*first_unseen()]);
  }

 private:
  enum Rule : uint32_t { kUnreachable, kCutVertex };
  static constexpr size_t kCreditPerChange = 4, kCreditPerRun = 32, kCreditPerFind = 1024;
  static constexpr size_t kLargestLocalArea = 64;

  struct Visit {
    uint32_t order, lowest, next_arc;
    Node parent, witness;  // the witness is a node of the subtree that is on
  };
  struct Cut {
    Node vertex, start;
  };
  static constexpr Node kNone = ~Node{0};

  // `start` is on the side that the explanation will go round.
  bool require(Node vertex, Node start) { return imply(literals_[vertex], 2 * start + kCutVertex); }
  bool exclude(Node node) { return imply(~literals_[node], 2 * node + kUnreachable); }

  std::optional<Node> first_unseen() const {
    const auto found = std::ranges::find_if(on_, [&](Node node) { return !seen_.has(node); });
    return found == on_.end() ? std::nullopt : std::optional(*found);
  }

  bool check_exits(Node start) {
    if (!flooded_.add(start)) return true;
    Node exit = kNone;
    seen_.clear(), seen_.add(start);
    area_.assign(1, start);
    for (size_t next = 0; next < area_.size(); ++next) {
      if (next == kLargestLocalArea) return true;
      for (const Arc arc : arcs_[area_[next]]) {
        if (is_off(arc.to) || !seen_.add(arc.to)) continue;
        if (is_on(arc.to)) {
          if (!flooded_.add(arc.to)) return true;
          area_.push_back(arc.to);
        } else if (std::exchange(exit, arc.to) != kNone) {
          return true;
        }
      }
    }
    if (first_unseen()) return exit == kNone ? exclude(start) : require(exit, start);
    if (exit == kNone) credit_ = visits_.size();
    return true;
  }

  bool find_cuts() {
    const Node root = on_.front();
    const size_t reached = search_from(root);
    if (const auto stray = first_unseen())
      return exclude(reached < count_not_off() / 2 ? root : *stray);
    for (Node node = 0; node < visits_.size(); ++node) {
      if (!seen_.has(node) && !exclude(node)) return false;
    }
    return std::ranges::all_of(cuts_, [&](Cut cut) { return require(cut.vertex, cut.start); });
  }

  // Returns how many nodes it reached.
  size_t search_from(Node root) {
    uint32_t count = 0;
    auto enter = [&](Node node, Node parent) {
      visits_[node] = {count, count, 0, parent, is_on(node) ? node : kNone};
      ++count;
      return node;
    };
    seen_.clear(), seen_.add(root), cuts_.clear();
    for (Node node = enter(root, kNone); node != kNone;) {
      Visit& visit = visits_[node];
      if (visit.next_arc < arcs_[node].size()) {
        const Node next = arcs_[node][visit.next_arc++].to;
        if (is_off(next)) continue;
        if (seen_.add(next))
          node = enter(next, node);
        else
          visit.lowest = std::min(visit.lowest, visits_[next].order);
      } else if ((node = visit.parent) != kNone) {
        Visit& above = visits_[node];
        if (visit.lowest >= above.order && visit.witness != kNone && !is_on(node)) {
          const bool is_smaller_side = count - visit.order < count_not_off() / 2;
          cuts_.push_back({node, is_smaller_side ? visit.witness : root});
        }
        above.lowest = std::min(above.lowest, visit.lowest);
        if (above.witness == kNone) above.witness = visit.witness;
      }
    }
    return count;
  }

  Marks seen_, flooded_;
  std::vector<Node> area_;
  std::vector<Visit> visits_;
  std::vector<Cut> cuts_;
  size_t credit_;  // the whole graph is searched when this reaches the number of nodes
};

}  // namespace

void add_connected(const Constraints& constraints, Propagators& propagators) {
  for (const auto& graph : constraints.connected) propagators.add<Connected>(graph);
}

}  // namespace gridrace
