#pragma once

#include <string>
#include <vector>

#include "post/axial/axial.hpp"

/// What a throat or a diffuser adds to the results.
namespace microtube {

/// At the exit, or at a throat.
bool is_choked(const Solution& solution, const AxialResults& axial);

/// The mass flow over that without losses through the least section: to Mach 1 if the flow is choked there, and
/// otherwise to the back pressure.
double discharge_coefficient(const Solution& solution, const AxialResults& axial);

/// The longest stretch of backflow on the bore. An end that does not exist is undefined.
Span separated_stretch(const AxialResults& axial);

/// Whether the flow separates from the bore anywhere.
bool separates(const AxialResults& axial);

/// Shocks that the solution leaves out, separation, and a liquid under tension.
std::vector<std::string> bore_warnings(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
