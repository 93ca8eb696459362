#pragma once

#include "solver/assembly/rows.hpp"
#include "solver/equations/transport_properties.hpp"

/// Stores a column's properties once, for all the stencils that read them.
namespace microtube::kernels {

/// Stores one property for a SIMD pack of rings: its value and partial derivatives in local mode, and its directional
/// derivative in tangent mode.
template <Mode M, int N>
class PropertyWriter {
 public:
  PropertyWriter(Frame& frame, const Origin& origin, int count) : frame_(frame), at_(origin), count_(count) {}

  void set(Property property, const auto& x) const {
    if constexpr (M == Mode::tangent) {
      put(frame_.property_directions, static_cast<int>(property), as_pack(derivative<0>(x)));
    } else {
      put(frame_.properties, static_cast<int>(property), x.value);
      put_slope<temperature>(property, x);
      put_slope<turbulent_energy>(property, x);
      put_slope<turbulent_scale>(property, x);
    }
  }

 private:
  template <Variable V>
  void put_slope(Property property, const auto& x) const {
    if constexpr (V < N)
      put(frame_.property_derivatives, derivative_row(property, V),
          as_pack(derivative<ColumnJacobian::key(V, 0, 0)>(x)));
  }
  void put(Field& field, int row, const Pack& values) const { store(field.row(at_.i, row) + at_.j, values, count_); }

  Frame& frame_;
  const Origin& at_;
  int count_;
};

template <Mode M, int N, Shape S, class Closure, class Side>
void write_transport_rings(Frame& frame, int i, int first, int last) {
  for_rings<M, N, S>(frame, i, first, last, [&frame](auto c, const Origin& origin, int count) {
    write_transport<Closure, Side>(c, PropertyWriter<M, N>(frame, origin, count));
  });
}

/// The directional derivatives of the molecular properties, by the chain rule from their stored partial derivatives.
template <int N>
void write_molecular_directions(Frame& frame, int i) {
  for_rings<Mode::tangent, N, Shape::straight>(
      frame, i, 0, frame.mesh.rim(i), [&frame](auto c, const Origin& origin, int count) {
        const PropertyWriter<Mode::tangent, N> out(frame, origin, count);
        for (const Property p : {Property::density, Property::enthalpy, Property::viscosity, Property::conductivity}) {
          out.set(p, chain(Pack{}, c.property_slope(p, pressure), c.p(), c.property_slope(p, temperature), c.T()));
        }
      });
}

template <Mode M, int N>
void write_molecular_rings(Frame& frame, int i, int first, int last, double gap) {
  for_rings<M, N, Shape::curved>(frame, i, first, last, [&frame, gap](auto c, const Origin& origin, int count) {
    write_molecular_transport(c, PropertyWriter<M, N>(frame, origin, count), gap);
  });
}

template <Mode M, int N, Shape S, class Closure>
void write_column_properties(Frame& frame, int i) {
  const Mesh& mesh = frame.mesh;
  if constexpr (M == Mode::tangent) write_molecular_directions<N>(frame, i);
  if (i == 0 || i == mesh.outlet()) return;  // The planes at the ends carry no stress or conduction of their own.
  if constexpr (S == Shape::curved) {
    if (mesh.in_mouth(i)) return write_molecular_rings<M, N>(frame, i, 0, mesh.rim(i), HUGE_VAL);
    const int wider = mesh.east_nr(i) > mesh.nr(i) ? i + 1 : i - 1;
    if (mesh.is_step(i)) write_molecular_rings<M, N>(frame, i, mesh.bore(i), mesh.rim(i), mesh.station(wider).dx / 2);
  }
  // The walls' properties follow from the fluid's, so those come first.
  write_transport_rings<M, N, S, Closure, void>(frame, i, 1, mesh.nr(i));
  for (const auto& [kind, first, last] : mesh.patches(i)) {
    if (kind == Patch::Kind::wall) write_transport_rings<M, N, S, Closure, BoreSide>(frame, i, first, last);
    if (kind == Patch::Kind::rod) write_transport_rings<M, N, S, Closure, RodSide>(frame, i, first, last);
    if constexpr (S == Shape::curved) {
      if (kind == Patch::Kind::open) write_molecular_rings<M, N>(frame, i, first, last, HUGE_VAL);
    }
  }
}

}  // namespace microtube::kernels
