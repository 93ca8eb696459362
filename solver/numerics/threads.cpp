#include "solver/numerics/threads.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "solver/numerics/cpu_quota.hpp"

namespace microtube {
namespace {

thread_local int chosen_threads = 0;
thread_local int led_threads = 0;   ///< The size of the team that this thread leads.
thread_local int case_threads = 1;  ///< The threads of the present case, in a loop over cases.

const int cores_at_loading = omp_get_num_procs();

/// OpenMP counts the cores of the affinity mask once, and knows of no quota.
int default_threads() {
  const int threads = omp_get_max_threads();
  static const bool is_stated = std::getenv("OMP_NUM_THREADS") != nullptr;
  if (threads == 1 || is_stated || threads != cores_at_loading) return threads;
  static const std::optional<int> quota = cpu_quota();
  return std::min({threads, omp_get_num_procs(), quota.value_or(threads)});
}

/// Enables nested parallelism so that each case can have its own team, unless the user has set OMP_MAX_ACTIVE_LEVELS.
int allow_nested_teams(int size) {
  if (size > 1 && omp_get_max_active_levels() < 2 && std::getenv("OMP_MAX_ACTIVE_LEVELS") == nullptr)
    omp_set_max_active_levels(2);
  return size;
}

/// A child process inherits libgomp's list of idle threads, but not the threads, and would wait for them for ever.
void release_threads_before_a_fork() {
  [[maybe_unused]] static const int registered =
      pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

/// An exception must not leave a parallel region.
class FirstFailure {
 public:
  void guard(const auto& work) {
    try {
      work();
    } catch (...) {
      if (!happened_.exchange(true)) exception_ = std::current_exception();
    }
  }
  bool happened() const { return happened_; }
  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::atomic<bool> happened_ = false;
  std::exception_ptr exception_;
};

/// Counts the threads that have run out of cases. Unlike at a barrier, a wait for them can end early.
class Finishers {
 public:
  void add_one() {
    const std::scoped_lock lock(mutex_);
    ++count_;
    changed_.notify_one();
  }
  bool soon_are(int count) {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return count_ == count; });
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  int count_ = 0;
};

}  // namespace

int available_threads() {
  if (led_threads > 0) return led_threads;
  if (omp_in_parallel() != 0) return case_threads;
  return std::min(chosen_threads > 0 ? chosen_threads : default_threads(), omp_get_thread_limit());
}

ThreadCount::ThreadCount(int threads) : before_(chosen_threads) {
  if (threads > 0) chosen_threads = threads;
}

ThreadCount::~ThreadCount() { chosen_threads = before_; }

void for_each_case(int count, const std::function<void(int)>& work, const std::function<void()>& while_waiting) {
  const int threads = std::min(count, available_threads());
  if (threads <= 1) {
    for (int n = 0; n < count; ++n) work(n);
    return;
  }
  release_threads_before_a_fork();
  FirstFailure failure;
  Finishers finishers;
  const int share = allow_nested_teams(available_threads() / threads);
#pragma omp parallel num_threads(threads) proc_bind(spread)
  {
    const int before = std::exchange(case_threads, share);
#pragma omp for schedule(dynamic) nowait
    for (int n = 0; n < count; ++n) {
      if (!failure.happened()) failure.guard([&] { work(n); });
    }
    case_threads = before;
    finishers.add_one();
#pragma omp masked
    while (while_waiting && !finishers.soon_are(omp_get_num_threads())) failure.guard(while_waiting);
  }
  failure.rethrow();
}

void with_team(int threads, const std::function<void()>& lead) {
  if (threads <= 1 || led_threads > 0) return lead();
  release_threads_before_a_fork();
  FirstFailure failure;
#pragma omp parallel num_threads(threads)
#pragma omp masked
  {
    led_threads = threads;
    failure.guard(lead);
    led_threads = 0;
  }
  failure.rethrow();
}

int team_threads() { return std::max(led_threads, 1); }

void work_together(int threads, const std::function<void(int)>& work) noexcept {
  with_team(threads, [&] {
    for (int thread = 1; thread < threads; ++thread) {
#pragma omp task shared(work)
      work(thread);
    }
    work(0);
#pragma omp taskwait
  });
}

void share_tasks(int tasks, int threads, const std::function<void(int, int)>& work) {
  std::atomic<int> next = 0;
  const auto take_tasks = [&](int thread) {
    for (int task = next++; task < tasks; task = next++) work(task, thread);
  };
  threads > 1 ? work_together(threads, take_tasks) : take_tasks(0);
}

// It spins for about the time that it takes to wake a thread.
void wait_until(const std::function<bool()>& done) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point end = Clock::now() + std::chrono::microseconds(200);
  while (!done()) {
    if (Clock::now() > end) std::this_thread::yield();
  }
}

}  // namespace microtube
