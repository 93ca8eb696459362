#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "app/command.hpp"
#include "microtube/error.hpp"
#include "refinement/accuracy.hpp"
#include "refinement/grid_convergence.hpp"

namespace microtube {
namespace {

constexpr std::string_view refine_usage =
    R"(Usage: microtube refine CASE.toml [--set KEY=VALUE]... [--threads N] [--json]

Solves the case on its own grid, and on one twice as coarse and one twice as fine. Gives the observed order,
the extrapolated value and the grid convergence index (GCI) of Re, of f_f, Nu and T_wall at mid-length,
and of T_wall at the outlet.

Examples:
  microtube refine tube.toml
  microtube refine tube.toml --set grid.nr=80 --json
)";

struct RefinedQuantity {
  std::string_view name, summary_key;
  GridConvergence convergence{};
};

struct Refinement {
  std::vector<GridSize> grids;
  std::vector<std::string> warnings;
  bool converged = true;
  std::array<RefinedQuantity, 5> quantities{
      {{"Re", "Re"}, {"f_f", "f_f_mid"}, {"Nu", "Nu_mid"}, {"T_wall", "T_wall_mid"}, {"T_wall_out", "T_wall_out"}}};
};

/// A grid too small to halve is the coarsest of the three. All are checked against the limits before any is solved.
std::vector<Case> three_cases(const LoadedCase& loaded) {
  const GridSize& own = loaded.problem.grid;
  const int divisor = std::min(own.nx, own.nr) >= 8 ? 2 : 1;
  std::vector<Case> cases;
  for (const int factor : {1, 2, 4}) {
    const auto cells = [&](int count) { return std::to_string((count + divisor - 1) / divisor * factor); };
    std::vector<Override> changes{{"grid.nx", cells(own.nx)}, {"grid.nr", cells(own.nr)}};
    if (loaded.problem.geometry.has_solid_wall()) changes.push_back({"grid.n_solid", cells(own.n_solid)});
    try {
      cases.push_back(parse_case(loaded.resolved, "the case", changes).problem);
    } catch (const InputError& error) {
      throw InputError(fmt::format("the finest of the three grids is too large: {}", error.what()));
    }
  }
  return cases;
}

Refinement refine(const LoadedCase& loaded) {
  Refinement refinement;
  std::vector<Summary> summaries;
  for (const Case& problem : three_cases(loaded)) {
    const Results results = solve_and_post_process(problem);
    refinement.grids.push_back(problem.grid);
    refinement.converged = refinement.converged && results.solution.converged();
    for (const std::string& warning : results.summary.warnings())
      refinement.warnings.push_back(fmt::format("on {} x {}: {}", problem.grid.nx, problem.grid.nr, warning));
    summaries.push_back(results.summary);
  }
  for (RefinedQuantity& quantity : refinement.quantities) {
    const auto value = [&](int grid) { return summaries[grid].number(quantity.summary_key); };
    quantity.convergence = GridConvergence::of({value(0), value(1), value(2)}, 10 * loaded.problem.solver.tolerance);
    const bool defined = quantity.convergence.verdict != GridConvergence::Verdict::undefined_value;
    if (defined && !quantity.convergence.trustworthy())
      refinement.warnings.push_back(fmt::format("{} is {}", quantity.name, quantity.convergence.remark()));
  }
  return refinement;
}

void print_refinement_json(const Refinement& refinement) {
  nlohmann::ordered_json object{{"converged", refinement.converged}};
  for (const GridSize& grid : refinement.grids) object["grids"].push_back({{"nx", grid.nx}, {"nr", grid.nr}});
  for (const auto& [name, key, c] : refinement.quantities) {
    object[std::string(name)] = {{"values", c.values},
                                 {"order", c.order},
                                 {"extrapolated", c.extrapolated},
                                 {"gci", c.gci},
                                 {"asymptotic", c.trustworthy()},
                                 {"remark", c.remark()}};
  }
  object["warnings"] = refinement.warnings;
  fmt::print("{}\n", object.dump(2));
}

void print_refinement_table(const Refinement& refinement) {
  const auto cell = [](double value, int digits) {
    return std::isfinite(value) ? fmt::format("{:.{}g}", value, digits) : "-";
  };
  fmt::print("{:<11}", "");
  for (const GridSize& grid : refinement.grids) fmt::print("{:>12}", fmt::format("{} x {}", grid.nx, grid.nr));
  fmt::print("{:>7}{:>14}{:>9}\n", "order", "extrapolated", "GCI, %");
  for (const auto& [name, key, c] : refinement.quantities) {
    fmt::print("{:<11}{:>12}{:>12}{:>12}{:>7}{:>14}{:>9}   {}\n", name, cell(c.values[0], 7), cell(c.values[1], 7),
               cell(c.values[2], 7), cell(c.order, 3), cell(c.extrapolated, 7), cell(100 * c.gci, 2), c.remark());
  }
  fmt::print("f_f, Nu and T_wall are at mid-length. The GCI is the error band of the finest grid's value.\n");
}

}  // namespace

int refine_command(const Arguments& arguments) {
  po::options_description options("Options");
  add_case_options(options);
  options.add_options()("json", "print one JSON object");
  const auto given = parse_arguments(arguments, refine_usage, options, {{"CASE.toml"}});
  if (!given) return exit_done;

  const ThreadCount threads = threads_of(*given);
  const Refinement refinement = refine(load_case((*given)["CASE.toml"].as<std::string>(), overrides_of(*given)));
  for (const std::string& warning : refinement.warnings) fmt::print(stderr, "warning: {}\n", warning);
  given->count("json") > 0 ? print_refinement_json(refinement) : print_refinement_table(refinement);
  return refinement.converged ? exit_done : exit_not_converged;
}

}  // namespace microtube
