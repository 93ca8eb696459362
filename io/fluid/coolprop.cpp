#include "io/fluid/coolprop.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>

#include "fluid/table/sampled_fluid.hpp"
#include "io/text/python_process.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

struct EmbeddedScript {
  std::string_view path, text;
};

constexpr std::array<EmbeddedScript, 1> coolprop_scripts{{
#include "coolprop_script.inc"
}};

/// With -c, Python would import from the working folder first, where a user's own json.py may lie.
std::string sampling_script() {
  return "import sys; sys.path = [folder for folder in sys.path if folder]\n" + std::string(coolprop_scripts[0].text);
}

CoolPropSamples sample_with_python(const std::string& name) {
  constexpr int refused = 66;
  const std::vector<std::string> interpreters = python_interpreters();
  for (const std::string& python : interpreters) {
    std::string output;
    const int status = run_and_wait({python, "-B", "-c", sampling_script(), name}, &output);
    // CoolProp may print notices of its own before the answer.
    const std::string_view printed = trim(output);
    const std::string_view answer = printed.substr(printed.rfind('\n') + 1);
    if (status == refused) {
      throw InputError(
          fmt::format("CoolProp cannot give {}: {}. Check the name, or use a built-in gas or a fluid.table",
                      in_quotes(name), answer));
    }
    const auto samples = nlohmann::json::parse(answer, nullptr, false);
    if (status == 0 && samples.is_array()) return samples.get<CoolPropSamples>();
  }
  throw InputError(fmt::format(
      "{} needs Python 3.9 or later with CoolProp (tried: {}); run `pip install CoolProp` or `conda install -c "
      "conda-forge coolprop`, or set MICROTUBE_PYTHON to a Python that has it",
      in_quotes(name), fmt::join(interpreters, ", ")));
}

void check_form(const CoolPropSamples& samples) {
  constexpr std::array<size_t, 5> widths{10, 10, 10, 3, 2};
  const auto has_width = [](const auto& rows, size_t width) {
    return std::ranges::all_of(rows, [&](const std::vector<double>& row) { return row.size() == width; });
  };
  if (!std::ranges::equal(samples, widths, has_width))
    throw InputError("these are not the samples that a run stores; remove the key, and CoolProp gives them again");
}

std::vector<TabulatedState> sampled_states(const std::vector<std::vector<double>>& rows) {
  std::vector<TabulatedState> states;
  states.reserve(rows.size());
  for (const auto& r : rows) states.push_back({r[0], r[1], {r[2], r[3], r[4], r[5], r[6], r[7], r[8], r[9]}});
  return states;
}

std::string samples_as_toml(const CoolPropSamples& samples) {
  std::string toml = "[\n";
  for (const auto& rows : samples) {
    toml += "  [\n";
    for (const auto& row : rows) toml += fmt::format("    [{}],\n", fmt::join(row, ", "));
    toml += "  ],\n";
  }
  return toml + "]";
}

struct KnownCoolPropFluids {
  std::mutex mutex;
  std::map<std::string, CoolPropFluid> by_name;
};

KnownCoolPropFluids& known_coolprop_fluids() {
  static KnownCoolPropFluids known;
  return known;
}

}  // namespace

CoolPropFluid stored_coolprop_fluid(const std::string& name, const CoolPropSamples& samples) {
  check_form(samples);
  FluidSamples parts{name, sampled_states(samples[0]), sampled_states(samples[1]), sampled_states(samples[2])};
  for (const auto& row : samples[3]) parts.saturation.push_back({row[0], row[1], row[2]});
  for (const auto& row : samples[4]) parts.critical_point = {.pressure = row[1], .temperature = row[0]};
  return {sampled_fluid(parts), samples_as_toml(samples)};
}

const CoolPropFluid& coolprop_fluid(const std::string& name) {
  auto& [mutex, by_name] = known_coolprop_fluids();
  const std::lock_guard lock(mutex);
  if (!by_name.contains(name)) by_name.emplace(name, stored_coolprop_fluid(name, sample_with_python(name)));
  return by_name.at(name);
}

void remember_coolprop_fluid(const std::string& name, CoolPropFluid fluid) {
  auto& [mutex, by_name] = known_coolprop_fluids();
  const std::lock_guard lock(mutex);
  by_name.emplace(name, std::move(fluid));
}

}  // namespace microtube
