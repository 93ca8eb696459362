#pragma once

#include <functional>
#include <vector>

#include "solver/grid/field.hpp"

namespace microtube {

/// GMRES of Saad and Schultz (1986) without restarts, in a norm that divides each unknown by its scale.
/// The basis is kept in single precision, which is ample for the few digits that a Newton step needs.
///
/// If the operator is near the identity, the last residual is added to the solution. This Richardson step costs nothing
/// and gains about as much as an iteration. The stopping test credits it with a factor of at most ten.
class [[gnu::visibility("default")]] Gmres {
 public:
  struct Outcome {
    int iterations = 0;
    double reduction = 1;  ///< Of the residual, before the final Richardson step.
  };

  explicit Gmres(int most_iterations) : most_iterations_(most_iterations) {}

  /// `apply` must leave in `product` the operator times `direction`. The right-hand side comes in `product` too, and
  /// the solution goes out in `direction`. `tolerance` gets the right-hand side's root mean square and gives the
  /// reduction.
  Outcome solve(const std::function<void()>& apply, Field& direction, Field& product, const Field& scale,
                const std::function<double(double)>& tolerance);

 private:
  /// Scales `product`, removes its part in the first `count` basis vectors, and returns those parts and its length.
  std::vector<double> orthogonalise(Field & product, const Field& scale, int count);
  void extend_basis(int index, const Field& vector, double length, const Field& scale, Field& direction);
  /// The final weight is that of `last`, which is not in the basis.
  void combine(const std::vector<double>& weights, const Field& last, const Field& scale, Field& direction) const;

  int most_iterations_;
  std::vector<LargeArray<float>> basis_;
  std::vector<double> partial_sums_;
};

}  // namespace microtube
