#pragma once

#include "inference/bias.hpp"
#include "inference/fit.hpp"
#include "microtube/microtube.hpp"
#include "post/results.hpp"

/// What the public classes hold.
namespace microtube {

struct SolvedCase::Contents {
  LoadedCase loaded;
  Results results;
};

struct FittedCase::Contents {
  Fit fit;
};

struct UnsolvedCase::Contents {
  OpenCase source;
};

class StopObserver final : public Observer {
 public:
  explicit StopObserver(const StopRequested& stop) : stop_(stop) {}

  bool interrupted() override { return stop_ && stop_(); }

 private:
  const StopRequested& stop_;
};

/// The way in for the rest of the library.
struct Internals {
  static SolvedCase solved_case(LoadedCase loaded, Results results) {
    return SolvedCase(
        std::make_shared<SolvedCase::Contents>(SolvedCase::Contents{std::move(loaded), std::move(results)}));
  }
  static FittedCase fit(const OpenCase& source, FitData data, const std::vector<std::string>& free,
                        const std::vector<std::string>& bias, const FitProgress& progress) {
    return FittedCase(std::make_shared<FittedCase::Contents>(
        FittedCase::Contents{fit_case(source, with_biases(std::move(data), source, bias), free, progress)}));
  }
  static const OpenCase& source_of(const UnsolvedCase& unsolved) { return unsolved.contents_->source; }
};

}  // namespace microtube
