#include "vacuum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "wallflow/internal/matrix.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::models {
namespace {

internal::Matrix hessian_at(const Family& scalars, const Point& point) {
  internal::Matrix hessian(scalars.size, scalars.size);
  std::ranges::transform(scalars.mass2, hessian.data(), [&](const Formula& f) { return f(point); });
  return hessian;
}

double length(const Point& point) {
  return std::sqrt(std::inner_product(point.begin(), point.end(), point.begin(), 0.0));
}

}  // namespace

std::string describe(std::span<const std::string> fields, const Point& point) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    parts.push_back(fields[i] + " = " + internal::rounded(point[i], 8) + " GeV");
  }
  return internal::join(parts, ", ");
}

Point exact_vacuum(const Formula& tree, const Family& scalars, const Point& given,
                   std::span<const std::string> fields, double scale) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(
        "the vacuum " + describe(fields, given) + " is no minimum of `tree`: " + cause, "vacuum");
  };
  const std::size_t n = fields.size();
  std::vector<Formula> gradient;
  for (std::size_t i = 0; i < n; ++i) {
    gradient.push_back(tree.derivative(i));
  }
  scale = length(given) > 0 ? length(given) : scale;
  Point x = given;
  Point moved(n);
  std::vector<double> slopes(n);
  for (int iteration = 0; iteration < 200; ++iteration) {  // Newton's method
    std::ranges::transform(gradient, slopes.begin(), [&](const Formula& f) { return f(x); });
    const internal::Matrix hessian = hessian_at(scalars, x);
    if (!std::isfinite(length(slopes) +
                       std::reduce(hessian.values().begin(), hessian.values().end()))) {
      throw refusal("its derivatives are not finite there, at T = 0");
    }
    const internal::Spectrum modes = internal::symmetric_spectrum(hessian);
    const double flat = 1e-9 * std::max(std::abs(modes.values.front()), modes.values.back());
    double step = 0;
    double tilt = 0;
    for (std::size_t k = 0; k < n; ++k) {
      const std::span<const double> mode = modes.vectors.column(k);
      const double slope = std::inner_product(mode.begin(), mode.end(), slopes.begin(), 0.0);
      // Just inside a ring of minima, V curves down along the ring, but has no slope that way.
      if (modes.values[k] <= flat) {
        tilt = std::hypot(tilt, slope);
        continue;
      }
      for (std::size_t i = 0; i < n; ++i) {
        x[i] -= slope / modes.values[k] * mode[i];
        moved[i] = x[i] - given[i];
      }
      step = std::hypot(step, slope / modes.values[k]);
    }
    if (step > 1e-12 * scale) {
      continue;
    }
    if (modes.values.front() < -flat) {
      throw refusal(
          "a scalar has m² = " + internal::rounded(masses_at(scalars, given).front(), 4) +
          " GeV² there" +
          (length(moved) > 0.01 * scale ? ", and V has a saddle at " + describe(fields, x) : ""));
    }
    if (tilt > flat * scale) {
      break;
    }
    if (length(moved) > 0.01 * scale) {
      throw refusal("there is one at " + describe(fields, x));
    }
    return x;
  }
  throw refusal("V has a slope there");
}

double radial_mass2(const Family& scalars, const Point& vacuum) {
  if (length(vacuum) == 0) {
    return masses_at(scalars, vacuum).back();
  }
  const internal::Matrix hessian = hessian_at(scalars, vacuum);
  double sum = 0;
  for (std::size_t i = 0; i < scalars.size; ++i) {
    for (std::size_t j = 0; j < scalars.size; ++j) {
      sum += vacuum[i] * hessian(i, j) * vacuum[j];
    }
  }
  return sum / (length(vacuum) * length(vacuum));
}

}  // namespace wallflow::models
