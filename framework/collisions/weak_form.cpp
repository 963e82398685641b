// Γ_ℓ. Averaged over orientations, two legs α and β give R(p_α) R(p_β) P_ℓ(cos θ_αβ).
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "collisions/integrals.hpp"
#include "collisions/rules.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/tuned.hpp"

namespace wallflow::framework {
namespace {

using internal::Matrix;
using internal::Rule;
using internal::Take;

/// Under heat, the functions R_i that ψ is made of are followed by those of χ.
std::size_t function_count(const HeatedResolution& resolution) {
  return resolution.radial * (resolution.heat > 0 ? 2 : 1);
}

/// One leg on the nodes of its vertex.
struct SampledLeg {
  std::vector<double> cosine, sine;  // against q
  Matrix radial;                     // R_i, a column for each node

  void sample(const Vertex& vertex, bool outgoing, const Leg& leg,
              const HeatedResolution& resolution) {
    const internal::HeatedBasis& basis = internal::HeatedBasis::of(leg.statistics, resolution.heat);
    cosine.resize(vertex.size());
    sine.resize(vertex.size());
    for (std::size_t n = 0; n < vertex.size(); ++n) {
      const double along = vertex.along[n] + (outgoing ? vertex.kick : 0);
      const double p =
          std::max(std::sqrt(along * along + vertex.across[n] * vertex.across[n]), 1e-100);
      cosine[n] = along / p;
      sine[n] = vertex.across[n] / p;
      // A node that a heavy threshold pushes out of the plasma has no weight, and must stay finite.
      const std::span<double> values = radial.column(n);
      basis.evaluate(std::min(p, 1e3), values.first(resolution.radial));
      if (resolution.heat > 0) {
        const double energy = std::min(std::hypot(p, leg.mass), hottest);
        const double gain = basis.weight(energy) / internal::response(leg.statistics, energy);
        for (std::size_t i = 0; i < resolution.radial; ++i) {
          values[resolution.radial + i] = gain * values[i];
        }
      }
    }
  }
};

/// sums(n, ℓ) += weight_n P_ℓ(cosine_n)
void add_legendre(const double* weight, const double* cosine, Matrix& sums, Matrix& work) {
  const std::size_t count = sums.rows();
  double* previous = work.column(0).data();
  double* current = work.column(1).data();
  std::fill_n(previous, count, 0);
  std::copy_n(weight, count, current);
  internal::tuned([&] {
    for (std::size_t index = 0; index < sums.cols(); ++index) {
      const auto l = static_cast<double>(index);
      const double forward = (2 * l + 1) / (l + 1);
      const double back = l / (l + 1);
      double* sum = sums.column(index).data();
#pragma omp simd
      for (std::size_t n = 0; n < count; ++n) {
        sum[n] += current[n];
        previous[n] = forward * cosine[n] * current[n] - back * previous[n];
      }
      std::swap(previous, current);
    }
  });
}

/// Adds up one half of a reaction over transfers.
class Accumulator {
 public:
  Accumulator(Exchange exchange, const HeatedResolution& resolution, const Rule& energies,
              const Rule& cos_phi)
      : exchange_(std::move(exchange)),
        energies_(energies),
        cos_phi_(cos_phi),
        resolution_(resolution),
        radial_(function_count(resolution)),
        angular_(resolution.angular),
        across_(angular_across(resolution)),
        nodes_(energies.size()),
        cosine_(nodes_ * nodes_),
        work_(nodes_ * nodes_, 2),
        pair_sums_(nodes_ * nodes_, across_),
        node_sums_(nodes_, angular_),
        partner_(radial_, nodes_ * across_) {
    for (std::size_t alpha = 0; alpha < 4; ++alpha) {
      legs_.at(alpha).radial = Matrix(radial_, nodes_);
      for (std::size_t beta = alpha; beta < 4; ++beta) {
        if (exchange_.legs.at(alpha).perturbed && exchange_.legs.at(beta).perturbed) {
          const std::size_t angular = alpha == beta           ? 1
                                      : alpha % 2 == beta % 2 ? angular_
                                                              : across_;
          terms_.push_back({alpha, beta, Matrix(radial_, radial_ * angular)});
        }
      }
    }
  }

