#include "inference/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "inference/derivatives.hpp"
#include "post/summary/case_kind.hpp"
#include "refinement/accuracy.hpp"

namespace microtube {
namespace {

Sensitivity::Input read_input(const Key& key, std::string_view text, const LoadedCase& loaded) {
  Sensitivity::Input input{key.name, value_of(key, loaded)};
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) return input;
  try {
    input.uncertainty = parse_uncertainty(text.substr(equals + 1), key.quantity, input.value, unit_context(loaded));
  } catch (const InputError& error) {
    throw InputError(fmt::format("the uncertainty of {}: {}", key.name, error.what()));
  }
  return input;
}

}  // namespace

double Sensitivity::contribution(const Output& output, std::size_t input) const {
  return output.derivatives[input] * inputs[input].uncertainty.value_or(0);
}

double Sensitivity::uncertainty(const Output& output) const {
  if (std::ranges::none_of(inputs, [](const Input& input) { return input.uncertainty.has_value(); })) return NAN;
  double sum = 0;
  for (std::size_t n = 0; n < inputs.size(); ++n) sum = std::hypot(sum, contribution(output, n));
  return sum;
}

Sensitivity find_sensitivity(const OpenCase& source, const std::vector<std::string>& by, Observer& observer) {
  const LoadedCase loaded = source.load();
  require_steady(loaded.problem);
  if (by.empty()) throw InputError("name a key to differentiate by, such as --by geometry.diameter=2%");
  Sensitivity sensitivity;
  std::vector<const Key*> keys;
  for (const std::string_view text : by) {
    const Key& key = continuous_key(text.substr(0, text.find('=')));
    if (std::ranges::find(keys, &key) != keys.end()) throw InputError(fmt::format("{} is named twice", key.name));
    keys.push_back(&key);
    sensitivity.inputs.push_back(read_input(key, text, loaded));
  }

  Results run = solve_and_post_process(loaded.problem, observer);
  sensitivity.warnings = run.summary.warnings();
  sensitivity.converged = run.solution.converged();
  if (!sensitivity.converged) return sensitivity;
  sensitivity.has_throat = has_throat(kind_of_case(run.solution, run.axial));
  const std::vector<double> values = smooth_values(run.summary);
  const auto derivatives = find_derivatives(source, keys, Recipe::of(std::move(run)), values);
  for (std::size_t n = 0; n < values.size(); ++n) {
    Sensitivity::Output& output = sensitivity.outputs.emplace_back(Sensitivity::Output{smooth_results()[n], values[n]});
    for (const std::vector<double>& by_key : derivatives) output.derivatives.push_back(by_key[n]);
  }
  return sensitivity;
}

std::string to_json(const Sensitivity& sensitivity) {
  using Json = nlohmann::ordered_json;
  Json object{{"converged", sensitivity.converged},
              {"derivatives", Json::object()},
              {"uncertainty", Json::object()},
              {"results", Json::object()}};
  for (const Sensitivity::Output& output : sensitivity.outputs) {
    const std::string name(output.name);
    for (std::size_t n = 0; n < sensitivity.inputs.size(); ++n)
      object["derivatives"][name][std::string(sensitivity.inputs[n].key)] = output.derivatives[n];
    object["uncertainty"][name] = sensitivity.uncertainty(output);
    object["results"][name] = output.value;
  }
  for (const auto& [key, value, uncertainty] : sensitivity.inputs)
    object["inputs"][std::string(key)] = {{"value", value}, {"uncertainty", uncertainty.value_or(NAN)}};
  object["warnings"] = sensitivity.warnings;
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace microtube
