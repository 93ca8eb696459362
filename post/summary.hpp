#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "post/axial/axial.hpp"
#include "post/summary/stated_error.hpp"

namespace microtube {

/// The named results of a run, in the order of summary.json. Every run has the same names.
struct Summary {
  /// A double that is not finite is undefined.
  using Value = std::variant<double, long, bool, std::string, std::vector<std::string>>;
  struct Entry {
    std::string_view name;
    Value value;
  };
  std::vector<Entry> entries;

  /// These throw std::out_of_range for an unknown name.
  const Value& operator[](std::string_view name) const;
  double number(std::string_view name) const;
  const std::string& text(std::string_view name) const { return std::get<std::string>((*this)[name]); }
  const std::vector<std::string>& warnings() const { return std::get<std::vector<std::string>>((*this)["warnings"]); }
};

Summary summarise(const Solution& solution, const AxialResults& axial, double seconds,
                  const std::optional<GridErrors>& grid_errors);

/// The names of a Summary's entries.
std::vector<std::string_view> summary_names();

}  // namespace microtube
