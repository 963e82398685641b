#include "gain.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "parallel.hpp"

namespace wallflow::full {
namespace {

using internal::Matrix;
using internal::Take;
using std::numbers::pi;

/// The lower triangle of the Gram matrix, from the moments of the squared basis.
void fill_gram(const Buffer<Stencil>& moments, const BasisSize& size,
               const std::vector<double>& products, Matrix& gram) {
  const std::size_t radial = size.radial;
  const std::size_t wide = 2 * radial - 1;
  Buffer<Stencil> pairs((2 * size.angular - 1) * radial * radial);  // R_i R_j T_ℓ
  internal::tuned([&] {
    for (std::size_t l = 0; l < 2 * size.angular - 1; ++l) {
      for (std::size_t i = 0; i < radial; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
          Stencil total{};
          for (std::size_t n = i - j; n <= i + j; ++n) {
            for (std::size_t a = 0; a < node_count; ++a) {
              total[a] += products[(i * radial + j) * wide + n] * moments[l * wide + n][a];
            }
          }
          pairs[(l * radial + i) * radial + j] = pairs[(l * radial + j) * radial + i] = total;
        }
      }
    }
    // T_ℓ T_k = (T_{ℓ+k} + T_{ℓ−k})/2
    for (std::size_t column = 0; column < gram.cols(); ++column) {
      const std::size_t a = column % node_count;
      const std::size_t j = column / node_count % radial;
      const std::size_t k = column / node_count / radial;
      for (std::size_t l = k; l < size.angular; ++l) {
        for (std::size_t i = 0; i < radial; ++i) {
          const Nodal entries = (pairs[((l + k) * radial + j) * radial + i][a] +
                                 pairs[((l - k) * radial + j) * radial + i][a]) /
                                2;
          __builtin_memcpy(&gram((l * radial + i) * node_count, column), &entries, sizeof entries);
        }
      }
    }
  });
}

/// ∫ d³p̄/(2π)³ N ν w R_i R_j
Matrix exact_gram(const Problem& problem, std::size_t species, double mass,
                  std::span<const double> loss_table, std::size_t radial, RadialShape shape) {
  const Particle& particle = problem.species[species];
  const bool pinned = problem.collisions->vanishes_at_rest(species);
  const LossCurve loss({loss_table, loss_table, loss_table, loss_table});
  const HeatedBasis& basis = HeatedBasis::of(particle.statistics, shape);
  const double energy_reach =
      std::max(24 + 2 * static_cast<double>(radial), basis.tail_reach(radial + 4)) + mass;
  const internal::Rule rule =
      internal::gauss(node_count * (5 + radial / 2) * (shape != RadialShape{} ? 2 : 1), 0,
                      std::pow(energy_reach * energy_reach - mass * mass, 0.25));
  Matrix values(radial, rule.size());
  Nodal sigma{};
  for (std::size_t n = 0; n < rule.size(); ++n) {
    if (n % node_count == 0) {
      const Nodal y{rule[n].x, rule[n + 1].x, rule[n + 2].x, rule[n + 3].x};
      sigma = loss(y * y);
    }
    const auto [y, dy] = rule[n];
    const double p = y * y;
    const double energy = std::sqrt(p * p + mass * mass);
    const double root = std::sqrt(particle.states * p * p * y * dy / (pi * pi) *
                                  sigma[n % node_count] / energy * basis.weight(energy));
    basis.evaluate(p, values.column(n));
    for (double& value : values.column(n)) {
      value *= pinned ? root * basis.taper(p) : root;
    }
  }
  return product(values, Take::plain, values, Take::transposed);
}

/// Replaces what `fill` puts in `gram` by its Cholesky factor. Where the nodes are too few to tell
/// some functions apart, a trace on the diagonal mutes those. The first `kept` rows, of the
/// conserved particle number, stay exact.
void factorise(Matrix& gram, std::size_t kept, const std::function<void()>& fill) {
  for (int attempt = 0; attempt < 5; ++attempt) {
    fill();
    const double trace = 1e-10 * std::pow(100, attempt);
    for (std::size_t i = kept; i < gram.rows(); ++i) {
      gram(i, i) += trace * (gram(i, i) + gram(0, 0));
    }
    if (internal::cholesky_in_place(gram)) {
      return;
    }
  }
  throw Failure("singular", "the flow paths do not resolve the gain term's basis");
}

}  // namespace

GramFactors gram_factors(const Transport& transport, const Basis& basis) {
  const Mesh& mesh = transport.medium().mesh();
  const std::vector<double> products = basis.radial_products();
  const std::size_t rows = node_count * basis.size().count();
  std::size_t dense = 2;  // the matrix that is being factorised, as two triangles
  for (std::size_t e = 0; e < mesh.size(); ++e) {
    dense += transport.between_nodes(e) ? 1 : 0;
  }
  if (dense * rows * rows / 2 * sizeof(double) > most_bytes) {
    throw TooLarge();
  }
  GramFactors factors(mesh.size());
  const auto factorise_elements = [&](std::size_t from, std::size_t to) {
    Matrix gram(rows, rows);
    for (std::size_t e = from; e < to; ++e) {
      if (!mesh.repeats(e)) {
        const Buffer<Stencil> moments = transport.project_weight(basis.squared(), e);
        factorise(gram, node_count, [&] { fill_gram(moments, basis.size(), products, gram); });
        factors[e] = std::make_shared<const GramFactor>(gram, transport.between_nodes(e));
      }
    }
  };
  // Each thread has a matrix of its own, which a large basis has no memory for.
  rows < 1000 ? in_parallel(mesh.size(), factorise_elements) : factorise_elements(0, mesh.size());
  for (std::size_t e = 1; e < mesh.size(); ++e) {
    factors[e] = mesh.repeats(e) ? factors[e - 1] : factors[e];
  }
  return factors;
}

