#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "post/axial/axial.hpp"
#include "post/axial/extrapolation.hpp"

/// What a result says of its grid's error.
namespace microtube {

double allowed_error(const Solution& solution, const AxialResults& axial);

/// Which errors exceed the allowed one. f and Nu at mid-length do not count where that lies in a separated flow or its
/// recovery: they pass through zeros and peaks there, whose places move with the grid.
Misses find_misses(const Solution& solution, const AxialResults& axial, const GridErrors& errors);

/// The same, without f and Nu at mid-length where a throat sets the flow, unless the case requests an accuracy. These
/// are the misses that call for a finer grid, or else for a warning.
Misses misses_that_matter(const Solution& solution, const AxialResults& axial, const GridErrors& errors);

/// A warning, if the case leaves the grid to us, and its accuracy is not known to be met.
std::optional<std::string> accuracy_shortfall(const Solution& solution, const AxialResults& axial,
                                              const std::optional<GridErrors>& errors);

}  // namespace microtube
