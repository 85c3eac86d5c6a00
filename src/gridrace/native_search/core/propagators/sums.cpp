// Gives each linear constraint, stated or derived, the strongest propagator that is cheap for it.

#include "sums.hpp"

namespace gridrace {
namespace {

Linear without_settled(Linear sum, const Problem& problem) {
  std::erase_if(sum.terms, [&](const Term& term) {
    const Bits choices = problem.domains[term.variable];
    if (several(choices)) return false;
    sum.low -= term.weight * lowest(choices), sum.high -= term.weight * lowest(choices);
    return true;
  });
  return sum;
}

Bits choices_of(std::span<const Term> terms, const Problem& problem) {
  Bits choices = 0;
  for (const Term& term : terms) choices |= problem.domains[term.variable];
  return choices;
}

// Greedy: the largest clique that grows from any one term, and so on with the rest.
std::vector<Clique> cliques_of(std::span<const Term> terms, const Problem& problem,
                               const Peers& peers) {
  std::vector<Clique> cliques;
  if (terms.size() > kMostCliqueChoices || choices_of(terms, problem) >> kMostCliqueChoices) {
    for (const auto [variable, weight] : terms) cliques.push_back({weight, {variable}});
    return cliques;
  }
  Bits fellows[kMostCliqueChoices] = {};
  for (size_t one = 0; one < terms.size(); ++one) {
    for (size_t other = 0; other < one; ++other) {
      if (terms[one].weight == terms[other].weight &&
          peers.differ(terms[one].variable, terms[other].variable))
        fellows[one] |= bit(other), fellows[other] |= bit(one);
    }
  }
  for (Bits left = bit(terms.size()) - 1; left;) {
    Bits largest = 0;
    for (Bits seeds = left; seeds && largest != left; seeds &= seeds - 1) {
      Bits grown = seeds & -seeds;
      for (Bits rest = left & fellows[lowest(seeds)]; rest; rest &= fellows[lowest(rest)])
        grown |= rest & -rest;
      if (how_many(grown) > how_many(largest)) largest = grown;
    }
    Clique& clique = cliques.emplace_back(Clique{terms[lowest(largest)].weight, {}});
    for (left ^= largest; largest; largest &= largest - 1)
      clique.variables.push_back(terms[lowest(largest)].variable);
  }
  return cliques;
}

// Lists the solutions of a short equation. The last term follows from the others.
class Tabulator {
 public:
  Tabulator(const Linear& sum, const Problem& problem, const Peers& peers)
      : terms_(sum.terms), problem_(problem), row_(terms_.size()), peers_before_(terms_.size()) {
    for (size_t place = 0; place < terms_.size(); ++place) {
      for (size_t earlier = 0; earlier < place; ++earlier)
        peers_before_[place] |= peers.differ(terms_[place].variable, terms_[earlier].variable)
                                << earlier;
    }
    tuples.columns = terms_.size();
    extend(0, sum.low);
  }

  static bool is_short(const Linear& sum, const Problem& problem) {
    constexpr size_t kMostTried = 100;
    size_t tried = 1;
    for (size_t place = 0; place + 1 < sum.terms.size() && tried <= kMostTried; ++place)
      tried *= how_many(problem.domains[sum.terms[place].variable]);
    return sum.low == sum.high && !sum.terms.empty() && tried <= kMostTried;
  }

  Matrix tuples;

 private:
  void extend(size_t place, int64_t rest) {
    const auto [variable, weight] = terms_[place];
    Bits choices = problem_.domains[variable];
    for (Bits earlier = peers_before_[place]; earlier; earlier &= earlier - 1)
      choices &= ~bit(row_[lowest(earlier)]);
    if (place + 1 < terms_.size()) {
      for (; choices; choices &= choices - 1)
        row_[place] = lowest(choices), extend(place + 1, rest - weight * row_[place]);
      return;
    }
    const uint64_t choice = rest / weight;
    if (rest % weight || choice >= kMaxChoices || !(choices & bit(choice))) return;
    row_[place] = choice;
    tuples.cells.insert(tuples.cells.end(), row_.begin(), row_.end());
    ++tuples.rows;
  }

  std::span<const Term> terms_;
  const Problem& problem_;
  std::vector<uint32_t> row_;
  std::vector<Bits> peers_before_;
};

void add_sum(const Linear& sum, const Peers& peers, Propagators& propagators) {
  const Problem& problem = propagators.problem;
  std::vector<Clique> cliques = cliques_of(sum.terms, problem, peers);
  if (sum.condition == kAlways) {
    if (cliques.size() == 1 && sum.terms.size() > 1 && sum.terms.size() <= kMostCageChoices &&
        !(choices_of(sum.terms, problem) >> kMostCageChoices))
      return add_cage(cliques[0], sum.low, sum.high, peers, propagators);
    if (Tabulator::is_short(sum, problem)) {
      std::vector<Variable> scope;
      for (const Term& term : sum.terms) scope.push_back(term.variable);
      return add_table(scope, Tabulator(sum, problem, peers).tuples, propagators);
    }
  }
  add_bounded_sum(cliques, sum.high, sum.condition, propagators);
  for (Clique& clique : cliques) clique.weight = -clique.weight;
  add_bounded_sum(cliques, -sum.low, sum.condition, propagators);
}

}  // namespace

void add_linear(const Constraints& constraints, Propagators& propagators) {
  if (constraints.linear.empty()) return;
  const Peers peers(propagators.problem);
  std::vector<Linear> sums;
  for (const Linear& sum : constraints.linear)
    sums.push_back(without_settled(sum, propagators.problem));
  for (const Linear& sum : sums) add_sum(sum, peers, propagators);
  for (const Linear& sum : derived_sums(propagators.problem, sums))
    add_sum(sum, peers, propagators);
}

}  // namespace gridrace