std::vector<double> collision_masses(const Problem& problem, std::span<const std::size_t> species,
                                     double z) {
  std::vector<double> masses(species.size());
  for (std::size_t s = 0;
       problem.collisions->kinematics() == Kinematics::massive && s < masses.size(); ++s) {
    masses[s] = std::sqrt(std::max(problem.species[species[s]].mass2(z).value, 0.0)) /
                problem.flow(z).temperature.value;
  }
  return masses;
}

Relaxation relaxation(const Problem& problem, std::span<const std::size_t> species,
                      std::span<const double> masses, const Rates& rates, BasisSize size,
                      RadialShape shape) {
  const std::size_t radial = size.radial;
  const std::size_t rows = species.size() * radial;
  Matrix orthonormal(rows, rows);
  for (std::size_t s = 0; s < species.size(); ++s) {
    Matrix factor;
    factorise(factor, 1, [&] {
      factor = exact_gram(problem, species[s], masses[s], rates.loss[species[s]], radial, shape);
    });
    Matrix inverse = Matrix::identity(radial);
    solve_lower(factor, Take::plain, inverse);
    for (std::size_t j = 0; j < radial; ++j) {
      std::ranges::copy(inverse.column(j), &orthonormal(s * radial, s * radial + j));
    }
  }
  Relaxation result;
  Matrix gamma(rows, rows);
  for (std::size_t l = 0; l < size.angular; ++l) {
    for (std::size_t j = 0; j < rows; ++j) {
      for (std::size_t r = 0; r < species.size(); ++r) {
        for (std::size_t i = 0; i < radial; ++i) {
          gamma(r * radial + i, j) = rates.gamma(l, species[j / radial], j % radial, species[r], i);
        }
      }
    }
    result.push_back(product(orthonormal * gamma, Take::plain, orthonormal, Take::transposed));
  }
  return result;
}

Matrix zoomed_harmonics(const Levels& levels) {
  const double beta = levels.aberration();
  Matrix result(levels.harmonics(), levels.basis_size().angular);
  const internal::Rule cosines = internal::gauss(3 * result.rows() + 20, -1, 1);
  internal::Rule measure;
  for (const auto& [c, weight] : cosines) {
    measure.push_back({(c + beta) / (1 + beta * c), weight / 2});
  }
  const internal::Orthonormal polynomials(measure, result.cols());
  std::vector<double> zoomed(result.cols());
  std::vector<double> legendre(result.rows());
  for (std::size_t n = 0; n < measure.size(); ++n) {
    polynomials.evaluate(measure[n].x, zoomed);
    internal::legendre(cosines[n].x, legendre);
    for (std::size_t l = 0; l < result.rows(); ++l) {
      const double weighted =
          measure[n].weight * std::sqrt(2 * static_cast<double>(l) + 1) * legendre[l];
      for (std::size_t a = 1; l > 0 && a < result.cols(); ++a) {
        result(l, a) += weighted * zoomed[a];
      }
    }
  }
  result(0, 0) = 1;  // exactly, for the particle number
  return result;
}

Rates without_forward_peak(const Problem& problem, std::span<const std::size_t> species,
                           std::span<const double> masses, Rates rates, std::size_t l,
                           RadialShape shape) {
  constexpr std::size_t radial = 6;
  for (std::size_t s = 0; s < species.size(); ++s) {
    const Particle& particle = problem.species[species[s]];
    const HeatedBasis& basis = HeatedBasis::of(particle.statistics, shape);
    std::vector<double>& loss = rates.loss[species[s]];
    // The ratio of that rate to ν, as a series in the R_i.
    std::vector<double> series(radial);
    for (std::size_t j = 0; j < radial; ++j) {
      series[j] = rates.gamma(l, species[s], 0, species[s], j) / basis.polynomials.scale[0];
    }
    const Matrix gram = exact_gram(problem, species[s], masses[s], loss, radial, shape);
    const double mean = series[0] * basis.polynomials.scale[0] / gram(0, 0);
    internal::LU(gram).solve(series);

    const std::vector<double> momenta = Rates::loss_momenta(loss.size());
    std::vector<double> values(radial);
    for (std::size_t n = 0; n < loss.size(); ++n) {
      basis.evaluate(std::clamp(momenta[n], 0.5, std::max(8.0, 2 * basis.tail_energy)), values);
      const double ratio = std::inner_product(values.begin(), values.end(), series.begin(), 0.0);
      loss[n] *= std::clamp(ratio, std::min(mean / 20, 1.0), 1.0);
    }
  }
  return rates;
}

}  // namespace wallflow::full
