#pragma once

#include <string>
#include <vector>

#include "inference/open_case.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

/// How the results of one case depend on some of its keys.
struct Sensitivity {
  struct Input {
    std::string_view key;
    double value = 0;
    std::optional<double> uncertainty;
  };
  struct Output {
    std::string_view name;
    double value = 0;
    std::vector<double> derivatives;  ///< One for each input.
  };
  std::vector<Input> inputs;
  std::vector<Output> outputs;  ///< None if the case did not converge.
  std::vector<std::string> warnings;
  bool converged = false;
  bool has_throat = false;  ///< Whether the case is an orifice or a nozzle, whose main results are others.

  /// What one input's uncertainty gives, with its sign, and the root sum of squares of all: NaN if none is stated.
  double contribution(const Output& output, std::size_t input) const;
  double uncertainty(const Output& output) const;
};

/// `by` holds "KEY" or "KEY=UNCERTAINTY". Throws InputError.
Sensitivity find_sensitivity(const OpenCase& source, const std::vector<std::string>& by, Observer& observer);

/// The text of sensitivity.json.
std::string to_json(const Sensitivity& sensitivity);

}  // namespace microtube
