#include "io/result/xdmf.hpp"

#include <fmt/format.h>

#include "io/result/quad_mesh.hpp"
#include "post/fields/cell_fields.hpp"
#include "post/fields/region.hpp"

namespace microtube {
namespace {

std::string data_item(const std::string& file, std::string_view path, std::string_view dimensions,
                      std::string_view type = "Float") {
  return fmt::format(R"(<DataItem Dimensions="{}" NumberType="{}" Precision="8" Format="HDF">{}:/{}</DataItem>)",
                     dimensions, type, file, path);
}

std::string cell_attribute(std::string_view name, std::string_view type, const std::string& data) {
  return fmt::format("<Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"Cell\">{}</Attribute>\n", name, type, data);
}

/// A region's mesh in XDMF, and where in the file the arrays on its cells are.
struct MeshLayout {
  std::string topology, points;
  std::string cells;  ///< The dimensions of an array on them.
  std::string group, velocity;
};

MeshLayout structured_layout(const Region& region, std::string_view group, const std::string& file) {
  const std::string corners = fmt::format("{} {}", region.columns().size() + 1, region.rings() + 1);
  return {fmt::format(R"(<Topology TopologyType="2DSMesh" Dimensions="{}"/>)", corners),
          data_item(file, fmt::format("paraview/{}_corners", group), corners + " 3"),
          fmt::format("{} {}", region.columns().size(), region.rings()), std::string(group),
          "paraview/" + velocity_name(region)};
}

MeshLayout unstructured_layout(const QuadMesh& mesh, std::string_view group, const std::string& file) {
  const std::string path = fmt::format("unstructured/{}", group);
  return {
      fmt::format(R"(<Topology TopologyType="Quadrilateral" NumberOfElements="{}">{}</Topology>)", mesh.count_cells(),
                  data_item(file, path + "/quads", fmt::format("{} 4", mesh.count_cells()), "Int")),
      data_item(file, path + "/points", fmt::format("{} 3", mesh.count_points())), std::to_string(mesh.count_cells()),
      path, path + "/velocity"};
}

/// A region's mesh, and those of its arrays that are in `group`.
std::string mesh_block(const Solution& solution, Region::Kind kind, const std::string& file, const std::string& time) {
  const Region region(solution.mesh, kind);
  const std::string_view group = region.name();
  const MeshLayout layout = has_blocked_cells(region)
                                ? unstructured_layout(QuadMesh(solution.mesh.grid(), region), group, file)
                                : structured_layout(region, group, file);
  const bool solid = kind == Region::Kind::solid;
  std::string attributes =
      solid ? "" : cell_attribute("velocity", "Vector", data_item(file, layout.velocity, layout.cells + " 3"));
  for (const CellField& field : solid ? std::vector{solid_temperature()} : cell_fields(solution))
    attributes += cell_attribute(field.name, "Scalar",
                                 data_item(file, fmt::format("{}/{}", layout.group, field.name), layout.cells));
  return fmt::format(
      "<Grid Name=\"{}\" GridType=\"Uniform\">\n{}\n<Geometry GeometryType=\"XYZ\">{}</Geometry>\n{}{}</Grid>\n",
      kind == Region::Kind::fluid ? "fluid" : group, layout.topology, layout.points, time, attributes);
}

/// The fluid, or a collection of it, the solid wall and the reservoirs.
std::string tube_block(const Solution& solution, const std::string& file, const std::string& time) {
  using enum Region::Kind;
  std::string others;
  if (solution.mesh.has_solid()) others += mesh_block(solution, solid, file, "");
  if (solution.problem().inlet.mouth) others += mesh_block(solution, mouth, file, "");
  if (solution.mesh.has_jet()) others += mesh_block(solution, jet, file, "");
  if (others.empty()) return mesh_block(solution, fluid, file, time);
  return fmt::format("<Grid Name=\"tube\" GridType=\"Collection\" CollectionType=\"Spatial\">\n{}{}{}</Grid>\n", time,
                     mesh_block(solution, fluid, file, ""), others);
}

std::string xdmf_document(const std::string& body) {
  return fmt::format("<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n{}</Domain>\n</Xdmf>\n", body);
}

}  // namespace

std::string velocity_name(const Region& region) {
  return region.kind() == Region::Kind::fluid ? "velocity" : fmt::format("{}_velocity", region.name());
}

std::string xdmf_of_result(const Solution& solution, const std::string& file) {
  return xdmf_document(tube_block(solution, file, ""));
}

std::string xdmf_of_snapshots(const Solution& solution, const std::vector<SnapshotFile>& snapshots) {
  std::string body = "<Grid Name=\"snapshots\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  for (const auto& [file, time] : snapshots)
    body += tube_block(solution, file, fmt::format("<Time Value=\"{}\"/>\n", time));
  return xdmf_document(body + "</Grid>\n");
}

}  // namespace microtube
