#include "propagator.hpp"

namespace gridrace {
namespace {

constexpr size_t kMostCachedCauses = 1 << 18;

}  // namespace

void Propagator::watch(Literal literal, uint32_t tag) {
  owner_.new_watches_.push_back({literal.code, {this, tag}});
}

void Propagator::wake_on(Literal literal) {
  if (literal.atom()) wake_on(problem_.variable_of[literal.atom()]);
}

void Propagator::wake_on(Variable variable) {
  if (problem_.first_atom[variable]) owner_.new_wakes_.push_back({variable, this});
}

bool Propagator::imply(Literal literal, std::span<const Literal> causes) {
  Trail& trail = owner_.trail_;
  if (trail.is_true(literal)) return true;
  if (trail.is_false(literal)) {
    trail.conflict_causes.assign(causes.begin(), causes.end());
    return trail.fail(literal, Reason::kListed);
  }
  std::vector<Literal>& given = owner_.given_causes_;
  const uint32_t start = given.size();
  if (trail.level() > 0) {
    owner_.mark_level();
    given.insert(given.end(), causes.begin(), causes.end());
  }
  owner_.implications_[literal.atom()] = {nullptr, 0, start, uint32_t(given.size()), 0};
  trail.assign(literal, Reason::kPropagator);
  return true;
}

Propagators::Propagators(const Problem& rules, Trail& trail) : problem(rules), trail_(trail) {
  if (!problem.constraints || problem.contradictory) return;
  root_domains_ = domains_ = problem.domains;
  for (auto add : {add_cardinality, add_linear, add_tables, add_regular})
    add(*problem.constraints, *this);
  watches_ = {2 * problem.atoms(), std::exchange(new_watches_, {})};
  wakes_ = {domains_.size(), std::exchange(new_wakes_, {})};
  implications_.resize(problem.atoms());
}

Bits Propagators::lost_by(Literal literal) const {
  const Variable variable = problem.variable_of[literal.atom()];
  if (!literal.is_yes()) return bit(problem.choice_of[literal.atom()]) & problem.domains[variable];
  return problem.has_group(variable) ? 0 : problem.domains[variable] & 1;
}

void Propagators::notice(Literal literal, size_t index) {
  const Propagator* const asleep = index < satisfied_until_ ? satisfied_ : nullptr;
  for (const auto [propagator, tag] : watches_[literal.code]) {
    if (propagator->notice(tag) && propagator != asleep) enqueue(*propagator);
  }
  const Bits lost = lost_by(literal);
  if (!lost) return;
  const Variable variable = problem.variable_of[literal.atom()];
  domains_[variable] ^= lost;
  if (trail_.level() == 0) root_domains_[variable] ^= lost;
  for (Propagator* propagator : wakes_[variable]) {
    if (propagator != asleep) enqueue(*propagator);
  }
}

void Propagators::forget(Literal literal) {
  const auto watches = watches_[literal.code];
  for (size_t index = watches.size(); index--;)
    watches[index].propagator->forget(watches[index].tag);
  domains_[problem.variable_of[literal.atom()]] |= lost_by(literal);
}

bool Propagators::run_next() {
  Queue* queue = queues_.data();
  while (queue->entries.empty()) ++queue;
  Propagator& propagator = *queue->entries[queue->head++];
  if (queue->head == queue->entries.size()) queue->entries.clear(), queue->head = 0;
  propagator.queued_ = false;
  --waiting_;
  const bool consistent = propagator.propagate();
  satisfied_ = propagator.is_idempotent_ ? &propagator : nullptr;
  satisfied_until_ = trail_.size();
  return consistent;
}

void Propagators::backtrack(uint32_t level) {
  for (Queue& queue : queues_) {
    for (Propagator* propagator : queue.entries) propagator->queued_ = false;
    queue.entries.clear(), queue.head = 0;
  }
  waiting_ = satisfied_until_ = 0;
  for (; !level_starts_.empty() && level_starts_.back().level > level; level_starts_.pop_back()) {
    for (; saved_.size() > level_starts_.back().saved; saved_.pop_back())
      *saved_.back().word = saved_.back().value;
    given_causes_.resize(level_starts_.back().given_causes);
  }
  if (cached_causes_.size() > kMostCachedCauses) cached_causes_.clear(), ++epoch_;
}

Propagators::Causes Propagators::causes_of(Literal implied) const {
  Implication& known = implications_[implied.atom()];
  if (!known.explainer) return {&given_causes_, known.start, known.end};
  if (known.epoch != epoch_) {
    known.start = cached_causes_.size();
    Explanation explanation(problem, trail_, trail_.index_of(implied.atom()), cached_causes_);
    known.explainer->explain(implied, known.detail, explanation);
    known.end = cached_causes_.size(), known.epoch = epoch_;
  }
  return {&cached_causes_, known.start, known.end};
}

bool Propagators::fail_lazily(Propagator& propagator, Literal literal, uint32_t detail) {
  trail_.conflict_causes.clear();
  if (trail_.level() > 0) {
    Explanation explanation(problem, trail_, trail_.size(), trail_.conflict_causes);
    propagator.explain(literal, detail, explanation);
  }
  return trail_.fail(literal, Reason::kListed);
}

}  // namespace gridrace
