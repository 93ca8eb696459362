#include "refinement/recipe.hpp"

#include <utility>

#include "solver/outlet_choice.hpp"
#include "solver/solve.hpp"

namespace microtube {
namespace {

Results combine(std::vector<Solution> solutions, Extrapolation extrapolation) {
  std::move(solutions.begin() + 1, solutions.end(), std::back_inserter(extrapolation.others));
  return post_process(std::move(solutions.front()), 0, std::move(extrapolation));
}

}  // namespace

Recipe Recipe::of(Results results) {
  Recipe recipe;
  const auto add = [&](Solution& solution) {
    recipe.parts.push_back({solution.model, std::move(solution.checkpoint), solution.size});
  };
  add(results.solution);
  for (Solution& other : std::exchange(results.extrapolation.others, {})) add(other);
  recipe.extrapolation = std::move(results.extrapolation);
  return recipe;
}

Results Recipe::solve(const Case& nearby) const {
  Case problem = nearby;
  problem.outlet_reservoir = parts.front().solved.jet.has_value();
  GridFamily family(with_outlet_chosen(std::move(problem)));
  Observer nobody;
  std::vector<Solution> solutions;
  for (const Part& part : parts) {
    solutions.push_back(family.resume(part.size, nobody, &part.solved));
    if (solutions.size() == 1 || !solutions.back().converged()) refuse_if_objected_to(solutions.back());
    if (!solutions.back().converged()) return post_process(std::move(solutions.back()), 0);
  }
  return combine(std::move(solutions), extrapolation);
}

RecipeResponse::RecipeResponse(const Recipe& recipe) : recipe_(recipe) {
  for (const Recipe::Part& part : recipe.parts) responses_.emplace_back(*part.model, part.solved, part.size);
}

std::optional<Results> RecipeResponse::at(const Case& nearby, const std::optional<Case>& farther, double reach) {
  std::vector<Solution> solutions;
  for (LinearResponse& response : responses_) {
    std::optional<Solution> solution = response.at(nearby, farther, reach);
    if (!solution) return std::nullopt;
    solutions.push_back(std::move(*solution));
  }
  return combine(std::move(solutions), recipe_.extrapolation);
}

}  // namespace microtube
