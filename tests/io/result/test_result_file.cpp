#include "io/result/result_file.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "io/case/case_file.hpp"
#include "io/case/templates.hpp"
#include "io/result/summary_json.hpp"
#include "io/text/atomic_file.hpp"
#include "refinement/accuracy.hpp"

namespace microtube {
namespace {

void check_round_trip(const std::filesystem::path& path) {
  const auto pick = [](int low, int high) {
    return std::to_string(*rc::gen::resize(100, rc::gen::inRange(low, high)));
  };
  std::vector<Override> changes{{"grid.nx", pick(8, 20)},
                                {"grid.nr", pick(6, 16)},
                                {"solver.max_steps", pick(1, 8)},
                                {"inlet.T_stg", pick(290, 310)}};
  const LoadedCase loaded =
      parse_case(case_template(*rc::gen::element("laminar", "water", "annulus", "rig")).text, "template", changes);
  const Results written = solve_and_post_process(loaded.problem);
  write_atomically(path, as_text(result_file_bytes(loaded.resolved, written)));
  const Results read = read_results(path);
  RC_ASSERT(std::ranges::equal(read.solution.checkpoint.state.all(), written.solution.checkpoint.state.all()));
  RC_ASSERT(summary_as_json(read.summary) == summary_as_json(written.summary));
  RC_ASSERT(result_file_bytes(loaded.resolved, read) == result_file_bytes(loaded.resolved, written));
}

TEST(ResultFile, KeepsEveryBitOfAnyRun) {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("microtube-round-trip-" + std::to_string(getpid()) + ".h5");
  const auto result = rc::detail::checkTestable([&] { check_round_trip(path); }, rc::detail::TestMetadata{},
                                                rc::detail::TestParams{.seed = 1, .maxSuccess = 12});
  std::filesystem::remove(path);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

TEST(ResultFile, KeepsTheGridThatFailed) {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("microtube-failed-grid-" + std::to_string(getpid()) + ".h5");
  const LoadedCase loaded = parse_case(case_template("laminar").text, "template", {{"grid.nx", "8"}, {"grid.nr", "6"}});
  Results written = solve_and_post_process(loaded.problem);
  written.solution.checkpoint.failed_grid = "12 x 9";
  write_atomically(path, as_text(result_file_bytes(loaded.resolved, written)));
  const Results read = read_results(path);
  std::filesystem::remove(path);
  EXPECT_EQ(read.solution.checkpoint.failed_grid, "12 x 9");
}

}  // namespace
}  // namespace microtube
