#pragma once

#include <memory>

#include "solver/assembly/operators.hpp"
#include "solver/equations/end_conditions.hpp"
#include "solver/model/rarefied_gas.hpp"
#include "solver/model/variables.hpp"

namespace microtube {

/// The discrete equations of one case on one grid, with their current state. Both marchers use this residual.
class Equations {
 public:
  Equations(const Model& model, const ClosureInfo& closure, const Scales& scales, const Grid& grid);

  const Model& model() const { return model_; }
  const ClosureInfo& closure() const { return closure_; }
  const Scales& scales() const { return scales_; }
  const Operators& operators() const { return *operators_; }
  const InletCondition& inlet() const { return inlet_; }
  const OutletCondition& outlet() const { return outlet_; }
  const Mesh& mesh() const { return frame_.mesh; }
  const Frame& frame() const { return frame_; }
  Frame& frame() { return frame_; }
  const Field& state() const { return frame_.state; }
  Field& state() { return frame_.state; }
  int variables() const { return frame_.variables(); }
  bool turbulent() const { return variables() > laminar_variables; }

  /// Zeros in the shape of the state.
  Field blank() const { return {mesh().columns(), variables(), mesh().rings()}; }

  /// Brings everything that follows from the state up to date. Call it after every change of the state.
  void refresh();
  void refresh_column(int i);
  void refresh_inlet() { inlet_.update(frame_); }
  /// Keeps the inlet velocity profile of a stored state, which another release may have computed differently.
  void keep_inlet_profile() {
    inlet_.keep_profile_of(frame_);
    refresh_inlet();
  }
  /// Gives the inlet plane the values that its condition asks for.
  void impose_inlet() {
    refresh_inlet();
    std::copy_n(frame_.inlet_plane.column(0), state().column_size(), state().column(0));
  }

  void residual(Field& out) const;
  void column_residual(int i, double* out) const;

  /// Computes the derivatives of the column's properties in the direction `frame().direction`.
  void follow_direction(int i);
  /// The Jacobian times `frame().direction`.
  void tangent(Field& out);

  /// Sources to subtract from the residual, for manufactured solutions.
  void set_forcing(Field forcing) { forcing_ = std::move(forcing); }

 private:
  const Model& model_;
  const ClosureInfo& closure_;
  Scales scales_;
  RarefiedGas rarefied_;
  std::unique_ptr<Operators> operators_;
  Frame frame_;
  InletCondition inlet_;
  OutletCondition outlet_;
  std::optional<Field> forcing_;
};

}  // namespace microtube
