#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/case/contour.hpp"
#include "io/settings/settings.hpp"
#include "solver/case/case.hpp"

namespace microtube {

struct LoadedCase {
  Case problem;
  /// Canonical TOML in SI, with every default and every table written out. Parsing it gives the same bits.
  std::string resolved;
  /// The TOML of each value in `resolved`, by "table.key".
  std::map<std::string_view, std::string> values;
  UnitReferences references;
};

/// An override of one of several alternatives, such as `inlet.mass_flow`, replaces the one that the file has.
/// Throws InputError with the place, the cause and the remedy.
LoadedCase load_case(const std::filesystem::path& path, const std::vector<Override>& overrides = {});

/// `origin` names the text in messages, and the paths in it are relative to `base`.
LoadedCase parse_case(std::string_view text, std::string_view origin, const std::vector<Override>& overrides = {},
                      const std::filesystem::path& base = {});

/// From settings over `case_keys()`, for many variations of a file that is parsed once.
LoadedCase resolve_case(Settings settings, const std::vector<Override>& overrides,
                        ContourPlacement placement = ContourPlacement::from_first_point);

}  // namespace microtube
