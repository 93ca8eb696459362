#include "solver/sale/sale_marcher.hpp"

#include <algorithm>
#include <cmath>

#include "solver/assembly/update.hpp"

namespace microtube {

SaleMarcher::SaleMarcher(Equations& equations, MarcherState& state, const SolverSettings& settings)
    : Marcher(equations, state),
      settings_(settings),
      least_gap_(equations.model().problem().geometry.narrowest().hydraulic_diameter() / 2),
      lagrangian_(equations, settings.end_time.has_value()),
      pressure_(equations) {
  restore_factorisation(state_.factored_at, [&] { pressure_.factor(state_.factored_step_size); });
  evaluate();
}

// The pressure phase ignores viscosity, so the step must stay a small fraction of the viscous time across the gap.
// Otherwise neither sound nor diffusion limits the stability. For accuracy, a transient uses a Courant number of 1/2,
// and takes at least 500 steps unless the case sets the time step.
double SaleMarcher::longest_step() const {
  const Frame& frame = equations_.frame();
  const Mesh& mesh = frame.mesh;
  const bool transient = settings_.end_time.has_value();
  const double nu = frame.property(0, Property::viscosity, 1) / frame.property(0, Property::density, 1);
  double fastest = nu / (least_gap_ * least_gap_) / 0.05;
  for (int i = 1; i <= mesh.nx(); ++i)
    fastest = std::max(fastest, std::abs(frame.state(i, axial_velocity, mesh.core())) * mesh.station(i).per_dx);
  const double step = (transient ? 0.5 : std::ldexp(3.0, -static_cast<int>(state_.halvings))) / fastest;
  return settings_.time_step ? std::min(step, *settings_.time_step)
         : transient         ? std::min(step, *settings_.end_time / 500)
                             : step;
}

bool SaleMarcher::is_stuck() const { return state_.step_size > 0 && state_.step_size < 1e-6 * longest_step(); }

double SaleMarcher::next_stop() const {
  const double end = settings_.end_time.value_or(0);
  const int stops = std::max(settings_.snapshots, 1);
  const int next = static_cast<int>(state_.time / end * stops + 1e-9) + 1;
  return next >= stops ? end : end * next / stops;
}

// Too long a step leaves the turbulence near a wall in a limit cycle, which shows as a residual that stays put.
void SaleMarcher::review_progress() {
  constexpr long most_halvings = 5;
  if (settings_.end_time || state_.time < state_.review_time) return;
  const double residual = norm().largest();
  if (state_.review_time > 0 && residual > 0.9 * state_.review_residual)
    state_.halvings = std::min(state_.halvings + 1, most_halvings);
  state_.review_residual = residual;
  state_.review_time = state_.time + 2 * equations_.mesh().grid().x.back() / equations_.scales().velocity;
}

// The step changes seldom, since each change costs a factorisation.
void SaleMarcher::choose_step_size() {
  const double longest = longest_step();
  double& step = state_.step_size;
  if (step == 0) {
    step = longest;
  } else if (step > 1.1 * longest) {
    step = 0.9 * longest;
  } else if (step < 0.8 * longest && state_.steps >= state_.factored_step + 10) {
    step = std::min(1.5 * step, longest);
  }
}

void SaleMarcher::step() {
  review_progress();
  choose_step_size();
  for (; !is_stuck(); state_.step_size /= 4) {
    double dt = state_.step_size;
    double time = state_.time + dt;
    if (settings_.end_time) {
      const double stop = next_stop();
      const double steps_left = std::ceil((stop - state_.time) / dt - 1e-6);
      dt = (stop - state_.time) / std::max(steps_left, 1.0);
      time = steps_left <= 1 ? stop : state_.time + dt;
    }
    if (try_cycle(dt)) {
      state_.time = time;
      ++state_.steps;
      return;
    }
  }
}

/// Towards the back pressure, unless that would take the exit past Mach 1.
double SaleMarcher::exit_pressure_fall() const {
  const ExitState exit = equations_.outlet().state(equations_.frame());
  if (exit.above_trend) return 0.5 * *exit.above_trend;
  return exit.choked ? 0.5 * (exit.pressure + equations_.model().datum().pressure) * (1 - exit.mach) : exit.pressure;
}

bool SaleMarcher::try_cycle(double dt) {
  if (!state_.factored_at || std::abs(dt / state_.factored_step_size - 1) > 0.01) {
    pressure_.factor(dt);
    note_factorisation(dt);
  }
  correction_ = residual_;
  correction_.outlet() = exit_pressure_fall();
  lagrangian_(dt, correction_);
  carry_walls_along(-1);
  const int iterations = pressure_(dt, correction_);
  rezone(equations_, dt, correction_);
  carry_walls_along(1);
  state_.linear_iterations += iterations;
  if (iterations > 1 && state_.steps >= state_.factored_step + 100 / iterations) state_.forget_factorisation();

  const int nx = equations_.mesh().nx();
  for (int i = 1; i <= nx; ++i) {
    if (admissible_fraction(equations_, i, correction_.column(i)) < 1) return false;
  }
  return attempt([&] {
    for (int i = 1; i <= nx; ++i) apply_correction(equations_, i, correction_.column(i), 1);
    update_boundaries();
  });
}

// A surface without heat capacity must follow its adjacent cell through the later phases, or their change of T would
// alter its heat flux. The cell's change is therefore subtracted before those phases and added after them.
void SaleMarcher::carry_walls_along(double sign) {
  const Frame& frame = equations_.frame();
  const Mesh& mesh = frame.mesh;
  for (int i = 1; i <= mesh.nx(); ++i) {
    if (!mesh.has_solid() && !frame.wall_loads[i].held)
      correction_(i, temperature, mesh.bore()) += sign * correction_(i, temperature, mesh.nr());
    if (!frame.rod_loads[i].held) correction_(i, temperature, 0) += sign * correction_(i, temperature, 1);
  }
}

// The planes and the pressure on the walls have no inertia, and follow the cells at once.
void SaleMarcher::update_boundaries() {
  const Mesh& mesh = equations_.mesh();
  Field& q = equations_.state();
  q.inlet() -= correction_.inlet();
  q.outlet() -= correction_.outlet();
  for (int i = 1; i <= mesh.nx(); ++i) {
    const double* r = mesh.ring(RingMetric::radius, i);
    double* p = q.row(i, pressure);
    const auto follow = [&](int wall, int inward, bool extrapolates) {
      const int first = wall + inward;
      const double reach = extrapolates ? (r[wall] - r[first]) / (r[first] - r[first + inward]) : 0;
      p[wall] = p[first] + reach * (p[first] - p[first + inward]);
    };
    follow(0, 1, mesh.is_curved() && mesh.has_rod());
    follow(mesh.bore(), -1, mesh.is_curved());
  }
  equations_.impose_inlet();

  const int outlet = mesh.outlet();
  double* mismatch = correction_.column(outlet);
  for (int pass = 0; pass < 2; ++pass) {
    for (int i = outlet - 2; i <= outlet; ++i) equations_.refresh_column(i);
    equations_.column_residual(outlet, mismatch);
    for (int j = 1; j <= mesh.nr(); ++j) correction_(outlet, temperature, j) /= equations_.frame().cp(outlet, j);
    apply_correction(equations_, outlet, mismatch, 1);
  }
}

}  // namespace microtube
