#include "curve.hpp"

#include <gsl/gsl_spline.h>

#include <cmath>
#include <memory>

namespace wallflow::profiles {
namespace {

/// A cubic spline's slopes, limited as by Hyman so that the curve is monotonic wherever the rows
/// are: a spline's ripple in a tail would be a well that traps particles.
List slopes_at_rows(const List& z, const List& phi) {
  const std::size_t n = z.size();
  const std::unique_ptr<gsl_spline, void (*)(gsl_spline*)> spline(
      gsl_spline_alloc(gsl_interp_cspline, n), gsl_spline_free);
  List slopes(n);
  bool fine = spline && gsl_spline_init(spline.get(), z.data(), phi.data(), n) == 0;
  const auto secant = [&](std::size_t i) { return (phi[i + 1] - phi[i]) / (z[i + 1] - z[i]); };
  for (std::size_t i = 0; fine && i < n; ++i) {
    fine = gsl_spline_eval_deriv_e(spline.get(), z[i], nullptr, &slopes[i]) == 0 &&
           std::isfinite(slopes[i]);
    const double left = secant(i > 0 ? i - 1 : 0);
    const double right = secant(std::min(i, n - 2));
    const double most = 3 * std::min(std::abs(left), std::abs(right));
    if (left * right >= 0) {
      slopes[i] = std::clamp(slopes[i], left < 0 ? -most : 0, left < 0 ? 0 : most);
    } else if (phi[i] == 0) {
      slopes[i] = 0;  // a field that touches zero does not cross it
    }
  }
  return fine ? slopes : List{};
}

}  // namespace

Curve::Curve(Rows rows) : rows_(std::move(rows)), slopes_(slopes_at_rows(rows_.z, rows_.phi)) {}

Sloped Curve::operator()(double at) const {
  const auto& [z, phi] = rows_;
  if (!(at >= z.front() && at < z.back())) {
    return {at < z.front() ? phi.front() : phi.back(), 0};
  }
  const std::size_t i = std::ranges::upper_bound(z, at) - z.begin() - 1;
  const double h = z[i + 1] - z[i];
  const double x = (at - z[i]) / h;
  const double secant = (phi[i + 1] - phi[i]) / h;
  const double first = slopes_[i];
  const double cubic = first + slopes_[i + 1] - 2 * secant;
  const double square = secant - first - cubic;
  return {phi[i] + h * x * (first + x * (square + x * cubic)),
          first + x * (2 * square + 3 * x * cubic)};
}

}  // namespace wallflow::profiles
