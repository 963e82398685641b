#include "physics/wall/backreaction.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace wallflow::physics {
namespace {

using List = std::vector<double>;

/// Lagrange's cubic through four even points, a third of the way from the second to the third.
constexpr std::array<double, 4> third = {-5.0 / 81, 60.0 / 81, 30.0 / 81, -4.0 / 81};

/// With two more points in each interval.
List tripled(const List& z) {
  List fine;
  for (std::size_t j = 0; j + 1 < z.size(); ++j) {
    double near = std::lerp(z[j], z[j + 1], 1.0 / 3);
    double far = std::lerp(z[j], z[j + 1], 2.0 / 3);
    if (j > 0 && j + 2 < z.size()) {
      near = far = 0;
      for (std::size_t k = 0; k < 4; ++k) {
        near += third[k] * z[j - 1 + k];
        far += third[k] * z[j + 2 - k];
      }
    }
    fine.insert(fine.end(), {z[j], near, far});
  }
  fine.push_back(z.back());
  return fine;
}

/// Back from the tripled points, by an average that leaves cubics as they are. A solver's moments
/// may ripple from point to point and be right only under an integral.
List averaged(const List& fine) {
  List values;
  for (std::size_t j = 0; j < fine.size(); j += 3) {
    const auto pair = [&](std::size_t k) { return fine[j - k] + fine[j + k]; };
    values.push_back(j < 5 || j + 5 >= fine.size()
                         ? fine[j]
                         : (fine[j] + third[1] * pair(1) + third[2] * pair(2) + third[0] * pair(4) +
                            third[3] * pair(5)) /
                               3);
  }
  return values;
}

/// Takes the sampling's error out of ∫ (m²)′ × condensate, which the strategy knows best.
void match_friction(List& condensate, const List& z, const Particle& particle, double friction) {
  if (!std::isfinite(friction)) {
    throw Failure("not_finite", "it gave a friction that is not finite");
  }
  if (friction == 0) {
    return;
  }
  List force(z.size());
  std::ranges::transform(z, force.begin(),
                         [&](double point) { return particle.mass2(point).slope; });
  const Spline sampled(z, condensate);
  const Spline correction(z, force);
  double integral = 0;
  double response = 0;
  for (std::size_t j = 0; j + 1 < z.size(); ++j) {
    const double half = (z[j + 1] - z[j]) / 2;
    for (const double side : {-1, 1}) {  // Gauss's two points
      const double point = z[j] + half * (1 + side / std::sqrt(3.0));
      const double weight = half * particle.mass2(point).slope;
      integral += weight * sampled.value(point);
      response += weight * correction.value(point);
    }
  }
  for (std::size_t j = 0; j < z.size() && response > 0; ++j) {
    condensate[j] += (friction - integral) / response * force[j];
  }
}

}  // namespace

Backreaction::Backreaction(std::vector<double> x, std::vector<double> values)
    : x_(std::move(x)), values_(std::move(values)) {
  if (std::ranges::any_of(values_, [](double value) { return value != 0; })) {
    for (std::size_t first = 0; first < values_.size(); first += x_.size()) {
      splines_.emplace_back(x_, std::span(values_).subspan(first, x_.size()));
    }
  }
}

Backreaction Backreaction::of(const Solution& solution, const Problem& problem,
                              std::vector<double> x) {
  const std::size_t n = x.size();
  List z = x;
  std::ranges::for_each(z, [&](double& point) { point *= problem.width; });
  const List fine = tripled(z);
  List values((first_condensate + problem.species.size()) * n);
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    const Particle& particle = problem.species[s];
    std::array<List, 3> parts;
    for (const double point : fine) {
      const Moments moments = solution.moments(s, point);
      if (!std::isfinite(moments.energy_flux + moments.momentum_flux + moments.condensate)) {
        throw Failure("not_finite", "it gave a moment of δf that is not finite");
      }
      parts[energy_flux].push_back(particle.states * moments.energy_flux);
      parts[momentum_flux].push_back(particle.states * moments.momentum_flux);
      parts[first_condensate].push_back(particle.states * moments.condensate);
    }
    std::ranges::transform(parts, parts.begin(), averaged);
    match_friction(parts[first_condensate], z, particle, solution.friction(s).value);
    for (std::size_t j = 0; j < n; ++j) {
      values[energy_flux * n + j] += parts[energy_flux][j];
      values[momentum_flux * n + j] += parts[momentum_flux][j];
      values[(first_condensate + s) * n + j] = parts[first_condensate][j];
    }
  }
  return Backreaction(std::move(x), std::move(values)).scaled(std::sqrt(problem.width));
}

std::vector<double> Backreaction::resampled(const std::vector<double>& x, std::size_t parts) const {
  std::vector<double> values;
  for (std::size_t part = 0; part < parts; ++part) {
    for (const double point : x) {
      values.push_back(at(part, point, 1));
    }
  }
  return values;
}

Backreaction Backreaction::scaled(double factor) const {
  std::vector<double> values = values_;
  std::ranges::for_each(values, [&](double& value) { value *= factor; });
  return {x_, values};
}

Backreaction Backreaction::faded(double reach) const {
  std::vector<double> values = values_;
  for (std::size_t n = 0; n < values.size(); ++n) {
    values[n] /= 1 + std::pow(x_[n % x_.size()] / reach, 6);
  }
  return {x_, values};
}

Backreaction Backreaction::smoothed_in_tails() const {
  std::vector<double> values = values_;
  for (std::size_t n = 0; n < values.size(); ++n) {
    const std::size_t j = n % x_.size();
    if (std::abs(x_[j]) > 4 && j > 0 && j + 1 < x_.size()) {
      values[n] = (values_[n - 1] + 2 * values_[n] + values_[n + 1]) / 4;
    }
  }
  return {x_, values};
}

Backreaction Backreaction::thinned() const {
  std::vector<double> x;
  for (std::size_t j = 0; j < x_.size(); j += 2) {
    x.push_back(x_[j]);
  }
  return {x, resampled(x, splines_.size())};
}

}  // namespace wallflow::physics
