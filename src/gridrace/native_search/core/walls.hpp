// Scattered walls around a connected floor.
//
// Walls never share a side, so the floor is cut exactly when a diagonal chain of walls closes a
// loop, the border counting as a wall. The chains therefore form a forest, and a cell with two
// corners on one tree must stay floor. When trees join, only the smaller is relabelled and has its
// neighbours looked at, so a whole board costs O(n log n).
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "problem.hpp"
#include "trail.hpp"

namespace gridrace {

class Walls {
 public:
  explicit Walls(const Problem& problem) {
    const Matrix& atoms = problem.wall_atoms;
    if (atoms.cells.empty()) return;
    // A frame of one cell stands for the border, so that no step needs a range check.
    const uint32_t width = atoms.columns + 2;
    sides_ = {-width, -1u, 1, width};
    corners_ = {-width - 1, -width + 1, width - 1, width + 1};
    cells_.assign((atoms.rows + 2) * width,
                  {.atom = 0, .tree = kBorder, .next = kBorder, .size = 0});
    place_of_.resize(problem.atoms());
    for (uint32_t row = 0; row < atoms.rows; ++row) {
      for (uint32_t column = 0; column < atoms.columns; ++column) {
        const Place place = place_of_[atoms(row, column)] = (row + 1) * width + column + 1;
        cells_[place] = {.atom = atoms(row, column), .tree = kNoTree, .next = place, .size = 1};
      }
    }
  }

  bool any() const { return !place_of_.empty(); }
  bool covers(Atom atom) const { return any() && place_of_[atom]; }

  bool build(Atom atom, Trail& trail) {
    const Place place = place_of_[atom];
    for (Place side : sides_) {
      const Atom neighbour = cells_[place + side].atom;
      if (neighbour && !trail.imply(Literal::no(neighbour), Reason::because(Literal::yes(atom)))) {
        return false;
      }
    }
    if (const auto loop = loop_through(place)) return trail.fail(Literal::no(atom), *loop);

    cells_[place].tree = place;
    for (Place corner : corners_) {
      const Place own = cells_[place].tree, other = cells_[place + corner].tree;
      if (other != kNoTree && other != own) join(own, other, atom, trail);
    }
    return true;
  }

  // Walls are removed in the reverse order of their building.
  void remove(Atom atom) {
    for (; !joins_.empty() && joins_.back().wall == atom; joins_.pop_back()) {
      const Join& join = joins_.back();
      if (join.large != kBorder) {
        std::swap(cells_[join.small].next, cells_[join.large].next);
        cells_[join.large].size -= cells_[join.small].size;
      }
      for_each_wall(join.small, [&](Place wall) { cells_[wall].tree = join.small; });
    }
    cells_[place_of_[atom]].tree = kNoTree;
  }

  // The chain between the two corners. A forest has only one, whatever was built since.
  bool all_causes(Literal implied, Reason reason, auto&& accept) const {
    const Place place = place_of_[implied.atom()];
    const Place from = place + corners_[reason.detail() / 4],
                to = place + corners_[reason.detail() % 4];
    std::vector<Atom> chain;
    if (!trace(from, to, chain)) trace(to, from, chain);
    return std::ranges::all_of(chain, [&](Atom wall) { return accept(Literal::yes(wall)); });
  }

 private:
  using Place = uint32_t;
  static constexpr Place kBorder = 0, kNoTree = ~Place{0};

  struct Cell {
    Atom atom;      // 0 in the frame
    Place tree;     // the first wall of its tree
    Place next;     // in a ring of the tree's walls
    uint32_t size;  // of the tree, kept at its first wall
  };
  struct Join {
    Atom wall;
    Place small, large;
  };
  struct Step {
    Place place;
    uint32_t previous;
  };

  bool in_frame(Place place) const { return !cells_[place].atom; }

  std::optional<Reason> loop_through(Place place) const {
    for (uint32_t first = 0; first < 3; ++first) {
      const Cell& one = cells_[place + corners_[first]];
      if (one.tree == kNoTree) continue;
      for (uint32_t second = first + 1; second < 4; ++second) {
        const Cell& other = cells_[place + corners_[second]];
        // Several corners in the frame are a single touch of the border.
        if (one.tree == other.tree && (one.atom || other.atom)) {
          return Reason(Reason::kLoop, first * 4 + second);
        }
      }
    }
    return std::nullopt;
  }

  void for_each_wall(Place tree, auto&& visit) {
    Place wall = tree;
    do visit(wall);
    while ((wall = cells_[wall].next) != tree);
  }

  void join(Place small, Place large, Atom cause, Trail& trail) {
    if (small == kBorder || (large != kBorder && cells_[small].size > cells_[large].size)) {
      std::swap(small, large);
    }
    joins_.push_back({cause, small, large});
    for_each_wall(small, [&](Place wall) {
      cells_[wall].tree = large;
      for (Place corner : corners_) {
        const Atom neighbour = cells_[wall + corner].atom;
        if (!trail.is_open(neighbour)) continue;
        if (const auto loop = loop_through(wall + corner))
          trail.assign(Literal::no(neighbour), *loop);
      }
    });
    if (large == kBorder) return;
    std::swap(cells_[small].next, cells_[large].next);
    cells_[large].size += cells_[small].size;
  }

  // Adds the walls from `from` to `to` and returns true, or failing that, those to the border.
  bool trace(Place from, Place to, std::vector<Atom>& chain) const {
    if (in_frame(from)) return false;
    steps_.assign(1, {from, 0});
    uint32_t end = 0;
    for (uint32_t index = 0; index < steps_.size(); ++index) {
      const auto [place, previous] = steps_[index];
      bool at_border = false;
      for (Place corner : corners_) {
        const Place next = place + corner;
        at_border |= in_frame(next);
        if (in_frame(next) || cells_[next].tree == kNoTree || next == steps_[previous].place)
          continue;
        steps_.push_back({next, index});
      }
      if (place == to || at_border) end = index;
      if (place == to || (at_border && in_frame(to))) break;
    }
    for (uint32_t index = end; index; index = steps_[index].previous) {
      chain.push_back(cells_[steps_[index].place].atom);
    }
    chain.push_back(cells_[from].atom);
    return steps_[end].place == to;
  }

  std::array<Place, 4> sides_{}, corners_{};  // offsets, wrapping around
  std::vector<Cell> cells_;
  std::vector<Place> place_of_;
  std::vector<Join> joins_;
  mutable std::vector<Step> steps_;
};

}  // namespace gridrace
