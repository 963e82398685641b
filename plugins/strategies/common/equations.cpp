#include "equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::weighted {
namespace {

using Series = std::vector<double>;

double dot(std::span<const double> a, std::span<const double> b) {
  const auto count = static_cast<std::ptrdiff_t>(std::min(a.size(), b.size()));
  return std::inner_product(a.begin(), a.begin() + count, b.begin(), 0.0);
}

/// (constant + slope · c) times a series in Y_ℓ(c).
Series times_linear(const Series& series, double constant, double slope) {
  const auto coupling = [](std::size_t index) {
    const auto l = static_cast<double>(index);
    return l / std::sqrt(4 * l * l - 1);
  };
  Series product(series.size() + 1);
  for (std::size_t l = 0; l < series.size(); ++l) {
    product[l] += constant * series[l];
    product[l + 1] += slope * coupling(l + 1) * series[l];
    if (l > 0) {
      product[l - 1] += slope * coupling(l) * series[l];
    }
  }
  return product;
}

Averages averages(const std::vector<Shape>& functions, Statistics statistics, double v) {
  // E = γ p̄ (1 + v c) and p_z = γ p̄ (v + c).
  const double gamma = internal::lorentz_factor(v);
  const Series p_z = times_linear({1}, gamma * v, gamma);
  const Series p_z_energy = times_linear(p_z, gamma, gamma * v);
  const Series p_z_squared = times_linear(p_z, gamma * v, gamma);
  const internal::Rule& rule = massless_rule(statistics);
  Averages result;
  for (const Shape& shape : functions) {
    double over_p = 0;
    double times_p = 0;
    for (std::size_t n = 0; n < rule.size(); ++n) {
      over_p += rule[n].weight * shape.values[n] / rule[n].x;
      times_p += rule[n].weight * shape.values[n] * rule[n].x;
    }
    result.condensate.push_back(over_p / 2 * shape.angular[0]);
    result.energy_flux.push_back(times_p * dot(shape.angular, p_z_energy));
    result.momentum_flux.push_back(times_p * dot(shape.angular, p_z_squared));
  }
  return result;
}

double collision_entry(const Rates& rates, std::size_t radial, std::size_t angular,
                       std::size_t species_a, const Shape& weight, std::size_t species_b,
                       const Shape& shape) {
  const std::size_t terms = std::min(weight.angular.size(), shape.angular.size());
  const Series left = weight.truncated(radial);
  const Series right = shape.truncated(radial);
  double sum = 0;
  double rate = 0;
  for (std::size_t l = 0; l < terms; ++l) {
    const double overlap = weight.angular[l] * shape.angular[l];
    if (l + 1 == angular || (l < angular && overlap != 0)) {
      rate = 0;
      for (std::size_t i = 0; i < radial; ++i) {
        for (std::size_t j = 0; j < radial; ++j) {
          rate += left[i] * rates.gamma(l, species_a, i, species_b, j) * right[j];
        }
      }
    }
    sum += overlap * rate;
  }
  return sum;
}

}  // namespace

MeanFlow::MeanFlow(const Problem& problem) {
  const Flow outside = problem.flow(problem.grid.front());
  const Flow inside = problem.flow(problem.grid.back());
  temperature = (outside.temperature.value + inside.temperature.value) / 2;
  v = (outside.velocity.value + inside.velocity.value) / 2;
}

Block::Block(const Problem& problem, std::size_t species, std::shared_ptr<const Ansatz> ansatz,
             std::size_t first)
    : particle_(problem.species[species]),
      species_(species),
      first_(first),
      mean_(problem),
      ansatz_(std::move(ansatz)),
      of_weights_(averages(ansatz_->weights, particle_.statistics, mean_.v)),
      of_shapes_(averages(ansatz_->shapes, particle_.statistics, mean_.v)) {}

double Block::kept_mass2(double mass2) const {
  // A massless boson's ∫ δf/2E diverges as ln m. It only ever multiplies a derivative of m².
  constexpr double lightest = 1e-16;
  return particle_.statistics == Statistics::fermion
             ? 0
             : std::max(mass2 / (mean_.temperature * mean_.temperature), lightest);
}

