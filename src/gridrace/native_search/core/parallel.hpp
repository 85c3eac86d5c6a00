// Searches on several threads, each with its own seed, by work stealing and clause sharing.
//
// At first they race: each searches the whole cube, and the first to find a solution or to refute
// the cube keeps it. After that, or once the search is long, they split the work. A thread that has
// none asks the one whose open branch is nearest the root, and so likely the largest, to give that
// branch away. An unlucky split can hide every solution behind a hard refutation. So until a
// solution turns up, the threads now and then begin a new round on the whole cube, as a single
// search restarts. What they have refuted lives on in their clauses.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <limits>
#include <list>
#include <mutex>
#include <optional>
#include <vector>

#include "clause_ring.hpp"
#include "search.hpp"

namespace gridrace {

inline constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

struct Request {
  uint64_t limit = kUnlimited, keep = 0;
  size_t threads = 1;
  double seconds = 1;
  uint64_t conflicts = kUnlimited;  // of the first thread, over its whole life
};

struct Solutions {
  uint64_t count = 0;
  std::vector<std::vector<uint8_t>> solutions;
};

struct Effort {
  uint64_t decisions = 0, conflicts = 0, steals = 0, imported = 0;
};

// Threads live only inside `advance`. Only `interrupt` may be called while that runs.
class ParallelSearch {
 public:
  ParallelSearch(const Model& model, const Options& options, bool stealing);

  // The cubes must be disjoint, and there must be at least one.
  void start(const std::vector<Facts>& cubes);
  Solutions advance(const Request& request);
  // Ends the running call of `advance` early, or else the next one.
  void interrupt() { interrupted_ = true; }
  bool exhausted() const;
  std::optional<Facts> core() const;
  Effort effort() const;
  size_t atoms() const { return problem_->atoms() - 1; }

  // Gives away about half of the work. Whatever is given or listed later extends these cubes.
  std::vector<Facts> donate();
  std::vector<Facts> remaining();

  // The shortest of the clauses learned since the last call.
  std::vector<Facts> take_lemmas(size_t most);
  void learn(std::vector<Facts> lemmas) { ring_.write(outside_, std::move(lemmas)); }
  void prefer(std::span<const Bits> choices) { members_.front().search.prefer(choices); }

 private:
  using Clock = std::chrono::steady_clock;

  // A search that one thread at a time works on. There may be more of them than threads.
  struct alignas(64) Member {
    Member(const Problem& problem, const Options& options) : search(problem, options) {}

    Search search;
    ClauseRing::Reader reader;
    uint64_t imported = 0;
    bool has_worked = false, is_racing = false;
    std::atomic<bool> asked = false, is_probing = false;
    std::atomic<size_t> depth = 0;  // of what it could give away
  };

  void begin_round_if_due();
  void add_totalizers_if_due();
  void run_threads(size_t threads, Clock::time_point until);
  void run_thread(std::span<Member* const> members, size_t index, Clock::time_point until);
  Member* add_member();
  void work(Member* member, Clock::time_point until);
  bool loses_race(Member& member, Search::Stop stop);
  void end_race();
  Member* find_work(Member& member);
  bool claim_solution(Member& member);
  void answer_request(Member& member);
  void donate_branches(std::vector<Facts>& given);
  void export_clauses(Member& member);
  void import_clauses(Member& member);
  void halt();

  std::optional<Problem> problem_;
  const size_t variables_;  // the model's own
  // Kept until the search turns out hard enough to pay for helpers.
  std::optional<Model> without_totalizers_;
  uint64_t totalizers_due_ = kUnlimited;  // in conflicts of the first member
  uint64_t solutions_ = 0;
  Effort earlier_;  // of the members before that
  Options options_;
  bool stealing_;
  std::list<Member> members_;
  std::atomic<unsigned> added_members_ = 0;
  ClauseRing ring_;
  ClauseRing::Reader outside_;
  Facts first_cube_;
  // Whether the work is still all of `first_cube_`, as far as any caller knows.
  bool undivided_ = true;
  std::atomic<bool> racing_ = false;
  uint64_t next_round_ = 0;  // in conflicts of the first member

  // The state of one call of `advance`.
  Request request_;
  const Member* first_ = nullptr;
  size_t sharers_ = 1;  // the members that share clauses
  std::atomic<bool> halted_ = false, interrupted_ = false;
  alignas(64) std::atomic<uint64_t> claimed_ = 0;

  std::mutex mutex_;  // guards the rest
  std::condition_variable changed_;
  std::deque<Facts> spare_cubes_;
  std::vector<Member*> busy_, parked_;
  Solutions found_;
  uint64_t steals_ = 0;
};

}  // namespace gridrace