  void add(const Transfer& transfer) {
    exchange_.upper_vertex(transfer, energies_, vertices_[0]);
    exchange_.lower_vertex(transfer, energies_, vertices_[1]);
    exchange_.queue(transfer, vertices_[0], vertices_[1], cos_phi_);
    const std::span<const double> rates = exchange_.rates();
    sum_over_other_vertex(rates);
    for (std::size_t alpha = 0; alpha < 4; ++alpha) {
      if (const Leg& leg = exchange_.legs.at(alpha); leg.perturbed) {
        legs_.at(alpha).sample(vertices_.at(alpha % 2), alpha >= 2, leg, resolution_);
      }
    }
    for (Term& term : terms_) {
      if (term.alpha % 2 == term.beta % 2) {
        add_at_one_vertex(term);
      } else {
        add_across_vertices(term, rates);
      }
    }
  }

  /// Δψ Δχ, with Δχ = χ_a + χ_b − χ_c − χ_d.
  void add_to(std::vector<Matrix>& gamma) const {
    for (const auto& [alpha, beta, sum] : terms_) {
      const double factor = alpha == beta ? 0.5 : (alpha < 2) == (beta < 2) ? 1 : -1;
      // The rows of `sum` belong to the leg on the lower vertex, if there is just one.
      const bool flipped = alpha % 2 == 0 && beta % 2 == 1;
      const std::size_t rows = radial_ * exchange_.legs.at(flipped ? beta : alpha).species;
      const std::size_t cols = radial_ * exchange_.legs.at(flipped ? alpha : beta).species;
      for (std::size_t l = 0; l < (alpha == beta ? angular_ : sum.cols() / radial_); ++l) {
        for (std::size_t j = 0; j < radial_; ++j) {
          for (std::size_t i = 0; i < radial_; ++i) {
            const double value = factor * sum(i, j + (alpha == beta ? 0 : l * radial_));
            gamma[l](rows + i, cols + j) += value;
            gamma[l](cols + j, rows + i) += value;
          }
        }
      }
    }
  }

 private:
  /// The part of ψ_α χ_β: a row for each i, and a column for each j and ℓ.
  struct Term {
    std::size_t alpha, beta;
    Matrix sum;
  };

  void sum_over_other_vertex(std::span<const double> rates) {
    for (auto& marginal : marginals_) {
      marginal.assign(nodes_, 0);
    }
    const std::size_t pairs = nodes_ * nodes_;
    double* sum = work_.data();
    std::copy_n(rates.begin(), pairs, sum);
    for (std::size_t start = pairs; start < rates.size(); start += pairs) {
      for (std::size_t pair = 0; pair < pairs; ++pair) {
        sum[pair] += rates[start + pair];
      }
    }
    for (std::size_t b = 0; b < nodes_; ++b) {
      for (std::size_t a = 0; a < nodes_; ++a) {
        marginals_[0][a] += sum[a + b * nodes_];
        marginals_[1][b] += sum[a + b * nodes_];
      }
    }
  }

  void add_at_one_vertex(Term& term) {
    const SampledLeg& alpha = legs_.at(term.alpha);
    const SampledLeg& beta = legs_.at(term.beta);
    for (std::size_t n = 0; n < nodes_; ++n) {
      cosine_[n] = alpha.cosine[n] * beta.cosine[n] + alpha.sine[n] * beta.sine[n];
    }
    std::ranges::fill(node_sums_.values(), 0);
    add_legendre(marginals_.at(term.alpha % 2).data(), cosine_.data(), node_sums_, work_);
    Matrix weighted(term.sum.cols(), nodes_);
    for (std::size_t n = 0; n < nodes_; ++n) {
      for (std::size_t l = 0; l < weighted.rows() / radial_; ++l) {
        for (std::size_t j = 0; j < radial_; ++j) {
          weighted(j + l * radial_, n) = node_sums_(n, l) * beta.radial(j, n);
        }
      }
    }
    add_product(term.sum, 1, alpha.radial, Take::plain, weighted, Take::transposed);
  }

