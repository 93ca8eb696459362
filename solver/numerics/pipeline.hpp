#pragma once

#include <atomic>
#include <vector>

#include "solver/numerics/threads.hpp"

namespace microtube {

/// Runs groups of columns ("stretches") through three stages. `scout` and `prepare` run on any thread, and a stretch is
/// prepared once it and its neighbours have been scouted. Thread 0 also runs the sequential stage `in_order`, and gives
/// it priority because it is the bottleneck.
template <class Scout, class Prepare, class InOrder>
class Pipeline {
 public:
  Pipeline(int stretches, Scout scout, Prepare prepare, InOrder in_order)
      : stretches_(stretches),
        scout_(scout),
        prepare_(prepare),
        in_order_(in_order),
        scouted_(stretches),
        prepared_(stretches) {}

  void run(int threads) {
    lead_ = threads;
    for (int stretch = 0; stretch < lead_; ++stretch) scout(stretch);
    work_together(threads, [&](int thread) { thread == 0 ? follow_in_order() : prepare_all(thread); });
  }

 private:
  void scout(int stretch) {
    if (stretch >= stretches_) return;
    scout_(stretch);
    scouted_[stretch] = true;
  }

  /// Returns false if no stretch is left.
  bool prepare_next(int thread) {
    const int stretch = next_++;
    if (stretch >= stretches_) return false;
    scout(stretch + lead_);
    for (int near = stretch > 0 ? stretch - 1 : 0; near <= stretch + 1 && near < stretches_; ++near)
      wait_until([&] { return scouted_[near].load(); });
    prepare_(stretch, thread);
    prepared_[stretch] = true;
    return true;
  }

  void prepare_all(int thread) {
    while (prepare_next(thread)) continue;
  }

  void follow_in_order() {
    for (int stretch = 0; stretch < stretches_; ++stretch) {
      while (!prepared_[stretch] && prepare_next(0)) continue;
      wait_until([&] { return prepared_[stretch].load(); });
      in_order_(stretch);
    }
  }

  int stretches_;
  int lead_ = 1;  ///< How far the scouting is ahead: enough that it seldom has to be waited for.
  Scout scout_;
  Prepare prepare_;
  InOrder in_order_;
  std::atomic<int> next_ = 0;
  std::vector<std::atomic<bool>> scouted_, prepared_;
};

}  // namespace microtube
