#pragma once

#include "solver/grid/field.hpp"
#include "solver/grid/mesh.hpp"

namespace microtube {

/// Interpolates a state to another mesh, which must have the same steps, rod and wall. Positions are taken as shares of
/// each length between steps, and of the local width.
void transfer_state(const Mesh& from_mesh, const Field& from, const Mesh& to_mesh, Field& to);

bool have_same_steps(const Mesh& a, const Mesh& b);

}  // namespace microtube
