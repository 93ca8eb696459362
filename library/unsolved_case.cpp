#include "inference/fit.hpp"
#include "inference/sensitivity.hpp"
#include "io/case/case_keys.hpp"
#include "library/contents.hpp"
#include "refinement/accuracy.hpp"

namespace microtube {
namespace {

std::vector<Override> as_overrides(const CaseChanges& changes) {
  std::vector<Override> overrides;
  for (const auto& [key, value] : changes) overrides.push_back({key, value, "the changes"});
  return overrides;
}

FitProgress until(const StopRequested& stop) {
  return [&stop](int /*trial*/, int /*row*/, int /*rows*/) { return !stop || !stop(); };
}

}  // namespace

std::string FittedCase::json() const { return to_json(contents_->fit); }
std::string FittedCase::toml() const { return contents_->fit.fitted_case; }
void FittedCase::write(const std::filesystem::path& folder) const { write_fit_folder(folder, contents_->fit); }

UnsolvedCase UnsolvedCase::from_file(const std::filesystem::path& path, const CaseChanges& changes) {
  return UnsolvedCase(std::make_shared<Contents>(Contents{OpenCase::read(path, as_overrides(changes))}));
}

UnsolvedCase UnsolvedCase::from_text(std::string_view toml, const CaseChanges& changes) {
  OpenCase source{Settings(case_keys(), toml, "the case", {}), as_overrides(changes)};
  return UnsolvedCase(std::make_shared<Contents>(Contents{std::move(source)}));
}

std::string UnsolvedCase::value(std::string_view key) const {
  const LoadedCase loaded = contents_->source.load();
  const Key* known = find_key(case_keys(), key);
  return known && loaded.values.contains(known->name) ? loaded.values.at(known->name) : "";
}

SolvedCase UnsolvedCase::solve(const StopRequested& stop) const {
  StopObserver observer(stop);
  LoadedCase loaded = contents_->source.load();
  Results results = solve_and_post_process(loaded.problem, observer);
  return Internals::solved_case(std::move(loaded), std::move(results));
}

std::string UnsolvedCase::sensitivity_json(const std::vector<std::string>& by, const StopRequested& stop) const {
  StopObserver observer(stop);
  return to_json(find_sensitivity(contents_->source, by, observer));
}

FittedCase UnsolvedCase::fit_to_file(const std::filesystem::path& data, const std::vector<std::string>& free,
                                     const StopRequested& stop) const {
  return fit_to_file(data, free, stop, {});
}

FittedCase UnsolvedCase::fit_to_text(std::string_view csv, const std::vector<std::string>& free,
                                     const StopRequested& stop) const {
  return fit_to_text(csv, free, stop, {});
}

FittedCase UnsolvedCase::fit_to_file(const std::filesystem::path& data, const std::vector<std::string>& free,
                                     const StopRequested& stop, const std::vector<std::string>& bias) const {
  return Internals::fit(contents_->source, FitData::read(data, contents_->source), free, bias, until(stop));
}

FittedCase UnsolvedCase::fit_to_text(std::string_view csv, const std::vector<std::string>& free,
                                     const StopRequested& stop, const std::vector<std::string>& bias) const {
  return Internals::fit(contents_->source, FitData::parse(csv, "the data", contents_->source), free, bias, until(stop));
}

}  // namespace microtube
