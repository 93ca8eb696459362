#pragma once

#include "solver/assembly/flow_rows.hpp"
#include "solver/assembly/open_rows.hpp"
#include "solver/assembly/operators.hpp"
#include "solver/assembly/property_rows.hpp"
#include "solver/assembly/separation_rows.hpp"
#include "solver/assembly/turbulence_rows.hpp"
#include "turbulence/closures.hpp"

namespace microtube::kernels {

template <int N, Shape S>
void measure_column_flows(const Frame& frame, int i, double* out) {
  const Mesh& mesh = frame.mesh;
  const auto measure = [&](Flow flow, int first, int last, auto quantity) {
    double* row = out + static_cast<int>(flow) * mesh.rings();
    for_rings<Mode::value, N, S>(frame, i, first, last, [row, quantity](auto c, const Origin& origin, int count) {
      store(row + origin.j, quantity(c).value, count);
    });
  };
  const int nr = mesh.nr(i);
  const int east_nr = mesh.east_nr(i);
  measure(Flow::axial_mass, 1, east_nr, [](auto c) { return axial_mass_flow(c); });
  measure(Flow::axial_enthalpy, 1, east_nr, [](auto c) { return total_enthalpy_at_east_face(c); });
  measure(Flow::axial_energy, 1, east_nr, [](auto c) { return axial_energy_flow(c); });
  measure(Flow::axial_energy, east_nr + 2, mesh.outer_surface(), [](auto c) { return solid_axial_heat_flow(c); });
  measure(Flow::radial_energy, 0, nr, [](auto c) { return radial_energy_flow(c); });
  measure(Flow::radial_energy, nr + 1, mesh.outer_surface() - 1, [](auto c) { return solid_radial_heat_flow(c); });
  measure(Flow::shear_stress, 0, nr, [](auto c) { return face_shear(c); });
  measure(Flow::viscous_heating, 1, nr, [](auto c) { return viscous_heating(c); });
}

template <class Closure, Shape S>
class OperatorsWith final : public Operators {
 public:
  static constexpr int N = count_variables(Closure::traits);
  static constexpr bool turbulent = N > laminar_variables;
  static_assert(Closure::traits.carries_stresses ? N == most_variables
                                                 : N == laminar_variables || N == turbulent_variables,
                "another number of variables needs its block size in the line solver, and its flows in operators.cpp");

  void update_properties(Frame& frame, int i) const override {
    write_column_properties<Mode::local, N, S, Closure>(frame, i);
  }

  void update_property_directions(Frame& frame, int i) const override {
    write_column_properties<Mode::tangent, N, S, Closure>(frame, i);
  }

  void residual(const Frame& frame, int i, double* out) const override { fill<Mode::value>(frame, i, out); }
  void tangent(const Frame& frame, int i, double* out) const override { fill<Mode::tangent>(frame, i, out); }

  void linearise(const Frame& frame, int i, ColumnJacobian& out) const override {
    out.clear();
    fill<Mode::jacobian>(frame, i, &out);
  }

  void dissipation(const Frame& frame, int i, double* out) const override {
    std::fill_n(out, frame.mesh.rings(), 0.0);
    if constexpr (turbulent) {
      for_rings<Mode::value, N, S>(frame, i, 1, frame.mesh.nr(i), [out](auto c, const Origin& origin, int count) {
        store(out + origin.j, Closure::dissipation(ClosurePoint(c)).value, count);
      });
    }
  }

  void measure_flows(const Frame& frame, int i, double* out) const override {
    measure_column_flows<N, S>(frame, i, out);
  }

 private:
  template <Mode M>
  static void fill(const Frame& frame, int i, typename Rows<M>::Target* target) {
    fill_flow_rows<M, N, S>(frame, i, target);
    if constexpr (turbulent) fill_turbulence_rows<M, Closure, S>(frame, i, target);
    if constexpr (S == Shape::curved) {
      amend_for_separation<M, N>(frame, i, target);
      fill_open_rows<M, N>(frame, i, target);
    }
  }
};

/// Returns null for an unknown name, and for the Reynolds-stress closure in a varying bore, which is not supported.
template <Shape S>
std::unique_ptr<Operators> operators_named(std::string_view closure) {
  std::unique_ptr<Operators> operators;
  for_each_closure([&]<class Closure>(Closure /*tag*/) {
    if constexpr (S == Shape::straight || !Closure::traits.carries_stresses) {
      if (closure == Closure::name) operators = std::make_unique<OperatorsWith<Closure, S>>();
    }
  });
  return operators;
}

// Each of these is instantiated in a source file of its own, because they are slow to compile.
extern template class OperatorsWith<EllipticBlending, Shape::straight>;
extern template std::unique_ptr<Operators> operators_named<Shape::curved>(std::string_view);

}  // namespace microtube::kernels
