#pragma once

#include <optional>
#include <vector>

#include "inference/open_case.hpp"
#include "refinement/recipe.hpp"

namespace microtube {

/// What a summary's result measures, if it is one of the flow that varies smoothly with the case.
std::optional<Quantity> quantity_of_result(std::string_view name);

/// The names of those.
const Names& smooth_results();

/// The index of one of them.
std::size_t place_of_result(std::string_view name);

/// Their values in this summary.
std::vector<double> smooth_values(const Summary& summary);

/// For each key, the derivative of each of `smooth_results()`, at the steady solution of `source` that has these
/// values.
std::vector<std::vector<double>> find_derivatives(const OpenCase& source, const std::vector<const Key*>& keys,
                                                  const Recipe& converged, const std::vector<double>& values);

/// Throws InputError for a transient.
void require_steady(const Case& problem);

}  // namespace microtube
