#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace microtube {

/// Prefetches memory that will soon be read. A loop that is limited by the latency of its arithmetic calls `step` in
/// each iteration.
class Prefetcher {
 public:
  template <class T>
  void add(const T* first, std::size_t count) {
    if (count_ == ranges_.size()) return;
    ranges_[count_++] = std::as_bytes(std::span(first, count));
    lines_ += count * sizeof(T) / line + 1;
  }

  /// Spreads what was added over this many calls of `step`.
  void spread_over(int steps) { pace_ = lines_ / steps + 1; }

  void step() {
    if (current_ == count_) return;
    std::span<const std::byte>& range = ranges_[current_];
    const std::size_t size = std::min(range.size(), pace_ * line);
    for (std::size_t n = 0; n < size; n += line) __builtin_prefetch(range.data() + n, 0, 2);
    range = range.subspan(size);
    if (range.empty()) ++current_;
  }

 private:
  static constexpr std::size_t line = 64;
  std::array<std::span<const std::byte>, 12> ranges_;
  std::size_t count_ = 0, current_ = 0, lines_ = 0, pace_ = 0;
};

}  // namespace microtube
