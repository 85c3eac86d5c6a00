#include "problem.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace gridrace {

Problem::Problem(const Model& model) : domains(model.domains) {
  apply_givens(model);
  add_atoms(model);
  for (const auto& unit : model.all_different) add_unit(unit);
  index_memberships();
  index_inequalities(model);
  for (const auto& constraint : model.distinct_labels) add_twin_ring(constraint);
  wall_atoms = model.walls;
  for (uint32_t& cell : wall_atoms.cells) cell = first_atom[cell];
}

Literal Problem::literal(Fact fact) const {
  const Variable variable = fact.variable();
  if (variable >= domains.size()) throw std::out_of_range("a fact names no variable");
  const Bits domain = domains[variable], choice = bit(fact.choice());
  const Atom first = first_atom[variable];
  const Literal made = !(domain & choice) ? kFalse
                       : !first           ? kTrue
                       : is_flag(variable)
                           ? (fact.choice() ? Literal::yes(first) : Literal::no(first))
                           : Literal::yes(first + how_many(domain & (choice - 1)));
  return fact.holds() ? made : ~made;
}

Fact Problem::fact(Literal literal) const {
  return Fact::of(variable_of[literal.atom()], choice_of[literal.atom()], literal.is_yes());
}

// Strikes settled choices from their units. One cheap pass removes most candidates before they
// cost an atom; the propagators do the rest.
void Problem::apply_givens(const Model& model) {
  for (const auto& unit : model.all_different) {
    Bits taken = 0;
    for (Variable variable : unit) {
      if (!several(domains[variable])) taken |= domains[variable];
    }
    for (Variable variable : unit) {
      if (several(domains[variable])) domains[variable] &= ~taken;
    }
  }
  contradictory = std::ranges::count(domains, Bits{0}) > 0;
}

void Problem::add_atoms(const Model& model) {
  enum Role : uint8_t { kPlain, kCompared, kFlag };
  std::vector<Role> roles(domains.size(), kPlain);
  for (Variable flag : model.walls.cells) roles[flag] = kFlag;
  for (const auto& constraint : model.distinct_labels) {
    for (Variable flag : constraint.flags.cells) roles[flag] = kFlag;
  }
  auto require_number = [&](Variable variable) {
    if (roles[variable] == kFlag) throw std::invalid_argument("a flag is used as a number");
  };
  for (const auto& unit : model.all_different) std::ranges::for_each(unit, require_number);
  for (auto [low, high] : model.less_than) {
    require_number(low), require_number(high);
    roles[low] = roles[high] = kCompared;
  }

  first_atom.assign(domains.size(), 0);
  group_of.assign(domains.size(), kNoGroup);
  variable_of = {0}, choice_of = {0};
  auto add_atom = [&](Variable variable, unsigned choice) -> Atom {
    variable_of.push_back(variable), choice_of.push_back(choice);
    return atoms() - 1;
  };
  std::vector<Atom> group;
  for (Variable variable = 0; variable < domains.size(); ++variable) {
    const Bits domain = domains[variable];
    if (roles[variable] == kFlag) {
      has_flags = true;
      const Atom on = first_atom[variable] = add_atom(variable, 1);
      if (!several(domain))
        settled.push_back(domain == bit(1) ? Literal::yes(on) : Literal::no(on));
    } else if (several(domain) || (domain && roles[variable] == kCompared)) {
      group.clear();
      for (Bits rest = domain; rest; rest &= rest - 1)
        group.push_back(add_atom(variable, lowest(rest)));
      first_atom[variable] = group[0];
      group_of[variable] = domain_groups++;
      members.append(group);
      needs_one.push_back(true);
    }
  }
}

void Problem::add_unit(const std::vector<Variable>& unit) {
  if (unit.size() > kMaxChoices) contradictory = true;
  if (contradictory) return;

  Atom places[kMaxChoices][kMaxChoices];
  unsigned place_count[kMaxChoices] = {};
  Bits taken = 0, offered = 0;
  for (Variable variable : unit) {
    const Bits domain = domains[variable];
    if (Atom atom = first_atom[variable]) {
      offered |= domain;
      for (Bits rest = domain; rest; rest &= rest - 1) {
        places[lowest(rest)][place_count[lowest(rest)]++] = atom++;
      }
    } else {
      contradictory |= (taken & domain) != 0;
      taken |= domain;
    }
  }

  const size_t choices = how_many(taken | offered);
  contradictory |= choices < unit.size();
  for (Bits rest = offered; rest; rest &= rest - 1) {
    const std::span<const Atom> group(places[lowest(rest)], place_count[lowest(rest)]);
    if (taken & bit(lowest(rest))) {
      for (Atom atom : group) settled.push_back(Literal::no(atom));
    } else {
      members.append(group);
      needs_one.push_back(choices == unit.size());
    }
  }
}

void Problem::index_memberships() {
  std::vector<std::pair<uint32_t, Membership>> keyed;
  keyed.reserve(members.items());
  for (Group group = 0; group < members.size(); ++group) {
    uint32_t place = 0;
    for (Atom atom : members[group]) keyed.push_back({atom, {place++, group}});
  }
  memberships = {atoms(), keyed};
  for (Atom atom = 0; atom < atoms(); ++atom)
    most_memberships = std::max(most_memberships, memberships[atom].size());
}

void Problem::index_inequalities(const Model& model) {
  if (model.less_than.empty() || contradictory) return;
  std::vector<std::pair<uint32_t, Variable>> upwards, downwards;
  for (auto [low, high] : model.less_than) {
    upwards.emplace_back(low, high);
    downwards.emplace_back(high, low);
  }
  larger = {domains.size(), upwards};
  smaller = {domains.size(), downwards};
}

void Problem::add_twin_ring(const Model::DistinctLabels& constraint) {
  const auto& [flags, labels] = constraint;
  if (labels.cells.empty()) return;
  std::vector<Atom>& next = twin_rings.emplace_back(atoms());
  std::iota(next.begin(), next.end(), 0);
  std::vector<Atom> first_with(std::ranges::max(labels.cells) + size_t{1});
  for (size_t line = 0; line < flags.rows; ++line) {
    for (size_t place = 0; place < flags.columns; ++place) {
      if (!labels(line, place)) continue;
      const Atom atom = first_atom[flags(line, place)];
      Atom& first = first_with[labels(line, place)];
      if (first)
        std::swap(next[first], next[atom]);
      else
        first = atom;
    }
    for (size_t place = 0; place < flags.columns; ++place) first_with[labels(line, place)] = 0;
  }
}

}  // namespace gridrace
