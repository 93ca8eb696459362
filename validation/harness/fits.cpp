#include "validation/harness/fits.hpp"

#include <fmt/format.h>

#include <utility>

#include "io/case/case_keys.hpp"
#include "validation/harness/shipped_files.hpp"

namespace microtube {

OpenCase open_shipped_case(const std::string& case_file, std::vector<Override> changes) {
  return {Settings(case_keys(), shipped_file("cases/" + case_file), case_file, {}), std::move(changes)};
}

Fit report_fit(Report& report, const std::string& name, const OpenCase& source, const FitData& data,
               const std::vector<std::string>& free) {
  Fit fit = fit_case(source, data, free);
  report.require(name + ": the fit converges", fit.converged ? 1 : 0, Expected::within(1, 0), "the optimiser");
  std::string text = "Fitted, " + name + ":";
  for (const Fit::Parameter& parameter : fit.parameters)
    text += fmt::format(" {} = {:.4g} ± {:.2g}{};", parameter.key, parameter.value, parameter.standard_error,
                        parameter.at_bound ? ", on its bound" : "");
  report.note(fmt::format("{} chi² {:.3g} for {} degrees of freedom.", text, fit.chi_squared, fit.degrees_of_freedom));
  for (const std::string& warning : fit.warnings) {
    if (warning.starts_with("the model") || warning.starts_with("the data"))
      report.note(fmt::format("That fit warns that {}.", warning));
  }
  return fit;
}

}  // namespace microtube
