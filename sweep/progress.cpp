#include "sweep/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>

namespace microtube {
namespace {

constexpr const char* erase_bar = "\r\033[K";

std::string time_left_text(double seconds) {
  const long whole = std::lround(std::ceil(seconds));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace

SweepProgress::SweepProgress(size_t cases) : cases_(cases), on_terminal_(cases > 0 && isatty(STDERR_FILENO) != 0) {
  if (on_terminal_) draw();
}

SweepProgress::~SweepProgress() {
  if (on_terminal_) std::fputs(erase_bar, stderr);
}

void SweepProgress::advance(std::string_view failure) {
  const std::lock_guard lock(mutex_);
  ++ended_;
  if (!failure.empty()) std::fputs(fmt::format("{}{}\n", on_terminal_ ? erase_bar : "", failure).c_str(), stderr);
  if (on_terminal_) draw();
}

void SweepProgress::draw() const {
  constexpr size_t width = 30;
  std::string line = fmt::format("{}[{:<{}}] {}/{} cases", erase_bar, std::string(width * ended_ / cases_, '#'), width,
                                 ended_, cases_);
  if (ended_ > 0) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    line += fmt::format(", {} left", time_left_text(elapsed.count() * (cases_ - ended_) / ended_));
  }
  std::fputs(line.c_str(), stderr);
}

}  // namespace microtube
