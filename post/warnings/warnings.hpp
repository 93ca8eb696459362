#pragma once

#include <string>
#include <vector>

#include "post/axial/axial.hpp"
#include "post/summary/stated_error.hpp"

/// What a user should know before trusting a solution.
namespace microtube {

/// An effect that the model leaves out gets a warning once it would change a result by this fraction.
constexpr double noticeable_effect = 0.005;

/// Beyond the first diameter, and as far from any step, where a sharp edge makes the shear unbounded.
double largest_y_plus(const Solution& solution, const AxialResults& axial);

/// Why the run did not converge; empty if it did.
std::string failure_message(const Solution& solution);

/// They end with that message, for those who read nothing else.
std::vector<std::string> find_warnings(const Solution& solution, const AxialResults& axial,
                                       const std::optional<GridErrors>& grid_errors);

}  // namespace microtube
