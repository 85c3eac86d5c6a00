// The edges that are on form at most one loop.
//
// Every node has two such edges or none, so they form paths. Each end of a path knows the other
// end, and the edge between the two stays off for as long as there is a second path. Now and
// then, a search of the whole graph makes sure that the paths can still meet.

#include "graph.hpp"

namespace gridrace {
namespace {

class Loop final : public GraphPropagator {
 public:
  Loop(Propagators& owner, const Constraints::Graph& graph)
      : GraphPropagator(owner, kCheap, graph),
        ends_(graph.edges),
        nodes_(graph.nodes),
        on_path_(graph.edges.rows),
        reached_(graph.nodes) {
    for (Node node = 0; node < graph.nodes; ++node) nodes_[node].other_end = node;
  }

  bool propagate() override {
    if (!std::exchange(started_, true)) {
      for (Node node = 0; node < nodes_.size(); ++node) {
        if (!check_degree(node)) return false;
      }
    }
    while (const auto change = next_change()) {
      const uint32_t edge = change->item;
      if (!check_degree(ends_(edge, 0)) || !check_degree(ends_(edge, 1))) return false;
      if (change->is_on && !extend_paths(edge)) return false;
      ++unchecked_changes_;
    }
    return paths_ < 2 || unchecked_changes_ < nodes_.size() || check_paths_can_meet();
  }

  void explain(Literal implied, uint32_t detail, Explanation& why) override {
    const Rule rule = Rule(detail % kRules);
    const uint32_t subject = detail / kRules;
    if (rule == kNodeIsFull || rule == kNoDeadEnd) {
      for (const Arc arc : arcs_[subject]) {
        const Literal literal = literals_[arc.edge];
        if (literal.atom() == implied.atom()) continue;
        if (why.held(literal)) why.add(literal);
        if (rule == kNoDeadEnd && why.held(~literal)) why.add(~literal);
      }
      return;
    }
    walk(subject, [&](uint32_t edge) { why.add(literals_[edge]); });
    auto is_elsewhere = [&](uint32_t edge) { return !on_path_.has(edge); };
    why.add(literals_[rule == kLoopIsClosed ? subject : *std::ranges::find_if(on_, is_elsewhere)]);
  }

 private:
  // The subject of the first two is a node, and that of the others the edge which closes a path.
  enum Rule : uint32_t { kNodeIsFull, kNoDeadEnd, kClosesEarly, kLoopIsClosed, kRules };

  struct PathNode {
    uint64_t degree = 0, other_end = 0;
    Arc taken[2] = {};
  };

  bool deduce(Literal literal, Rule rule, uint32_t subject) {
    return imply(literal, subject * kRules + rule);
  }

  bool check_degree(Node node) {
    unsigned on = 0, open = 0;
    Literal last_on = kTrue, last_open = kTrue;
    for (const Arc arc : arcs_[node]) {
      if (is_on(arc.edge))
        ++on, last_on = literals_[arc.edge];
      else if (!is_off(arc.edge))
        ++open, last_open = literals_[arc.edge];
    }
    if (on > 2) return deduce(~last_on, kNodeIsFull, node);
    if (open == 0) return on != 1 || deduce(~last_on, kNoDeadEnd, node);
    if (on < 2) return open > 1 || deduce(on ? last_open : ~last_open, kNoDeadEnd, node);
    for (const Arc arc : arcs_[node]) {
      if (trail_.is_open(literals_[arc.edge].atom()))
        deduce(~literals_[arc.edge], kNodeIsFull, node);
    }
    return true;
  }

  bool extend_paths(uint32_t edge) {
    const Node one = ends_(edge, 0), other = ends_(edge, 1);
    const Node first = nodes_[one].other_end, last = nodes_[other].other_end;
    if (first == other) return close(edge);
    set(paths_, paths_ + 1 - nodes_[one].degree - nodes_[other].degree);
    take(one, {other, edge}), take(other, {one, edge});
    set(nodes_[first].other_end, last), set(nodes_[last].other_end, first);
    if (paths_ == 1) return true;
    return std::ranges::all_of(arcs_[first], [&](Arc arc) {
      return arc.to != last || arc.edge == edge ||
             deduce(~literals_[arc.edge], kClosesEarly, arc.edge);
    });
  }

  void take(Node node, Arc arc) {
    nodes_[node].taken[nodes_[node].degree] = arc;
    set(nodes_[node].degree, nodes_[node].degree + 1);
  }

  bool close(uint32_t closing) {
    if (paths_ > 1) return deduce(~literals_[closing], kClosesEarly, closing);
    walk(closing, [](uint32_t) {});
    for (uint32_t edge = 0; edge < literals_.size(); ++edge) {
      if (!on_path_.has(edge) && !deduce(~literals_[edge], kLoopIsClosed, closing)) return false;
    }
    return true;
  }

  bool check_paths_can_meet() {
    flood_from(on_.front());
    const auto stray = std::ranges::find_if(on_, [&](uint32_t edge) { return !is_reached(edge); });
    if (stray == on_.end()) return unchecked_changes_ = 0, true;
    if (area_.size() > nodes_.size() / 2) flood_from(*stray);
    std::vector<Literal> cut = {literals_[on_.front()], literals_[*stray]};
    for (Node node : area_) {
      for (const Arc arc : arcs_[node]) {
        if (!reached_.has(arc.to)) cut.push_back(~literals_[arc.edge]);
      }
    }
    return fail(cut);
  }

  bool is_reached(uint32_t edge) const { return reached_.has(ends_(edge, 0)); }

  void flood_from(uint32_t edge) {
    area_.assign(1, ends_(edge, 0));
    reached_.clear(), reached_.add(area_[0]);
    for (size_t next = 0; next < area_.size(); ++next) {
      for (const Arc arc : arcs_[area_[next]]) {
        if (!is_off(arc.edge) && reached_.add(arc.to)) area_.push_back(arc.to);
      }
    }
  }

  // Visits the path between the ends of an edge, and marks it along with that edge. The path may
  // have grown since, but the first edge that a node took stays its first.
  void walk(uint32_t closing, auto&& visit) {
    on_path_.clear(), on_path_.add(closing);
    for (Node node = ends_(closing, 0); node != ends_(closing, 1);) {
      const Arc* const taken = nodes_[node].taken;
      const Arc arc = taken[on_path_.has(taken[0].edge)];
      on_path_.add(arc.edge), visit(arc.edge);
      node = arc.to;
    }
  }

  const Matrix& ends_;
  std::vector<PathNode> nodes_;
  uint64_t paths_ = 0;
  Marks on_path_, reached_;
  std::vector<Node> area_;
  size_t unchecked_changes_ = 0;
  bool started_ = false;
};

}  // namespace

void add_loops(const Constraints& constraints, Propagators& propagators) {
  for (const auto& graph : constraints.loops) propagators.add<Loop>(graph);
}

}  // namespace gridrace
