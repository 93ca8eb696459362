#pragma once

#include <memory>

#include "solver/linear/line_solver.hpp"
#include "solver/linear/upstream_modes.hpp"

namespace microtube {

/// A block LU factorisation down the tube that keeps all coupling along the radius and from upstream, and restricts
/// the coupling from downstream to a few radial modes. Its cost is linear in the number of cells.
///
/// With x_i all the unknowns of column i, a step solves
///
///     B_i x_{i-2} + A_i x_{i-1} + D_i x_i + C_i x_{i+1} = b_i
///
/// D_i includes the pseudo-time term and is block-tridiagonal along the radius, so D_i⁻¹ is one line solve. An exact
/// elimination would fill it in. But a column influences its upstream neighbour mainly through a few radial modes V, of
/// which the mean pressure is the first. C_i x_{i+1} is therefore replaced by C_i V c_{i+1}, with the amplitudes c_i =
/// W x_i and W V = I. V and W are always those of the column that they act on. The part of a variable that the modes do
/// not represent is "lumped", that is, assumed equal in both columns: the variable's part of C_i is added to D_i, and
/// E_i = C_i V removes the modes from that part again. Only the remainder of the pressure is dropped. Then x_i = y_i +
/// Z_i c_{i+1}, and D_i gets a correction of low rank, which Woodbury's identity inverts:
///
///     factor           Z′_i  = −D_i⁻¹ C_i V
///     eliminate        R_i   = D_i⁻¹ (E_i − A_i Z_{i-1} − B_i Z_{i-2} W Z_{i-1}),   G_i = (I − W R_i)⁻¹
///                      W Z_i = G_i W Z′_i,   Z_i = Z′_i + R_i W Z_i
///     forward          y′_i  = D_i⁻¹ (b_i − A_i y_{i-1} − B_i (y_{i-2} + Z_{i-2} W y_{i-1}))
///                      W y_i = G_i W y′_i,   y_i = y′_i + R_i W y_i
///     find_amplitudes  c_i   = W y_i + W Z_i c_{i+1}, from the outlet back
///     backward         x_i   = y_i + Z_i c_{i+1}
///
/// The sweeps are limited by memory traffic, so the line factors, A, B, Z and R are kept in single precision. The
/// residual is in double precision, and the answer does not depend on that.
///
/// Steps marked "in order" must visit the columns from the inlet down. The others may run in parallel.
class MarchingLU {
 public:
  virtual ~MarchingLU() = default;

  /// Before each factorisation.
  virtual void set_modes(UpstreamModes modes) = 0;

  /// Factors `work.jacobian` plus the diagonal `shift`.
  virtual void factor(int i, ColumnWorkspace& work, const double* shift) = 0;
  /// In order, after `factor`.
  virtual void eliminate(int i, ColumnWorkspace& work) = 0;

  /// In order: turns a column of the right-hand side into y, and prefetches the memory in `upcoming` meanwhile.
  virtual void forward(int i, Field& x, ColumnWorkspace& work, Prefetcher upcoming) = 0;
  /// The same for a column of y that is known to be zero, as are all before it.
  virtual void skip(int i) = 0;
  /// Once, between the sweeps.
  virtual void find_amplitudes() = 0;
  virtual void backward(int i, Field& x) const = 0;
};

[[gnu::visibility("default")]] std::unique_ptr<MarchingLU> make_marching_lu(int columns, int variables, int rings,
                                                                            int threads);

}  // namespace microtube
