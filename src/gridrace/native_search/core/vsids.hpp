// VSIDS: an atom's activity rises with each conflict that it takes part in, and decays with time.
// Deciding the most active atoms keeps the search on the part of the board that is hard.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "literal.hpp"

namespace gridrace {

class Vsids {
 public:
  // The decay moves from the first to the last, so that a short search adapts quickly (as in
  // Glucose).
  Vsids(size_t atoms, double first_decay, double last_decay)
      : scores_(atoms), places_(atoms, kOutside), decay_(first_decay), last_decay_(last_decay) {
    heap_.reserve(atoms);
  }

  double score(Atom atom) const { return scores_[atom]; }

  void bump(Atom atom, double share = 1) {
    scores_[atom] += increment_ * share;
    if (places_[atom] != kOutside) rise(atom, places_[atom]);
  }

  // Raising the increment is cheaper than lowering every score.
  void decay() {
    decay_ = std::min(decay_ + kDecayStep, last_decay_);
    if ((increment_ /= decay_) < kLargest) return;
    for (double& score : scores_) score /= kLargest;
    increment_ /= kLargest;
  }

  void push(Atom atom) {
    if (places_[atom] != kOutside) return;
    heap_.push_back(atom);
    rise(atom, heap_.size() - 1);
  }

  Atom most_active() const { return heap_.front(); }
  // The top of the heap, which holds most of the `count` most active atoms.
  std::span<const Atom> top(size_t count) const {
    return {heap_.data(), std::min(count, heap_.size())};
  }

  void remove(Atom atom) {
    const uint32_t place = std::exchange(places_[atom], kOutside);
    const Atom last = heap_.back();
    heap_.pop_back();
    if (last == atom) return;
    sink(last, place);
    rise(last, places_[last]);
  }

 private:
  static constexpr uint32_t kOutside = ~uint32_t{0};
  static constexpr double kLargest = 1e100, kDecayStep = 2e-4;

  void put(Atom atom, uint32_t place) { heap_[places_[atom] = place] = atom; }

  void rise(Atom atom, uint32_t place) {
    for (; place && scores_[heap_[(place - 1) / 2]] < scores_[atom]; place = (place - 1) / 2) {
      put(heap_[(place - 1) / 2], place);
    }
    put(atom, place);
  }

  void sink(Atom atom, uint32_t place) {
    for (uint32_t child; (child = 2 * place + 1) < heap_.size(); place = child) {
      child += child + 1 < heap_.size() && scores_[heap_[child + 1]] > scores_[heap_[child]];
      if (scores_[heap_[child]] <= scores_[atom]) break;
      put(heap_[child], place);
    }
    put(atom, place);
  }

  std::vector<double> scores_;
  std::vector<uint32_t> places_;
  std::vector<Atom> heap_;
  double decay_, last_decay_, increment_ = 1;
};

}  // namespace gridrace
