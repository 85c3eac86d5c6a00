#include "parallel.hpp"

#include <algorithm>
#include <future>

#include "totalizers.hpp"

namespace gridrace {
namespace {

// Most puzzles are solved before a thread could start.
constexpr std::chrono::milliseconds kHeadStart{2};
// A round lasts for so many conflicts, plus this part of all the conflicts before it.
constexpr uint64_t kShortestRound = 2000;
constexpr double kRoundGrowth = 0.3;
// A round is a race until all threads together have had so many conflicts, so more split sooner.
constexpr uint64_t kRacingConflicts = 40'000;
// Each thread takes in the clauses of all the others, so many threads share only short ones.
constexpr size_t kSharedLiterals = 120, kAlwaysShared = 8;
constexpr size_t kFewestDonors = 8;
// Totalizers slow down an easy search, and one in which solutions come easily.
constexpr uint64_t kConflictsBeforeTotalizers = 2000, kConflictsPerSolution = 100;

}  // namespace

ParallelSearch::ParallelSearch(const Model& model, const Options& options, bool stealing)
    : problem_(model), variables_(model.domains.size()), options_(options), stealing_(stealing) {
  if (has_wide_counts(model))
    without_totalizers_ = model, totalizers_due_ = kConflictsBeforeTotalizers;
  members_.emplace_back(*problem_, options_);
  start({Facts()});
}

void ParallelSearch::start(const std::vector<Facts>& cubes) {
  for (Member& member : members_)
    member.search.abandon(), member.has_worked = member.is_racing = false;
  first_cube_ = cubes.at(0);
  spare_cubes_.assign(cubes.begin() + 1, cubes.end());
  undivided_ = spare_cubes_.empty();
  Member& first = members_.front();
  first.search.start(first_cube_);
  first.has_worked = true;
  racing_ = first.is_racing = stealing_ && undivided_ && first.search.keeps_refutations() &&
                              effort().conflicts < kRacingConflicts;
  next_round_ = first.search.conflicts * (1 + kRoundGrowth) + kShortestRound;
}

Solutions ParallelSearch::advance(const Request& request) {
  const auto now = Clock::now();
  const auto until = now + std::chrono::duration_cast<Clock::duration>(
                               std::chrono::duration<double>(request.seconds));
  add_totalizers_if_due();
  request_ = request;
  request_.conflicts -= std::min(request.conflicts, earlier_.conflicts);
  request_.conflicts = std::min(request_.conflicts, totalizers_due_);
  claimed_ = 0;
  const bool alone = members_.size() == 1;
  if (alone) run_threads(1, request.threads == 1 ? until : std::min(until, now + kHeadStart));
  if (!alone || (request.threads > 1 && !exhausted() && found_.count < request.limit)) {
    begin_round_if_due();
    run_threads(request.threads, until);
  }
  interrupted_ = false;
  solutions_ += found_.count;
  return std::exchange(found_, {});
}

void ParallelSearch::begin_round_if_due() {
  const Search& first = members_.front().search;
  const bool due = first.keeps_refutations() && first.conflicts >= next_round_;
  if (due && stealing_ && undivided_ && !exhausted()) start({first_cube_});
}

// The problem is laid out anew, and new members take over what remains.
void ParallelSearch::add_totalizers_if_due() {
  const uint64_t conflicts = members_.front().search.conflicts;
  if (conflicts < totalizers_due_ || exhausted()) return;
  totalizers_due_ = 2 * conflicts;
  if (conflicts < solutions_ * kConflictsPerSolution) return;
  totalizers_due_ = kUnlimited;

  const Facts whole = first_cube_;
  const bool was_undivided = undivided_;
  const std::vector<Facts> cubes = undivided_ ? std::vector(1, whole) : remaining();
  earlier_ = effort();
  members_.clear(), added_members_ = 0;
  Model model = *std::exchange(without_totalizers_, std::nullopt);
  add_totalizers(model);
  members_.emplace_back(problem_.emplace(model), options_);
  start(cubes);
  if (!was_undivided) end_race();
  first_cube_ = whole, undivided_ = was_undivided;
}

void ParallelSearch::run_threads(size_t threads, Clock::time_point until) {
  halted_ = false;
  busy_.clear(), parked_.clear();
  for (Member& member : members_) {
    if (busy_.size() < threads)
      busy_.push_back(&member);
    else if (!member.search.exhausted())
      parked_.push_back(&member);
  }
  std::vector<Member*> members = busy_;
  members.resize(threads);
  first_ = members[0];
  sharers_ = std::max(threads, members_.size());
  run_thread(members, 0, until);
  if (!racing_) end_race();
  if (found_.count) undivided_ = false;
}

// Each thread starts two more, so that many are at work after a few steps. One that has no member
// yet first sets one up, which on a huge board takes a while.
void ParallelSearch::run_thread(std::span<Member* const> members, size_t index,
                                Clock::time_point until) {
  std::vector<std::future<void>> children;
  try {
    if (!members[index] && (halted_ || Clock::now() >= until)) return;
    Member* const member = members[index] ? members[index] : add_member();
    for (size_t child = 2 * index + 1; child < std::min(2 * index + 3, members.size()); ++child) {
      children.push_back(
          std::async(std::launch::async, &ParallelSearch::run_thread, this, members, child, until));
    }
    work(member, until);
  } catch (...) {
    halt();
    throw;
  }
  for (auto& child : children) child.get();
}

ParallelSearch::Member* ParallelSearch::add_member() {
  Options options = options_;
  options.thread += ++added_members_;
  options.seed += uint64_t{options.thread} << 32;
  std::list<Member> added;
  Member& member = added.emplace_back(*problem_, options);
  const std::lock_guard lock(mutex_);
  members_.splice(members_.end(), added);
  return &member;
}

void ParallelSearch::work(Member* member, Clock::time_point until) {
  uint64_t count = 0;
  import_clauses(*member);
  for (unsigned quick_solutions = 0; !halted_.load(std::memory_order_relaxed);) {
    Search& search = member->search;
    // When only the number matters, threads need not agree on who found which.
    const bool anonymous = !member->is_racing && request_.limit == kUnlimited &&
                           claimed_.load(std::memory_order_relaxed) >= request_.keep;
    const uint64_t earlier = count;
    Search::Stop stop = search.run(anonymous ? &count : nullptr);
    if (member->is_racing && loses_race(*member, stop))
      search.abandon(), stop = Search::Stop::kExhausted;
    if (stop == Search::Stop::kSolution) {
      if (!anonymous && !claim_solution(*member)) break;
      ++count;
      search.pass_solution();
      // Reading the clock would take a good part of a solution's time.
      if (++quick_solutions % 64) continue;
    }
    // While solutions flow, clauses cost more than they save.
    if (count == earlier && sharers_ > 1) export_clauses(*member), import_clauses(*member);
    if (stop == Search::Stop::kExhausted && !(member = find_work(*member))) break;
    member->is_probing.store(member->search.is_probing(), std::memory_order_relaxed);
    member->depth.store(member->search.donation_depth(), std::memory_order_relaxed);
    if (member->asked.load(std::memory_order_relaxed) && !member->is_racing)
      answer_request(*member);
    if (Clock::now() >= until || interrupted_.load(std::memory_order_relaxed) ||
        (member == first_ && member->search.conflicts >= request_.conflicts))
      halt();
  }
  const std::lock_guard lock(mutex_);
  found_.count += count;
}

// The first member to find a solution or refute the cube ends the race, and all others lose.
bool ParallelSearch::loses_race(Member& member, Search::Stop stop) {
  if (stop == Search::Stop::kPaused && racing_) return false;
  member.is_racing = false;
  return !racing_.exchange(false);
}

// If nobody has won yet, the first member keeps the work.
void ParallelSearch::end_race() {
  if (racing_.exchange(false)) members_.front().is_racing = false;
  for (Member& member : members_) {
    if (std::exchange(member.is_racing, false)) member.search.abandon();
  }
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

// The member that this thread is to go on with, if any.
ParallelSearch::Member* ParallelSearch::find_work(Member& member) {
  std::unique_lock lock(mutex_);
  std::erase(busy_, &member);
  member.asked = false;
  changed_.notify_all();  // those who asked this member must ask another
  while (!halted_) {
    if (!parked_.empty()) {
      busy_.push_back(parked_.back());
      parked_.pop_back();
      return busy_.back();
    }
    if (racing_) {
      member.search.start(first_cube_);
      member.has_worked = member.is_racing = true;
      return busy_.emplace_back(&member);
    }
    if (!spare_cubes_.empty()) {
      member.search.start(spare_cubes_.front());
      member.has_worked = true;
      spare_cubes_.pop_front();
      return busy_.emplace_back(&member);
    }
    if (busy_.empty()) break;
    // Thieves spread out, so that many are served at once.
    auto preference = [](const Member* other) {
      return std::pair(other->asked.load(), other->depth.load());
    };
    if (stealing_ || !member.has_worked) std::ranges::min(busy_, {}, preference)->asked = true;
    if (std::ranges::any_of(busy_, [](const Member* other) { return other->is_probing.load(); })) {
      lock.unlock();
      import_clauses(member), member.search.help_to_probe(), export_clauses(member);
      lock.lock();
    } else {
      changed_.wait(lock);
    }
  }
  return nullptr;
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

void ParallelSearch::export_clauses(Member& member) {
  std::vector<Facts> clauses = member.search.take_lemmas();
  const size_t longest = std::max(kAlwaysShared, kSharedLiterals / sharers_);
  std::erase_if(clauses, [&](const Facts& clause) { return clause.size() > longest; });
  // A refuted cube is a clause too.
  if (const auto& core = member.search.core(); core && !core->empty()) {
    for (Fact& fact : clauses.emplace_back(*core)) fact.packed ^= 1;
  }
  ring_.write(member.reader, std::move(clauses));
}

void ParallelSearch::import_clauses(Member& member) {
  ring_.read(member.reader, [&](const Facts& clause) {
    member.search.learn(clause);
    ++member.imported;
  });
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
  // A stolen cube is longer than the first, and its core may lean on the extra facts.
  auto in_cube = [&](Fact fact) {
    return std::ranges::count(first_cube_, fact.packed, &Fact::packed) > 0;
  };
  for (const Member& member : members_) {
    const auto& core = member.search.core();
    if (core && std::ranges::all_of(*core, in_cube)) return core;
  }
  return std::nullopt;
}

Effort ParallelSearch::effort() const {
  Effort total = earlier_;
  total.steals = steals_;
  for (const Member& member : members_) {
    total.decisions += member.search.decisions;
    total.conflicts += member.search.conflicts;
    total.imported += member.imported;
  }
  return total;
}

// Every other spare cube if there are plenty, and otherwise also open branches.
// Some work always stays.
std::vector<Facts> ParallelSearch::donate() {
  end_race();
  std::vector<Facts> given;
  const bool plenty = spare_cubes_.size() >= members_.size();
  const bool searching = std::ranges::any_of(
      members_, [](const Member& member) { return !member.search.exhausted(); });
  for (size_t index = searching ? 0 : 1; Facts& cube : std::exchange(spare_cubes_, {})) {
    if (index++ % 2)
      spare_cubes_.push_back(std::move(cube));
    else
      given.push_back(std::move(cube));
  }
  if (stealing_ && !plenty) donate_branches(given);
  if (!given.empty()) undivided_ = false;
  return given;
}

// Among many searches, the branches nearest the root hold most of the work.
void ParallelSearch::donate_branches(std::vector<Facts>& given) {
  std::vector<Search*> donors;
  for (Member& member : members_) {
    if (!member.search.exhausted()) donors.push_back(&member.search);
  }
  std::ranges::sort(donors, {}, &Search::donation_depth);
  donors.resize(std::min(donors.size(), std::max(kFewestDonors, members_.size() / 4)));
  for (Search* donor : donors) {
    if (auto cube = donor->donate()) given.push_back(std::move(*cube));
  }
}

std::vector<Facts> ParallelSearch::remaining() {
  end_race();
  undivided_ = false;
  std::vector<Facts> cubes(spare_cubes_.begin(), spare_cubes_.end());
  for (const Member& member : members_)
    std::ranges::move(member.search.remaining(), back_inserter(cubes));
  return cubes;
}

std::vector<Facts> ParallelSearch::take_lemmas(size_t most) {
  for (Member& member : members_) export_clauses(member);
  std::vector<Facts> lemmas;
  auto is_known_outside = [&](Fact fact) { return fact.variable() < variables_; };
  ring_.read(outside_, [&](const Facts& clause) {
    if (std::ranges::all_of(clause, is_known_outside)) lemmas.push_back(clause);
  });
  std::ranges::stable_sort(lemmas, {}, [](const Facts& clause) { return clause.size(); });
  lemmas.resize(std::min(most, lemmas.size()));
  return lemmas;
}

}  // namespace gridrace
