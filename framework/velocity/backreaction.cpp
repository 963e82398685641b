#include "velocity/backreaction.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::framework::velocity {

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
  std::vector<double> values((first_condensate + problem.species.size()) * n);
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    const double states = problem.species[s].states;
    for (std::size_t j = 0; j < n; ++j) {
      const Moments moments = solution.moments(s, x[j] * problem.width);
      if (!std::isfinite(moments.energy_flux + moments.momentum_flux + moments.condensate)) {
        throw Failure("not_finite", "it gave a moment of δf that is not finite");
      }
      values[energy_flux * n + j] += states * moments.energy_flux;
      values[momentum_flux * n + j] += states * moments.momentum_flux;
      values[(first_condensate + s) * n + j] = states * moments.condensate;
    }
  }
  return {std::move(x), std::move(values)};
}

std::vector<double> Backreaction::resampled(const std::vector<double>& x, std::size_t parts) const {
  std::vector<double> values;
  for (std::size_t part = 0; part < parts; ++part) {
    for (const double point : x) {
      values.push_back(at(part, point));
    }
  }
  return values;
}

Backreaction Backreaction::scaled(double factor) const {
  std::vector<double> values = values_;
  std::ranges::for_each(values, [&](double& value) { value *= factor; });
  return {x_, values};
}

Backreaction Backreaction::thinned() const {
  std::vector<double> x;
  for (std::size_t j = 0; j < x_.size(); j += 2) {
    x.push_back(x_[j]);
  }
  return {x, resampled(x, splines_.size())};
}

}  // namespace wallflow::framework::velocity
