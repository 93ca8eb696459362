#include "microtube/microtube.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "io/result/run_folder.hpp"
#include "io/result/summary_json.hpp"
#include "library/contents.hpp"
#include "post/field_values.hpp"

namespace microtube {
namespace {

template <class Entries>
const auto& entry_named(const Entries& entries, std::string_view name, std::string_view kind) {
  std::string names;
  for (const auto& entry : entries) {
    if (entry.name == name) return entry;
    names += fmt::format(" {}", entry.name);
  }
  throw std::out_of_range(fmt::format("this case has no {} named \"{}\"; choose from{}", kind, name, names));
}

template <class Entries>
std::vector<std::string> names_of(const Entries& entries) {
  std::vector<std::string> names(entries.size());
  std::ranges::transform(entries, names.begin(), [](const auto& entry) { return std::string(entry.name); });
  return names;
}

}  // namespace

SolvedCase SolvedCase::from_file(const std::filesystem::path& path, const CaseChanges& changes) {
  return UnsolvedCase::from_file(path, changes).solve();
}

SolvedCase SolvedCase::from_text(std::string_view toml, const CaseChanges& changes) {
  return UnsolvedCase::from_text(toml, changes).solve();
}

bool SolvedCase::converged() const { return contents_->results.solution.converged(); }
std::vector<std::string> SolvedCase::warnings() const { return contents_->results.summary.warnings(); }
double SolvedCase::number(std::string_view name) const { return contents_->results.summary.number(name); }

std::string SolvedCase::text(std::string_view name) const {
  if (const auto* found = std::get_if<std::string>(&contents_->results.summary[name])) return *found;
  throw std::out_of_range(fmt::format("the summary's {} is not a text", name));
}

std::vector<double> SolvedCase::axial(std::string_view name) const {
  const std::vector<AxialColumn> columns = axial_columns(contents_->loaded.problem.geometry);
  const std::vector<Section>& cells = contents_->results.axial.cells;
  std::vector<double> values(cells.size());
  std::ranges::transform(cells, values.begin(), entry_named(columns, name, "axial column").value);
  return values;
}

FieldValues SolvedCase::field(std::string_view name) const {
  const Solution& solution = contents_->results.solution;
  const bool varies = solution.problem().geometry.varies();
  const bool solid = solution.mesh.has_solid() && (name == "T_solid" || (name == "radius_solid" && varies));
  const Region region(solution.mesh, solid ? Region::Kind::solid : Region::Kind::fluid);
  const std::vector<CellField> fields = cell_fields(solution);
  const CellField& field = !solid              ? entry_named(fields, name, "field")
                           : name == "T_solid" ? solid_temperature()
                                               : cell_radius();
  return {.x = region.axial_centres(),
          .r = region.radial_centres(),
          .values = field_values(contents_->results, field, region.kind())};
}

std::string SolvedCase::summary_json() const { return summary_as_json(contents_->results.summary); }

std::vector<std::string> SolvedCase::axial_names() const {
  return names_of(axial_columns(contents_->loaded.problem.geometry));
}

std::vector<std::string> SolvedCase::field_names() const {
  const Solution& solution = contents_->results.solution;
  std::vector<std::string> names = names_of(cell_fields(solution));
  if (solution.mesh.has_solid()) names.emplace_back("T_solid");
  if (solution.mesh.has_solid() && solution.problem().geometry.varies()) names.emplace_back("radius_solid");
  return names;
}

void SolvedCase::write(const std::filesystem::path& folder) const {
  write_run_folder(folder, contents_->loaded.resolved, contents_->results);
}

std::string_view version() { return MICROTUBE_VERSION; }

}  // namespace microtube
