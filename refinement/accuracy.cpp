#include "refinement/accuracy.hpp"

#include <chrono>
#include <utility>

#include "refinement/entrance_loss.hpp"
#include "refinement/extrapolate.hpp"

namespace microtube {

Results solve_and_post_process(const Case& problem, Observer& observer, const Checkpoint* restart) {
  const auto start = std::chrono::steady_clock::now();
  Extrapolated solved = solve_as_asked(problem, observer, restart);
  Checkpoint& record = solved.output.checkpoint;
  if (problem.inlet.mouth && !problem.inlet.is_closed() && solved.output.converged()) {
    record.entrance_loss = find_entrance_loss(solved, observer);
    if (!record.entrance_loss && observer.interrupted()) {
      record.outcome = Outcome::interrupted;
      record.diagnosis = "interrupted while it solved the tube without its mouth";
    }
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return post_process(std::move(solved.output), elapsed.count(), std::move(solved.extrapolation));
}

Results solve_and_post_process(const Case& problem) {
  Observer nobody;
  return solve_and_post_process(problem, nobody);
}

}  // namespace microtube
