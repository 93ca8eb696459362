#pragma once

#include <functional>

#pragma GCC visibility push(default)

/// All threads come from OpenMP. They share either a loop over cases, or the loops within one case.
namespace microtube {

/// The number of threads that the caller may use. The default is one for each core that its affinity mask and CPU quota
/// allow. OpenMP's environment variables apply. Within a loop over cases, it is that case's share.
int available_threads();

/// Overrides the number of threads for the calling thread, for the lifetime of this object.
class ThreadCount {
 public:
  /// Zero changes nothing.
  explicit ThreadCount(int threads);
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount();

 private:
  int before_;
};

/// Calls `work(n)` for each n below `count`, one a thread. The first exception ends the loop, and is thrown again.
/// Once the caller's thread has no case left, it calls `while_waiting` a few times a second.
void for_each_case(int count, const std::function<void(int)>& work, const std::function<void()>& while_waiting = {});

/// Calls `lead` on the caller's thread, while the others stand by for its tasks. A parallel region for each loop would
/// have to wait for every thread, and so stall on one that has no core.
void with_team(int threads, const std::function<void()>& lead);

/// How many threads stand by for the caller's tasks, itself included.
int team_threads();

/// Calls `work(0)`, and `work(1)` to `work(threads - 1)` as tasks. Those may start late, or only after the first, so
/// each call must go on until nothing is left to do. `work` must not throw.
void work_together(int threads, const std::function<void(int)>& work) noexcept;

/// Calls `work(task, thread)` for each task, in no particular order.
void share_tasks(int tasks, int threads, const std::function<void(int, int)>& work);

/// Spins briefly, and then lets other threads have the core.
void wait_until(const std::function<bool()>& done);

}  // namespace microtube

#pragma GCC visibility pop
