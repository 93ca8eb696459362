#include "inference/bias.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inference/derivatives.hpp"
#include "io/case/case_keys.hpp"

namespace microtube {
namespace {

FitData::Bias bias_named(std::string_view name, const FitData& data) {
  Names measured;
  for (const FitData::Row& row : data.rows) {
    for (const FitData::Measurement& measurement : row.measurements) {
      if (folded(measurement.name) == folded(name)) return {measurement.name};
      if (std::ranges::find(measured, measurement.name) == measured.end()) measured.push_back(measurement.name);
    }
  }
  if (name.find('.') == std::string_view::npos)
    throw InputError(fmt::format("it is not measured; name {}, or a key of the case", one_of(measured)));
  const Key& key = continuous_key(name);
  return {key.name, &key};
}

/// A percentage is an error of gain, and so has the sign of the value.
double shift_of(std::string_view uncertainty, const Quantity& quantity, double value, const LoadedCase& loaded) {
  const double size = parse_uncertainty(uncertainty, quantity, value, unit_context(loaded));
  return trim(uncertainty).ends_with('%') ? std::copysign(size, value) : size;
}

void add_bias(FitData& data, const OpenCase& source, std::string_view name, std::string_view uncertainty) {
  const FitData::Bias bias = bias_named(name, data);
  if (std::ranges::find(data.biases, bias.name, &FitData::Bias::name) != data.biases.end())
    throw InputError("it is named twice");
  data.biases.push_back(bias);
  for (FitData::Row& row : data.rows) {
    const LoadedCase loaded = case_of_row(source, row).load();
    for (FitData::Measurement& measurement : row.measurements) {
      double& shift = measurement.shifts.emplace_back(0);
      if (bias.key != nullptr) {
        shift = shift_of(uncertainty, bias.key->quantity, value_of(*bias.key, loaded), loaded);
      } else if (measurement.name == bias.name) {
        shift =
            shift_of(uncertainty, quantity_of_result(bias.name).value_or(quantity::number), measurement.value, loaded);
      }
    }
  }
}

}  // namespace

FitData with_biases(FitData data, const OpenCase& source, const std::vector<std::string>& biases) {
  for (const std::string_view text : biases) {
    const std::size_t equals = text.find('=');
    const std::string_view name = trim(text.substr(0, equals));
    try {
      if (equals == std::string_view::npos) throw InputError(fmt::format("give its size, as in {}=1%", name));
      add_bias(data, source, name, text.substr(equals + 1));
    } catch (const InputError& error) {
      throw InputError(fmt::format("the bias of {}: {}", name, error.what()));
    }
  }
  return data;
}

}  // namespace microtube
