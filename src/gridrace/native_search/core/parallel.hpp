// Searches on several threads. One that runs out of work asks the colleague whose open branch is
// nearest the root, and so likely the largest, to give that branch away.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <limits>
#include <mutex>
#include <optional>
#include <vector>

#include "search.hpp"

namespace gridrace {

inline constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

struct Request {
  uint64_t limit = kUnlimited, keep = 0;
  size_t threads = 1;  // never fewer than in an earlier request
  double seconds = 1;
  uint64_t conflicts = kUnlimited;  // of the first thread, over its whole life
};

struct Solutions {
  uint64_t count = 0;
  std::vector<std::vector<uint8_t>> solutions;
};

struct Effort {
  uint64_t decisions = 0, conflicts = 0, steals = 0;
};

// Threads live only inside `advance`; between calls the team is plain data.
class ParallelSearch {
 public:
  ParallelSearch(const Model& model, const Options& options, bool stealing);

  void start(const Facts& cube);
  Solutions advance(const Request& request);
  bool exhausted() const;
  std::optional<Facts> core() const;
  Effort effort() const;
  size_t atoms() const { return problem_.atoms() - 1; }

  std::optional<Facts> donate();
  std::vector<Facts> remaining() const;
  std::vector<Facts> take_lemmas();
  void learn(const std::vector<Facts>& lemmas);

 private:
  using Clock = std::chrono::steady_clock;

  struct alignas(64) Member {
    Member(const Problem& problem, const Options& options) : search(problem, options) {}

    Search search;
    bool has_worked = false;
    std::atomic<bool> asked = false;
    std::atomic<size_t> depth = 0;  // of what it could give away
  };

  void work_alone(Clock::time_point until);
  void work_together(Clock::time_point until);
  void work(Member& member, Clock::time_point until);
  bool find_work(Member& member);
  bool claim_solution(Member& member);
  void answer_request(Member& member);
  void exchange_lemmas();
  void halt();

  Problem problem_;
  Options options_;
  bool stealing_;
  std::deque<Member> members_;
  Facts cube_;
  std::vector<Facts> lemmas_;

  // The state of one call of `advance`.
  Request request_;
  std::atomic<bool> halted_ = false;
  alignas(64) std::atomic<uint64_t> claimed_ = 0;

  std::mutex mutex_;  // guards the rest
  std::condition_variable changed_;
  std::deque<Facts> spare_cubes_;
  std::vector<Member*> busy_;
  Solutions found_;
  uint64_t steals_ = 0;
};

}  // namespace gridrace
