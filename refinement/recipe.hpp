#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "post/results.hpp"
#include "solver/solution/linear_response.hpp"

/// Solves nearby cases with the grids and extrapolation weights of a case that has been solved. The results then vary
/// smoothly with the inputs, which they would not if each case chose its own grids.
namespace microtube {

/// The grids, converged states and weights behind a result. It needs much less memory than the Results.
struct Recipe {
  struct Part {
    std::shared_ptr<const Model> model;
    Checkpoint solved;
    GridSize size;
  };
  std::vector<Part> parts;      ///< Indexed by the grid numbers in `extrapolation`.
  Extrapolation extrapolation;  ///< Without its solutions.

  static Recipe of(Results results);

  /// If a grid does not converge, its results are returned without extrapolation.
  Results solve(const Case& nearby) const;
};

/// The results of nearby cases to first order, from one factorisation on each grid. The recipe must outlive this
/// object.
class RecipeResponse {
 public:
  explicit RecipeResponse(const Recipe& recipe);

  /// The arguments are those of LinearResponse.
  std::optional<Results> at(const Case& nearby, const std::optional<Case>& farther, double reach);

 private:
  const Recipe& recipe_;
  std::deque<LinearResponse> responses_;
};

}  // namespace microtube