void Block::streaming(Matrix& a) const {
  const double gamma = internal::lorentz_factor(mean_.v);
  const internal::Rule& rule = massless_rule(particle_.statistics);
  for (std::size_t i = 0; i < size(); ++i) {
    const Shape& weight = ansatz_->weights[i];
    const Series streamed = times_linear(weight.angular, gamma * mean_.v, gamma);
    for (std::size_t j = 0; j < size(); ++j) {
      const Shape& shape = ansatz_->shapes[j];
      double radial = 0;
      for (std::size_t n = 0; n < rule.size(); ++n) {
        radial += rule[n].weight * weight.values[n] * shape.values[n];
      }
      a(first_ + i, first_ + j) = particle_.states * radial * dot(streamed, shape.angular);
    }
  }
}

void Block::sample(double z, const Flow& flow, std::span<double> source,
                   std::span<double> force) const {
  source = source.subspan(first_, size());
  force = force.subspan(first_, size());
  const Sloped mass2 = particle_.mass2(z);
  std::ranges::copy(of_weights_.condensate, source.begin());
  std::ranges::copy(of_shapes_.condensate, force.begin());
  if (particle_.statistics == Statistics::boson && mass2.slope != 0) {
    ansatz_->keep_mass(std::sqrt(kept_mass2(mass2.value)), source, force);
  }

  // S = w { (γv/T) (m²)′ / 2 + p_z [(γ/T)′ E − (γv/T)′ p_z] }, with the local T and v.
  const auto [t, t_slope] = flow.temperature;
  const auto [v, v_slope] = flow.velocity;
  const double gamma = internal::lorentz_factor(v);
  const double by_mass = gamma * v / t * mass2.slope;
  const double by_energy = gamma / t * (gamma * gamma * v * v_slope - t_slope / t);
  const double by_momentum = gamma / t * (gamma * gamma * v_slope - v * t_slope / t);
  const double scale = mean_.temperature;
  for (std::size_t i = 0; i < size(); ++i) {
    source[i] = particle_.states * (by_mass * source[i] / scale +
                                    scale * (by_energy * of_weights_.energy_flux[i] -
                                             by_momentum * of_weights_.momentum_flux[i]));
    force[i] *= particle_.states * mass2.slope * scale * scale;
  }
}

Moments Block::moments(std::span<const double> q, double z) const {
  q = q.subspan(first_, size());
  std::vector<double> condensate = of_shapes_.condensate;
  if (particle_.statistics == Statistics::boson) {
    std::vector<double> unused(size());
    ansatz_->keep_mass(std::sqrt(kept_mass2(particle_.mass2(z).value)), unused, condensate);
  }
  const double t2 = mean_.temperature * mean_.temperature;
  return {.condensate = t2 * dot(condensate, q),
          .energy_flux = t2 * t2 * dot(of_shapes_.energy_flux, q),
          .momentum_flux = t2 * t2 * dot(of_shapes_.momentum_flux, q)};
}

double Block::delta_f(std::span<const double> q, double z, double p_perp, double p_z) const {
  return ansatz_->delta_f(q.subspan(first_, size()), kept_mass2(particle_.mass2(z).value), mean_.v,
                          p_perp / mean_.temperature, p_z / mean_.temperature);
}

Matrix collision_matrix(std::span<const Block> blocks, const Rates& rates, std::size_t radial,
                        std::size_t angular, double temperature) {
  const std::size_t size = blocks.back().first() + blocks.back().size();
  Matrix gamma(size, size);
  for (const Block& a : blocks) {
    for (const Block& b : blocks) {
      for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) {
          gamma(a.first() + i, b.first() + j) =
              temperature * collision_entry(rates, radial, angular, a.species(),
                                            a.ansatz().weights[i], b.species(),
                                            b.ansatz().shapes[j]);
        }
      }
    }
  }
  return gamma;
}

}  // namespace wallflow::weighted
