#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "solver/grid/field.hpp"
#include "solver/numerics/pipeline.hpp"

/// Parallel loops over the columns of a field. The order of the arithmetic never depends on the number of threads.
namespace microtube {

/// One thread for every `cells_per_thread` cells. On a small grid, waking more threads would cost more than they save.
inline int threads_for(const Field& field, int cells_per_thread) {
  const int wanted = field.columns() * field.rings() / cells_per_thread;
  return wanted > 1 ? std::min(wanted, available_threads()) : 1;
}

/// If a team of threads is already running, all of it is used.
inline int threads_for(const Field& field) {
  constexpr int cells_per_thread = 8000;
  return team_threads() > 1 ? team_threads() : threads_for(field, cells_per_thread);
}

/// Threads take the columns in stretches of this many.
constexpr int stretch_columns = 8;

inline int count_stretches(int columns) { return (columns + stretch_columns - 1) / stretch_columns; }

void for_stretch(int stretch, int columns, auto work) {
  for (int i = stretch * stretch_columns; i < std::min((stretch + 1) * stretch_columns, columns); ++i) work(i);
}

/// Calls `work(column, thread)`.
void for_columns(const Field& field, auto work) {
  const int threads = threads_for(field);
  if (threads == 1) {
    for (int i = 0; i < field.columns(); ++i) work(i, 0);
    return;
  }
  share_tasks(count_stretches(field.columns()), threads,
              [&](int stretch, int thread) { for_stretch(stretch, field.columns(), [&](int i) { work(i, thread); }); });
}

inline void copy_columns(const Field& from, Field& to) {
  for_columns(from, [&](int i, int /*thread*/) { std::copy_n(from.column(i), from.column_size(), to.column(i)); });
  to.inlet() = from.inlet();
  to.outlet() = from.outlet();
}

/// A pipeline: `prepare` runs on several stretches of the tube at once, while `in_order` follows it downstream.
/// `scout(column)` runs ahead, so that it is done with every column up to two past the one being prepared.
void sweep_columns(int columns, int threads, auto scout, auto prepare, auto in_order) {
  if (threads == 1) {
    for (int i = -2; i < columns; ++i) {
      if (i + 2 < columns) scout(i + 2);
      if (i < 0) continue;
      prepare(i, 0);
      in_order(i, 0);
    }
    return;
  }
  Pipeline(
      count_stretches(columns), [&](int stretch) { for_stretch(stretch, columns, scout); },
      [&](int stretch, int thread) { for_stretch(stretch, columns, [&](int i) { prepare(i, thread); }); },
      [&](int stretch) { for_stretch(stretch, columns, [&](int i) { in_order(i, 0); }); })
      .run(threads);
}

inline constexpr auto no_scout = [](int /*column*/) {};

}  // namespace microtube
