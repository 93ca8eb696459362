#include <fmt/format.h>

#include <cmath>

#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

// "auto" against direct simulations. Two simulations of one flow differ by up to 2.6 % in f, so 3 % is asked for.
namespace microtube {
namespace dns {
namespace {

void check_pirozzoli(Report& report, Figure& friction) {
  const auto table = published_columns("pirozzoli2021_2022_f_nu.csv", {"Re_bulk", "f_darcy", "u_cl_plus"});
  std::vector<Request> requests;
  for (const double Re : table[0]) requests.push_back(developed_pipe(Re));
  const std::vector<Results> runs = report.solve(requests);
  Figure::Series computed{"auto"};
  for (std::size_t n = 0; n < runs.size(); ++n) {
    const std::string source =
        fmt::format("Pirozzoli et al. (2021); {}", n == 2 || n == 4 ? "checked only" : "f was fitted");
    computed.add(table[0][n], developed_section(runs[n]).f_f);
    report.require(fmt::format("f at Re {}", table[0][n]), computed.y.back(), Expected::within_percent(table[1][n], 3),
                   source);
    report.require(fmt::format("u+ on the axis at Re {}", table[0][n]), velocity_in_wall_units("", runs[n]).y.back(),
                   Expected::within_percent(table[2][n], 5), source);
  }
  friction.series.push_back({"Pirozzoli et al. (2021)", Figure::Series::Style::points, table[0], table[1]});
  friction.series.push_back(computed);
}

void check_el_khoury(Report& report, Figure& friction) {
  const std::string source = "El Khoury et al. (2013); fitted";
  Figure profiles{"profiles", "Mean velocity against El Khoury et al. (2013)", "$y^+$", "$u^+$", true};
  Figure::Series published = point_series("El Khoury et al. (2013)");
  for (const auto& [Re_tau, Re, f] : {std::array{180.0, 5300.0, 0.037343}, {1000, 37700, 0.022471}}) {
    const Results run = report.solve(developed_pipe(Re));
    const auto simulated =
        simulated_profile(fmt::format("DNS, Re {}", Re), fmt::format("elkhoury2013_retau{}.csv", Re_tau), "u_plus");
    const auto computed = velocity_in_wall_units(fmt::format("auto, Re {}", Re), run);
    report.require(fmt::format("f at Re {}", Re), developed_section(run).f_f, Expected::within_percent(f, 3), source);
    report.require(fmt::format("largest error in u+ at Re {}, per cent", Re), largest_error(computed, simulated),
                   Expected::at_most(5), source);
    profiles.series.insert(profiles.series.end(), {simulated, computed});
    published.add(Re, f);
  }
  friction.series.push_back(published);
  report.add(std::move(profiles));
}

// These measurements scatter by 4.6 % about a smooth law.
void compare_measurements(Report& report) {
  const auto table = published_columns("friction_mckeon2004.csv", {"Re", "f_darcy"});
  std::vector<Request> requests;
  std::vector<double> measured;
  for (std::size_t n = 0; n < table[0].size(); ++n) {
    if (table[0][n] < 3900) continue;
    requests.push_back(developed_pipe(table[0][n], 7, {}, 80));
    measured.push_back(table[1][n]);
  }
  Extremes error;
  for (std::size_t n = 0; const Results& run : report.solve(requests))
    error.add(percent_off(developed_section(run).f_f, measured[n++]));
  compare_all(report, "f against measurements from Re 3980, per cent", error, Expected::within(0, 7.6),
              "McKeon et al. (2004); checked only");
}

}  // namespace
}  // namespace dns

void study_dns(Report& report) {
  Figure friction{"friction", "Friction in a smooth pipe", "$Re$", "$f$", true, true};
  dns::check_pirozzoli(report, friction);
  dns::check_el_khoury(report, friction);
  dns::compare_measurements(report);
  report.add(std::move(friction));
}

}  // namespace microtube
