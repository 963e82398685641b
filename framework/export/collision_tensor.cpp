// E·C = σ δf − gain. A product δf is far from smooth, but the gain sees only its smooth part: the
// projection Pχ onto R_i Y_ℓ with the weight w σ/p̄. The weak form gives all of C on that part, so
//
//   E·C[δf] = σ (δf − w Pχ) + σ w R Y · (N G)⁻¹ Γ · Pχ,    G = ∫ d³p̄/(2π)³ (w σ/p̄) R Rᵀ
#include "export/collision_tensor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::framework {
namespace {

using internal::Matrix;
using internal::Take;
using std::numbers::pi;

/// σ(p̄), by barycentric interpolation in ln p̄. Beyond the table it keeps its last value.
double loss_at(const std::vector<double>& loss, double p) {
  const std::vector<double> nodes = Rates::loss_momenta(loss.size());
  const double x = std::log(std::clamp(p, Rates::softest, Rates::hardest));
  double sum = 0;
  double norm = 0;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const double distance = x - std::log(nodes[n]);
    if (distance == 0) {
      return loss[n];
    }
    const double angle = pi * (static_cast<double>(n) + 0.5) / static_cast<double>(nodes.size());
    const double weight = (n % 2 == 0 ? 1 : -1) * std::sin(angle) / distance;
    sum += weight * loss[n];
    norm += weight;
  }
  return sum / norm;
}

/// All (N − 1)² products at one momentum.
void products(std::size_t basis, double p_z, double p_perp, std::span<double> values) {
  const auto chebyshev = [&](double x) {
    std::vector<double> t{1, x};
    while (t.size() <= basis) {
      t.push_back(2 * x * t.back() - t[t.size() - 2]);
    }
    return t;
  };
  const std::vector<double> along = chebyshev(std::tanh(p_z / 2));
  const std::vector<double> across = chebyshev(1 - 2 * std::exp(-p_perp));
  auto value = values.begin();
  for (std::size_t j = 2; j <= basis; ++j) {
    for (std::size_t k = 1; k < basis; ++k) {
      *value++ = (along[j] - along[j % 2]) * (across[k] - 1);
    }
  }
}

std::vector<double> harmonics(double c, std::size_t count) {
  std::vector<double> values(count);
  internal::legendre(c, values);
  for (std::size_t l = 0; l < count; ++l) {
    values[l] *= std::sqrt(2 * static_cast<double>(l) + 1);
  }
  return values;
}

struct GridPoint {
  double p_z, p_perp;
};

/// Gauss–Lobatto nodes in ρ_z and ρ_⊥, without those at infinite momentum.
std::vector<GridPoint> grid(std::size_t basis) {
  const auto node = [](std::size_t index, std::size_t count) {
    return -std::cos(pi * static_cast<double>(index) / static_cast<double>(count));
  };
  std::vector<GridPoint> points;
  for (std::size_t along = 1; along < basis; ++along) {
    for (std::size_t across = 0; across + 1 < basis; ++across) {
      points.push_back(
          {2 * std::atanh(node(along, basis)), -std::log((1 - node(across, basis - 1)) / 2)});
    }
  }
  return points;
}

/// [product][ℓ]: the mean over directions of δf Y_ℓ. In the angle, since p⊥ is not smooth in c.
Matrix multipoles(std::size_t basis, double p, std::size_t angular) {
  const internal::Rule angles = internal::gauss(2 * angular + 4 * basis, 0, pi);
  Matrix values((basis - 1) * (basis - 1), angles.size());
  Matrix weights(angular, angles.size());
  for (std::size_t n = 0; n < angles.size(); ++n) {
    const auto [angle, weight] = angles[n];
    products(basis, p * std::cos(angle), p * std::sin(angle), values.column(n));
    const std::vector<double> y = harmonics(std::cos(angle), angular);
    for (std::size_t l = 0; l < angular; ++l) {
      weights(l, n) = weight * std::sin(angle) / 2 * y[l];
    }
  }
  return product(values, Take::plain, weights, Take::transposed);
}

}  // namespace

