#include "solver/solution/linear_response.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "microtube/error.hpp"
#include "solver/estimate/estimate.hpp"

namespace microtube {
namespace {

void subtract(Field& from, const Field& part) {
  std::ranges::transform(from.all(), part.all(), from.all().begin(), std::minus());
}

}  // namespace

LinearResponse::LinearResponse(const Model& model, const Checkpoint& converged, const GridSize& size)
    : model_(model),
      converged_(converged),
      size_(size),
      viscous_length_(viscous_length_of(model)),
      equations_(model, closure_named(converged.closure), converged.scales, converged.grid),
      residual_(equations_.blank()),
      system_(equations_) {
  take_state(converged, equations_);
  equations_.residual(residual_);
  system_.set_pseudo_time(residual_, NewtonOptions::steady_courant);
  system_.factor(converged.marcher.factors_exactly);
}

Model LinearResponse::model_of(Case problem) const {
  problem.jet = converged_.jet;
  StateRange range = converged_.range;
  range.datum = {problem.back_pressure, problem.inlet.stagnation_temperature};
  return {std::move(problem), range};
}

double LinearResponse::viscous_length_of(const Model& model) const {
  return estimate_flow(model, converged_.automatic ? default_closure() : closure_named(converged_.closure))
      .viscous_length;
}

std::optional<Grid> LinearResponse::moved_grid(const Case& nearby, double viscous_length) const {
  const Grid from = make_grid(model_.problem(), size_, viscous_length_);
  const Grid to = make_grid(nearby, size_, viscous_length);
  if (to.fluid_rings != from.fluid_rings || to.r_solid.size() != from.r_solid.size() ||
      (to.r.front() > 0) != (from.r.front() > 0))
    return std::nullopt;
  for (int i = 0; i < from.nx(); ++i) {
    if (std::abs((to.x[i + 1] - to.x[i]) / (from.x[i + 1] - from.x[i]) - 1) > 1e-3) return std::nullopt;
  }
  Grid grid = converged_.grid;
  for (const auto faces : {&Grid::x, &Grid::r, &Grid::r_solid, &Grid::bore, &Grid::radii}) {
    for (std::size_t n = 0; n < (grid.*faces).size(); ++n) (grid.*faces)[n] += (to.*faces)[n] - (from.*faces)[n];
  }
  return grid;
}

void LinearResponse::correct(Equations& nearby, double tolerance) {
  Field change = nearby.blank();
  nearby.residual(change);
  subtract(change, residual_);
  if (std::ranges::all_of(change.all(), [](double x) { return x == 0; })) return;
  if (!(system_.solve(change, [=](double /*error*/) { return tolerance; }).reduction < 100 * tolerance))
    throw InputError("the linearised equations could not be solved accurately; try another grid");
  subtract(nearby.state(), system_.correction());
  nearby.refresh();
}

std::optional<Solution> LinearResponse::at(const Case& nearby, const std::optional<Case>& farther, double reach) {
  const double trend = farther ? viscous_length_of(model_of(*farther)) / viscous_length_ : 1;
  auto model = std::make_shared<const Model>(model_of(nearby));
  std::optional<Grid> grid = moved_grid(model->problem(), viscous_length_ * std::pow(trend, 1 / reach));
  if (!grid) return std::nullopt;

  Equations equations(*model, equations_.closure(), converged_.scales, *grid);
  take_state(converged_, equations);
  // A second step corrects for a term that the Jacobian omits (the effect of a real fluid's varying c_p on the eddy
  // conductivity), and for the slow convergence of a conducting wall.
  correct(equations, 1e-4);
  if ((!nearby.fluid->fit_is_exact() && equations.turbulent()) || equations.mesh().has_solid())
    correct(equations, 1e-2);
  return make_solution(std::move(model), equations, {.outcome = Outcome::steady}, 0);
}

}  // namespace microtube