  void add_across_vertices(Term& term, std::span<const double> rates) {
    const SampledLeg& upper = legs_.at(term.alpha % 2 == 0 ? term.alpha : term.beta);
    const SampledLeg& lower = legs_.at(term.alpha % 2 == 0 ? term.beta : term.alpha);
    std::ranges::fill(pair_sums_.values(), 0);
    for (std::size_t k = 0; k < cos_phi_.size(); ++k) {
      for (std::size_t b = 0; b < nodes_; ++b) {
        const double along = lower.cosine[b];
        const double across = lower.sine[b] * cos_phi_[k].x;
        for (std::size_t a = 0; a < nodes_; ++a) {
          cosine_[a + b * nodes_] = upper.cosine[a] * along + upper.sine[a] * across;
        }
      }
      add_legendre(&rates[k * nodes_ * nodes_], cosine_.data(), pair_sums_, work_);
    }
    // Contract the upper vertex's nodes, and then the lower's.
    Matrix by_upper(nodes_, nodes_ * across_);
    std::ranges::copy(pair_sums_.values(), by_upper.data());
    std::ranges::fill(partner_.values(), 0);
    add_product(partner_, 1, upper.radial, Take::plain, by_upper, Take::plain);
    Matrix by_lower(radial_ * across_, nodes_);
    for (std::size_t l = 0; l < across_; ++l) {
      for (std::size_t b = 0; b < nodes_; ++b) {
        std::ranges::copy(partner_.column(b + l * nodes_), &by_lower(l * radial_, b));
      }
    }
    add_product(term.sum, 1, lower.radial, Take::plain, by_lower, Take::transposed);
  }

  Exchange exchange_;
  const Rule& energies_;
  const Rule& cos_phi_;
  HeatedResolution resolution_;
  std::size_t radial_, angular_, across_, nodes_;
  std::vector<Term> terms_;
  std::array<Vertex, 2> vertices_;  // a and c are on the first; b and d on the second
  std::array<SampledLeg, 4> legs_;
  std::array<std::vector<double>, 2> marginals_;
  std::vector<double> cosine_;
  Matrix work_, pair_sums_, node_sums_, partner_;
};

/// Of the form between all functions, the part with χ in the rows and ψ in the columns.
Matrix heated_part(const Matrix& all, std::size_t radial) {
  Matrix part(all.rows() / 2, all.cols() / 2);
  for (std::size_t j = 0; j < part.cols(); ++j) {
    for (std::size_t i = 0; i < part.rows(); ++i) {
      part(i, j) = all(i + (i / radial + 1) * radial, j + j / radial * radial);
    }
  }
  return part;
}

}  // namespace

std::vector<Matrix> integrate_weak_form(const Integrand& integrand,
                                        const HeatedResolution& resolution) {
  const std::size_t size = integrand.species_count() * function_count(resolution);
  std::vector<Matrix> gamma(resolution.angular, Matrix(size, size));
  const Rule energies = energy_rule(resolution);
  for (const Exchange& exchange : Exchange::halves(integrand, 0)) {
    const auto rings = transfers(exchange, resolution);
    const auto cos_phi = azimuths(azimuth_count(exchange, resolution));
    // A fixed split, added up in order, gives the same digits on any number of threads.
    constexpr std::size_t tasks = 8;
    std::vector<Accumulator> parts(tasks, Accumulator(exchange, resolution, energies, cos_phi));
    tbb::parallel_for(std::size_t{0}, tasks, [&](std::size_t task) {
      for (std::size_t ring = task; ring < rings.size(); ring += tasks) {
        for (const Transfer& transfer : rings[ring]) {
          parts[task].add(transfer);
        }
      }
    });
    for (const Accumulator& part : parts) {
      part.add_to(gamma);
    }
  }
  for (std::size_t l = 0; resolution.heat > 0 && l < gamma.size(); ++l) {
    gamma[l] = heated_part(gamma[l], resolution.radial);
  }
  return gamma;
}

}  // namespace wallflow::framework