CollisionTensor::CollisionTensor(const std::vector<SpeciesInfo>& species, const Rates& rates,
                                 std::size_t radial, std::size_t angular, std::size_t basis)
    : rates_(rates), radial_(radial), angular_(angular) {
  const std::vector<GridPoint> points = grid(basis);
  const std::size_t size = points.size();
  // Out to where R_i² w has died away, and fine enough for the products' oscillations.
  const internal::Rule rule = internal::momentum_rule(120 + 4 * basis, 121);
  std::vector<Matrix> poles;
  for (const auto& [p, weight] : rule) {
    poles.push_back(multipoles(basis, p, angular));
  }

  for (std::size_t s = 0; s < species.size(); ++s) {
    Side& side = sides_.emplace_back(
        Side{Matrix(size, radial * angular), Matrix(size, radial * angular), Matrix(size, size)});
    const std::vector<double>& loss = rates.loss[s];
    if (std::ranges::all_of(loss, [](double sigma) { return sigma == 0; })) {
      continue;
    }
    const Statistics statistics = species[s].statistics;
    Matrix functions(radial, rule.size());
    Matrix weighted(radial, rule.size());
    Matrix gram(radial, radial);
    for (std::size_t n = 0; n < rule.size(); ++n) {
      const auto [p, weight] = rule[n];
      RadialBasis::of(statistics).evaluate(p, functions.column(n));
      const double rate = weight * loss_at(loss, p) / p;
      for (std::size_t i = 0; i < radial; ++i) {
        weighted(i, n) = rate * functions(i, n);
        functions(i, n) *= internal::response(statistics, p);
      }
    }
    add_product(gram, 1, weighted, Take::plain, functions, Take::transposed);
    const internal::LU inverse(gram);
    inverse.solve(weighted);
    for (std::size_t n = 0; n < rule.size(); ++n) {
      for (std::size_t column = 0; column < radial * angular; ++column) {
        const double factor = weighted(column % radial, n);
        const std::span<const double> pole = poles[n].column(column / radial);
        for (std::size_t row = 0; row < size; ++row) {
          side.expansion(row, column) += factor * pole[row];
        }
      }
    }

    Matrix smooth_loss(size, radial * angular);
    for (std::size_t n = 0; n < size; ++n) {
      const double p = std::hypot(points[n].p_z, points[n].p_perp);
      const double sigma = loss_at(loss, p);
      products(basis, points[n].p_z, points[n].p_perp, side.remainder.column(n));
      for (double& value : side.remainder.column(n)) {
        value *= sigma;
      }
      std::vector<double> here(radial);
      RadialBasis::of(statistics).evaluate(p, here);
      std::vector<double> dual = here;
      inverse.solve(dual);
      const std::vector<double> y = harmonics(points[n].p_z / p, angular);
      for (std::size_t column = 0; column < radial * angular; ++column) {
        const double common = sigma * internal::response(statistics, p) * y[column / radial];
        smooth_loss(n, column) = common * here[column % radial];
        side.response(n, column) = common * dual[column % radial] / species[s].states;
      }
    }
    add_product(side.remainder, -1, side.expansion, Take::plain, smooth_loss, Take::transposed);
  }
}

std::vector<double> CollisionTensor::block(std::size_t a, std::size_t b) const {
  Matrix gamma(radial_ * angular_, radial_ * angular_);
  for (std::size_t l = 0; l < angular_; ++l) {
    for (std::size_t i = 0; i < radial_; ++i) {
      for (std::size_t j = 0; j < radial_; ++j) {
        gamma(l * radial_ + i, l * radial_ + j) = rates_.gamma(l, a, i, b, j);
      }
    }
  }
  const Matrix& own = sides_[a].remainder;
  Matrix result = a == b ? own : Matrix(own.rows(), own.cols());
  add_product(result, 1, sides_[b].expansion, Take::plain, sides_[a].response * gamma,
              Take::transposed);
  return {result.values().begin(), result.values().end()};
}

void add_splittings(const Splittings& splittings, const std::vector<SpeciesInfo>& species,
                    std::size_t a, std::size_t basis, std::vector<std::vector<double>>& blocks) {
  if (!splittings.involve(a)) {
    return;
  }
  const std::vector<GridPoint> points = grid(basis);
  std::vector<double> momenta(points.size());
  std::ranges::transform(points, momenta.begin(),
                         [](const GridPoint& at) { return std::hypot(at.p_z, at.p_perp); });
  const auto [ratios, weights] = splittings.strong_form(a, momenta, 32 + 4 * basis);
  std::vector<double> values(points.size());
  for (std::size_t n = 0; n < points.size(); ++n) {
    for (std::size_t r = 0; r < ratios.size(); ++r) {
      products(basis, ratios[r] * points[n].p_z, ratios[r] * points[n].p_perp, values);
      for (std::size_t b = 0; b < species.size(); ++b) {
        if (weights[b](r, n) == 0) {
          continue;
        }
        const double factor =
            weights[b](r, n) / internal::response(species[b].statistics, ratios[r] * momenta[n]);
        for (std::size_t k = 0; k < values.size(); ++k) {
          blocks[b][n * values.size() + k] += factor * values[k];
        }
      }
    }
  }
}

}  // namespace wallflow::framework
