#include "validation/harness/developed_flow.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/table.hpp"
#include "validation/harness/shipped_files.hpp"

namespace microtube {

std::vector<std::vector<double>> published_columns(const std::string& file, const Names& headings) {
  const Table table = Table::parse(shipped_file("validation/data/" + file), file, headings);
  std::vector<std::vector<double>> columns(headings.size());
  for (const Table::Row& row : table.rows()) {
    std::vector<double> values;
    for (const std::string_view heading : headings) {
      if (const auto value = table.optional_number(row, table.require({heading}, quantity::number)))
        values.push_back(*value);
    }
    for (std::size_t n = 0; values.size() == columns.size() && n < columns.size(); ++n) columns[n].push_back(values[n]);
  }
  return columns;
}

Request developed_pipe(double reynolds, double prandtl, std::vector<Override> more, int rings) {
  std::string name = fmt::format("Re{:g}-Pr{:g}", reynolds, prandtl);
  for (const Override& change : more) name += "-" + change.value;
  more.insert(more.begin(), {setting("inlet.reynolds", reynolds),
                             setting("fluid.conductivity", 4.18 / prandtl),
                             setting("wall.heat_flux", 10 * reynolds),
                             {"fluid.viscous_dissipation", "false"},
                             setting("grid.nr", rings)});
  return {name, "exact/pipe.toml", std::move(more)};
}

int developed_column(const Results& run) {
  const auto section = std::ranges::lower_bound(run.axial.cells, 0.8 * run.axial.outlet.x, {}, &Section::x);
  return static_cast<int>(section - run.axial.cells.begin()) + 1;
}

const Section& developed_section(const Results& run) { return run.axial.cells[developed_column(run) - 1]; }

Figure::Series in_wall_units(std::string label, const Results& run, int power,
                             const std::function<double(int i, int j)>& quantity) {
  const Mesh& mesh = run.solution.mesh;
  const Section& section = developed_section(run);
  const double u_tau = section.velocity * std::sqrt(section.f_f / 8);
  Figure::Series profile{std::move(label)};
  for (int j = mesh.nr(); j >= 1; --j) {
    profile.add(mesh.ring(RingMetric::wall_distance, 0)[j] * u_tau * section.density / section.fluid.viscosity,
                quantity(developed_column(run), j) / std::pow(u_tau, power));
  }
  return profile;
}

Figure::Series velocity_in_wall_units(std::string label, const Results& run) {
  return in_wall_units(std::move(label), run, 1, [&](int i, int j) { return run.solution.u(i, j); });
}

Figure::Series simulated_profile(std::string label, const std::string& file, std::string_view heading) {
  const auto columns = published_columns(file, {"y_plus", heading});
  Figure::Series series = point_series(std::move(label));
  for (std::size_t n = 1; n < columns[0].size(); ++n) series.add(columns[0][n], columns[1][n]);
  return series;
}

double largest_error(const Figure::Series& computed, const Figure::Series& published) {
  AxialProfile exact;
  for (std::size_t n = 0; n < published.x.size(); ++n) exact.points.push_back({published.x[n], published.y[n]});
  Extremes error;
  for (std::size_t n = 0; n < computed.x.size(); ++n)
    error.add(std::abs(percent_off(computed.y[n], exact.at(computed.x[n]))));
  return error.high;
}

}  // namespace microtube
