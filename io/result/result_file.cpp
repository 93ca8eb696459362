#include "io/result/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/case_file.hpp"
#include "io/case/case_keys.hpp"
#include "io/case/case_sections.hpp"
#include "io/result/checkpoint_group.hpp"
#include "io/result/overview.hpp"
#include "io/result/quad_mesh.hpp"
#include "io/result/summary_json.hpp"
#include "io/result/xdmf.hpp"
#include "io/text/text.hpp"
#include "microtube/error.hpp"
#include "post/field_values.hpp"
#include "post/summary/comparison.hpp"

namespace microtube {
namespace {

hdf5::Object add_coordinate(const hdf5::Object& group, const std::string& name, std::span<const double> values,
                            std::string_view description) {
  hdf5::Object scale = group.add_array(name, values);
  scale.set("units", "m").set("long_name", description).make_scale();
  return scale;
}

LargeArray<double> as_vectors(std::span<const double> u, std::span<const double> v) {
  LargeArray<double> vectors(3 * u.size(), 0.0);
  for (std::size_t n = 0; n < u.size(); ++n) {
    vectors[3 * n] = u[n];
    vectors[3 * n + 1] = v[n];
  }
  return vectors;
}

/// A group of arrays on the cells of a region, with x and r as their dimension scales, and what ParaView needs of it.
class FieldGroup {
 public:
  FieldGroup(const hdf5::Object& root, const Results& results, Region::Kind kind)
      : results_(results),
        region_(results.solution.mesh, kind),
        group_(root.add_group(std::string(region_.name()))),
        paraview_(root.open("paraview")),
        x_(add_coordinate(group_, "x", region_.axial_centres(), "distance from the inlet")),
        r_(add_coordinate(group_, "r", region_.radial_centres(), "radius")),
        has_radius_(kind == Region::Kind::mouth || kind == Region::Kind::jet ||
                    results.solution.problem().geometry.varies()) {
    const std::string name(region_.name());
    paraview_.add_array(name + "_corners", region_.corners(), {columns() + 1, rings() + 1, 3}).set("units", "m");
    if (has_blocked_cells(region_)) add_quad_mesh(root, name);
    if (has_radius_) add(cell_radius());
  }

  std::vector<double> add(const CellField& field) const {
    std::vector<double> values = field_values(results_, field, region_.kind());
    const std::string name(field.name);
    const hdf5::Object array = group_.add_array(name, values, {columns(), rings()});
    array.set("units", field.units).set("long_name", field.description);
    if (results_.solution.mesh.is_stepped()) array.set("_FillValue", undefined);
    if (has_radius_ && field.name != cell_radius().name) array.set("coordinates", cell_radius().name);
    array.attach_scale(x_, 0);
    array.attach_scale(r_, 1);
    if (quads_) quads_->add_array(name, without_blocked_cells(region_, values));
    return values;
  }

  void add_velocity(std::span<const double> u, std::span<const double> v) const {
    paraview_.add_array(velocity_name(region_), as_vectors(u, v), {columns(), rings(), 3}).set("units", "m s-1");
    if (!quads_) return;
    const auto vectors = as_vectors(without_blocked_cells(region_, u), without_blocked_cells(region_, v));
    quads_->add_array("velocity", vectors, {vectors.size() / 3, 3});
  }

 private:
  std::size_t columns() const { return region_.columns().size(); }
  std::size_t rings() const { return region_.rings(); }

  void add_quad_mesh(const hdf5::Object& root, const std::string& name) {
    const hdf5::Object meshes = root.has("unstructured") ? root.open("unstructured") : root.add_group("unstructured");
    const hdf5::Object& group = quads_.emplace(meshes.add_group(name));
    const QuadMesh mesh(results_.solution.mesh.grid(), region_);
    group.add_array("points", mesh.points, {mesh.count_points(), 3}).set("units", "m");
    group.add_integers("quads", mesh.quads, {mesh.count_cells(), 4});
  }

