#pragma once

#include <string_view>

#include "post/axial/axial.hpp"

namespace microtube {

/// What a case is to its user. That decides which results are shown first, and which mean nothing.
enum class CaseKind {
  tube,
  heated_tube,
  chain,      ///< Tubes in series.
  orifice,    ///< A short opening behind a step or a mouth.
  nozzle,     ///< A smooth bore whose throat sets the flow, as a venturi's does too.
  expansion,  ///< A real gas whose temperature changes as it is throttled.
};

CaseKind kind_of_case(const Solution& solution, const AxialResults& axial);

std::string_view name_of(CaseKind kind);

/// Whether a throat sets the flow. Friction factors and Nu at mid-length then describe nothing.
inline bool has_throat(CaseKind kind) { return kind == CaseKind::orifice || kind == CaseKind::nozzle; }

}  // namespace microtube
