#pragma once

#include "solver/solution/solution.hpp"

namespace microtube {

/// How the caller follows a run. The solver itself prints nothing and opens no file.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Called before the steps on each grid of a sequence.
  virtual void begin_grid(const GridSize& /*size*/, bool /*is_fallback*/) {}
  virtual void progress(const HistoryPoint& /*latest*/) {}
  /// Asked after each step. The run then ends as Outcome::interrupted.
  virtual bool interrupted() { return false; }
  /// Asked after each step, and answered with a call of `checkpoint`.
  virtual bool wants_checkpoint() { return false; }
  virtual void checkpoint(const Solution& /*solution*/) {}
  /// Called at the start of a transient with snapshots (index 0), and at each of their times.
  virtual void snapshot(int /*index*/, const Solution& /*solution*/) {}
};

/// For a run that only serves another, and so has no checkpoints or snapshots.
class ProgressOnly final : public Observer {
 public:
  explicit ProgressOnly(Observer& observer) : observer_(observer) {}
  void begin_grid(const GridSize& size, bool is_fallback) override { observer_.begin_grid(size, is_fallback); }
  void progress(const HistoryPoint& latest) override { observer_.progress(latest); }
  bool interrupted() override { return observer_.interrupted(); }

 private:
  Observer& observer_;
};

/// Notes whether any grid needed the fallback.
struct FallbackWatch final : Observer {
  void begin_grid(const GridSize& /*size*/, bool is_fallback) override { fell_back = fell_back || is_fallback; }
  bool fell_back = false;
};

}  // namespace microtube
