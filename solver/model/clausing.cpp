#include "solver/model/clausing.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>
#include <vector>

// DeMarcus's variational principle. Let n(x) be the rate at which the wall emits molecules, which falls from 1 in the
// reservoir to 0 behind the exit, with a jump at each end. The conductance is the least value of
//
//     ∫∫ n′(x) n′(y) G(x, y) dx dy,
//
// where G is the area of the cross-section at x times its view factor to the one at y. On each of a few elements, n′ is
// taken to go as 1/R³, as it does in a long tube.
namespace microtube {
namespace {

class ClausingProblem {
 public:
  explicit ClausingProblem(const Geometry& tube) : tube_(tube), throat_(tube.throat()) {
    for (int n = 0; n <= elements; ++n)
      faces_.push_back(tube.length * (1 - std::cos(std::numbers::pi * n / elements)) / 2);
    for (int n = 0; n < elements; ++n) resistances_.push_back(over_element(n, [](double /*x*/) { return 1.0; }));
  }

  double conductance() const {
    Eigen::MatrixXd form(elements + 2, elements + 2);
    form.row(0) = seen_from(0);
    form.row(elements + 1) = seen_from(tube_.length);
    for (int n = 0; n < elements; ++n)
      form.row(n + 1) = over_element(n, [&](double x) { return seen_from(x); }) / resistances_[n];
    return 1 / form.partialPivLu().solve(Eigen::VectorXd::Ones(elements + 2)).sum();
  }

  double long_tube_conductance() const {
    double resistance = 0;
    for (const double part : resistances_) resistance += part;
    return 8 * std::numbers::pi / 3 / resistance;
  }

 private:
  static constexpr int elements = 24;

  double radius(double x) const { return tube_.at(x).hydraulic_diameter() / 2; }

  /// ∫ f dx / R³ by the two-point Gauss rule on each half of the element.
  template <class Function>
  std::invoke_result_t<Function, double> over_element(int n, Function f) const {
    const double half = (faces_[n + 1] - faces_[n]) / 2;
    const auto at = [&](double halves) -> std::invoke_result_t<Function, double> {
      const double x = faces_[n] + halves * half;
      return f(x) * (half / 2 / std::pow(radius(x), 3));
    };
    const double offset = std::numbers::inv_sqrt3 / 2;
    return at(0.5 - offset) + at(0.5 + offset) + at(1.5 - offset) + at(1.5 + offset);
  }

  /// G of two coaxial discs with nothing between them, in a form that loses no digits at a distance.
  double between_discs(double x, double y) const {
    const double a = radius(x);
    const double b = radius(y);
    return 4 * std::numbers::pi * std::pow(a * b / (std::hypot(x - y, a + b) + std::hypot(x - y, a - b)), 2);
  }

  double exchange_area(double x, double y) const {
    const double open = between_discs(x, y);
    if ((x - throat_) * (y - throat_) >= 0) return open;
    return std::min({open, between_discs(x, throat_), between_discs(throat_, y)});
  }

  /// ∫ G(x, y) dy / R³ on one side of x. The substitution y = x + R sinh t resolves the peak of G at x.
  double exchange_with(double x, double from, double to) const {
    const double scale = radius(x);
    const auto integrand = [&](double t) {
      const double y = x + scale * std::sinh(t);
      return exchange_area(x, y) * scale * std::cosh(t) / std::pow(radius(y), 3);
    };
    return boost::math::quadrature::gauss<double, 10>::integrate(integrand, std::asinh((from - x) / scale),
                                                                 std::asinh((to - x) / scale));
  }

  /// The mean of G(x, y) over the inlet, each element and the exit.
  Eigen::RowVectorXd seen_from(double x) const {
    Eigen::RowVectorXd row(elements + 2);
    row[0] = exchange_area(x, 0);
    row[elements + 1] = exchange_area(x, tube_.length);
    for (int n = 0; n < elements; ++n) {
      const double from = faces_[n];
      const double to = faces_[n + 1];
      const bool holds_x = x > from && x < to;
      row[n + 1] = (holds_x ? exchange_with(x, from, x) + exchange_with(x, x, to) : exchange_with(x, from, to)) /
                   resistances_[n];
    }
    return row;
  }

  const Geometry& tube_;
  double throat_;
  std::vector<double> faces_, resistances_;
};

}  // namespace

double clausing_over_long_tube(const Geometry& tube) {
  const ClausingProblem problem(tube);
  return problem.conductance() / problem.long_tube_conductance();
}

}  // namespace microtube