  const Results& results_;
  Region region_;
  hdf5::Object group_, paraview_, x_, r_;
  bool has_radius_;
  std::optional<hdf5::Object> quads_;  ///< The group of the region's QuadMesh, if it needs one.
};

void add_flow(const hdf5::Object& root, const Results& results, Region::Kind kind) {
  const FieldGroup group(root, results, kind);
  std::vector<double> u;
  std::vector<double> v;
  for (const CellField& field : cell_fields(results.solution)) {
    if (field.name == cell_radius().name) continue;
    std::vector<double> values = group.add(field);
    if (field.name == "u" || field.name == "v") (field.name == "u" ? u : v) = std::move(values);
  }
  group.add_velocity(u, v);
}

void add_fields(const hdf5::Object& root, const Results& results) {
  const Case& problem = results.solution.problem();
  root.add_group("paraview");
  add_flow(root, results, Region::Kind::fluid);
  if (problem.inlet.mouth) add_flow(root, results, Region::Kind::mouth);
  if (problem.jet) add_flow(root, results, Region::Kind::jet);
  if (problem.geometry.has_solid_wall()) FieldGroup(root, results, Region::Kind::solid).add(solid_temperature());
}

/// A column that is undefined throughout is left as NaN, which `_FillValue` declares to be missing data.
void add_axial(const hdf5::Object& group, const Results& results) {
  std::optional<hdf5::Object> x;
  for (const AxialColumn& column : axial_columns(results.solution.problem().geometry)) {
    std::vector<double> values;
    for (const Section& section : results.axial.cells)
      values.push_back(std::isfinite(column.value(section)) ? column.value(section) : undefined);
    if (!x) {
      x.emplace(add_coordinate(group, "x", values, column.description));
      continue;
    }
    const hdf5::Object array = group.add_array(std::string(column.name), values);
    array.set("units", column.units).set("long_name", column.description).attach_scale(*x, 0);
    if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) array.set("_FillValue", undefined);
  }
}

void add_correlations(const hdf5::Object& group, const Results& results) {
  for (const auto& [entry, value] : predict_by_correlations(results.solution, results.axial)) {
    group.add_group(std::string(entry->name))
        .set("gives", entry->gives == Correlation::Gives::friction ? "f" : "Nu")
        .set("value", value)
        .set("source", entry->source)
        .set("range", entry->validity.text());
  }
}

/// Opens a result and calls `read(root)`, turning any fault in the file into an InputError.
auto with_result_file(const std::filesystem::path& path, auto read) {
  const auto refuse = [&](std::string_view cause) { return InputError(fmt::format("{}: {}", path.string(), cause)); };
  if (std::filesystem::is_directory(path)) throw refuse("this is a folder; name the result.h5 in it");
  if (!std::filesystem::exists(path)) throw refuse("there is no such file");
  std::optional<hdf5::File> file;
  try {
    file.emplace(path);
  } catch (const std::runtime_error&) {
    throw refuse("this is not an HDF5 file, or it is truncated or unreadable; name the result.h5 of a run");
  }
  const hdf5::Object& root = file->root();
  if (!root.has_attribute("format_version") || !root.has("restart"))
    throw refuse("this HDF5 file is not a microtube result; name the result.h5 of a run");
  try {
    const double version = root.number("format_version");
    if (version == result_format_version) return read(root);
    throw std::runtime_error(
        fmt::format("its format_version is {}, and this program reads up to {}; use a newer microtube", version,
                    result_format_version));
  } catch (const std::runtime_error& error) {
    throw refuse(fmt::format("this result cannot be read: {}", error.what()));
  }
}

}  // namespace

LargeArray<char> result_file_bytes(const std::string& resolved_case, const Results& results) {
  const hdf5::File file(3 * results.solution.checkpoint.state.all().size_bytes() + (1 << 19));
  const hdf5::Object& root = file.root();
  root.set("format_version", result_format_version).set("program", "microtube").set("version", MICROTUBE_VERSION);
  root.set("converged", results.solution.converged() ? 1L : 0L).set("seconds", results.summary.number("seconds"));
  if (const double x = results.solution.problem().geometry.inlet_x; x != 0) root.set("inlet_x", x);
  root.add_text("case", resolved_case);
  root.add_text("summary", summary_as_json(results.summary));
  root.add_text("overview", overview_as_json(results));
  add_fields(root, results);
  add_axial(root.add_group("axial"), results);
  add_correlations(root.add_group("correlations"), results);
  store_checkpoint(root, results.solution.checkpoint);
  store_extrapolation(root, results.extrapolation);
  return file.bytes();
}

Checkpoint read_checkpoint(const std::filesystem::path& path) { return with_result_file(path, load_checkpoint); }

void reuse_stored_fluid(const std::filesystem::path& path) {
  const std::string text =
      with_result_file(path, [](const hdf5::Object& root) { return root.read_text("case", 64 * mebibyte); });
  if (text.find("\ncoolprop = ") == std::string::npos) return;
  Settings stored(case_keys(), text, path.string(), {});
  reuse_coolprop_samples(stored);
}

Results read_results(const std::filesystem::path& path) {
  return with_result_file(path, [](const hdf5::Object& root) {
    const auto placement =
        root.has_attribute("inlet_x") ? ContourPlacement::from_first_point : ContourPlacement::as_stored;
    LoadedCase loaded = resolve_case(
        Settings(case_keys(), root.read_text("case", 64 * mebibyte), "its stored case", {}), {}, placement);
    if (root.has("overview")) loaded.problem.written_units = units_in_overview(root.read_text("overview", mebibyte));
    Solution output = restore_solution(loaded.problem, load_checkpoint(root));
    Extrapolation extrapolation = load_extrapolation(root, output);
    return post_process(std::move(output), root.number("seconds"), std::move(extrapolation));
  });
}

}  // namespace microtube
