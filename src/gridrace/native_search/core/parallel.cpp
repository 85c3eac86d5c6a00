#include "parallel.hpp"

#include <algorithm>
#include <future>

namespace gridrace {
namespace {

// Most puzzles are solved before a thread could start.
constexpr std::chrono::milliseconds kHeadStart{2};
constexpr size_t kMostLemmas = 8192;

}  // namespace

ParallelSearch::ParallelSearch(const Model& model, const Options& options, bool stealing)
    : problem_(model), options_(options), stealing_(stealing) {
  members_.emplace_back(problem_, options_);
  start({});
}

void ParallelSearch::start(const Facts& cube) {
  for (Member& member : members_) member.search.abandon(), member.has_worked = false;
  spare_cubes_.clear();
  members_[0].search.start(cube_ = cube);
  members_[0].has_worked = true;
}

Solutions ParallelSearch::advance(const Request& request) {
  const auto now = Clock::now();
  const auto until = now + std::chrono::duration_cast<Clock::duration>(
                               std::chrono::duration<double>(request.seconds));
  request_ = request;
  claimed_ = 0;
  if (members_.size() == 1)
    work_alone(request.threads == 1 ? until : std::min(until, now + kHeadStart));
  if (request.threads > 1 && !exhausted() && found_.count < request.limit) work_together(until);
  return std::exchange(found_, {});
}

void ParallelSearch::work_alone(Clock::time_point until) {
  halted_ = false;
  busy_.assign(1, &members_[0]);
  work(members_[0], until);
}

void ParallelSearch::work_together(Clock::time_point until) {
  // One at a time under the clock, since on a huge board each takes a while to set up.
  while (members_.size() < request_.threads && Clock::now() < until) {
    Options options = options_;
    options.seed += members_.size() << 32;
    members_.emplace_back(problem_, options);
  }
  halted_ = false;
  busy_.clear();
  for (Member& member : members_) busy_.push_back(&member);
  auto shift = [&](Member& member) {
    try {
      work(member, until);
    } catch (...) {
      halt();
      throw;
    }
  };
  std::vector<std::future<void>> colleagues;
  try {
    for (size_t index = 1; index < members_.size(); ++index) {
      colleagues.push_back(std::async(std::launch::async, shift, std::ref(members_[index])));
    }
  } catch (const std::system_error&) {
    halt();
    throw;
  }
  shift(members_[0]);
  for (auto& colleague : colleagues) colleague.get();
  exchange_lemmas();
}

void ParallelSearch::work(Member& member, Clock::time_point until) {
  Search& search = member.search;
  uint64_t count = 0;
  for (unsigned quick_solutions = 0; !halted_.load(std::memory_order_relaxed);) {
    // When only the number matters, threads need not agree on who found which.
    const bool anonymous =
        request_.limit == kUnlimited && claimed_.load(std::memory_order_relaxed) >= request_.keep;
    const Search::Stop stop = search.run(anonymous ? &count : nullptr);
    if (stop == Search::Stop::kExhausted && !find_work(member)) break;
    if (stop == Search::Stop::kSolution) {
      if (!anonymous && !claim_solution(member)) break;
      ++count;
      search.pass_solution();
      // Reading the clock would take a good part of a solution's time.
      if (++quick_solutions % 64) continue;
    }
    member.depth.store(search.donation_depth(), std::memory_order_relaxed);
    if (member.asked.load(std::memory_order_relaxed)) answer_request(member);
    if (Clock::now() >= until ||
        (&member == &members_[0] && search.conflicts >= request_.conflicts))
      halt();
  }
  const std::lock_guard lock(mutex_);
  found_.count += count;
}

// A solution beyond the limit is not taken: its search stays at it, for the next call.
bool ParallelSearch::claim_solution(Member& member) {
  const uint64_t ticket = claimed_++;
  if (ticket + 1 >= request_.limit) halt();
  if (ticket >= request_.limit) return false;
  if (ticket < request_.keep) {
    auto solution = member.search.solution();
    const std::lock_guard lock(mutex_);
    found_.solutions.push_back(std::move(solution));
  }
  return true;
}

bool ParallelSearch::find_work(Member& member) {
  std::unique_lock lock(mutex_);
  std::erase(busy_, &member);
  changed_.notify_all();  // those who asked this member must ask another
  while (!halted_) {
    if (!spare_cubes_.empty()) {
      member.search.start(spare_cubes_.front());
      member.has_worked = true;
      spare_cubes_.pop_front();
      busy_.push_back(&member);
      return true;
    }
    if (busy_.empty()) break;
    if (stealing_ || !member.has_worked) {
      std::ranges::min(busy_, {}, [](const Member* other) { return other->depth.load(); })->asked =
          true;
    }
    changed_.wait(lock);
  }
  return false;
}

void ParallelSearch::answer_request(Member& member) {
  auto cube = member.search.donate();
  if (!cube) return;
  const std::lock_guard lock(mutex_);
  member.asked = false;
  member.depth = member.search.donation_depth();
  spare_cubes_.push_back(std::move(*cube));
  ++steals_;
  changed_.notify_all();
}

void ParallelSearch::halt() {
  const std::lock_guard lock(mutex_);
  halted_ = true;
  changed_.notify_all();
}

bool ParallelSearch::exhausted() const {
  return spare_cubes_.empty() && std::ranges::all_of(members_, [](const Member& member) {
           return member.search.exhausted();
         });
}

std::optional<Facts> ParallelSearch::core() const {
  if (!exhausted()) return std::nullopt;
  // A stolen cube is longer than the team's, and its core may lean on the extra facts.
  const auto& core = members_[0].search.core();
  auto in_cube = [&](Fact fact) {
    return std::ranges::count(cube_, fact.packed, &Fact::packed) > 0;
  };
  return core && std::ranges::all_of(*core, in_cube) ? core : std::nullopt;
}

Effort ParallelSearch::effort() const {
  Effort total{.steals = steals_};
  for (const Member& member : members_) {
    total.decisions += member.search.decisions;
    total.conflicts += member.search.conflicts;
  }
  return total;
}

std::optional<Facts> ParallelSearch::donate() {
  if (!spare_cubes_.empty()) {
    Facts cube = std::move(spare_cubes_.front());
    spare_cubes_.pop_front();
    return cube;
  }
  auto depth = [](const Member& member) {
    return std::pair(member.search.exhausted(), member.search.donation_depth());
  };
  return std::ranges::min_element(members_, {}, depth)->search.donate();
}

std::vector<Facts> ParallelSearch::remaining() const {
  std::vector<Facts> cubes(spare_cubes_.begin(), spare_cubes_.end());
  for (const Member& member : members_)
    std::ranges::move(member.search.remaining(), back_inserter(cubes));
  return cubes;
}

void ParallelSearch::exchange_lemmas() {
  for (Member& teacher : members_) {
    for (Facts& lemma : teacher.search.take_lemmas()) {
      for (Member& pupil : members_) {
        if (&pupil != &teacher) pupil.search.learn(lemma);
      }
      if (lemmas_.size() < kMostLemmas) lemmas_.push_back(std::move(lemma));
    }
  }
}

std::vector<Facts> ParallelSearch::take_lemmas() {
  exchange_lemmas();
  return std::exchange(lemmas_, {});
}

void ParallelSearch::learn(const std::vector<Facts>& lemmas) {
  for (Member& member : members_) {
    for (const Facts& lemma : lemmas) member.search.learn(lemma);
  }
}

}  // namespace gridrace
