#include <algorithm>

#include "solver/sale/phases.hpp"

namespace microtube {

// Donor-cell transport of the changes, implicit, so it is stable at any Courant number. The transport of the state
// itself is of second order, and already in the residual.
void rezone(const Equations& equations, double dt, Field& correction) {
  const Mesh& mesh = equations.mesh();
  const Field& q = equations.state();
  for (int i = 1; i <= mesh.nx(); ++i) {
    const double* u = q.row(i - 1, axial_velocity);
    const double per_speed = dt * mesh.station(i).per_dx;
    for (int variable = 0; variable < equations.variables(); ++variable) {
      // The inlet's change of pressure is that of the first cells, and its others are not known yet.
      if (i == 1 && variable == pressure) continue;
      double* here = correction.row(i, variable);
      const double* donor = correction.row(i - 1, variable);
      for (int j = 1; j <= mesh.nr(); ++j) {
        const double courant = per_speed * std::max(u[j], 0.0);
        // Ahead of a front, k and ψ take the donor cell's relative change, because its absolute change could make them
        // negative.
        const double share = variable < turbulent_energy ? 1 : std::min(1.0, q(i, variable, j) / q(i - 1, variable, j));
        here[j] = (here[j] + courant * share * donor[j]) / (1 + courant);
      }
    }
  }
}

}  // namespace microtube
