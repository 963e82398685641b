// Γ_ℓ. Averaged over orientations, two legs α and β give R(p_α) R(p_β) P_ℓ(cos θ_αβ).
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "physics/collisions/integrals.hpp"
#include "physics/collisions/rules.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/tuned.hpp"

namespace wallflow::framework {
namespace {

using internal::Matrix;
using internal::Rule;
using internal::Take;

/// One leg on the nodes of its vertex.
struct SampledLeg {
  std::vector<double> cosine, sine;  // against q
  Matrix psi, chi;                   // R_i, and R_i times its weight over w: a column for each node

  SampledLeg(std::size_t radial, std::size_t nodes)
      : cosine(nodes), sine(nodes), psi(radial, nodes), chi(radial, nodes) {}

  void sample(const Vertex& vertex, bool outgoing, const Leg& leg, const RadialShape& shape) {
    const internal::HeatedBasis& basis = internal::HeatedBasis::of(leg.statistics, shape);
    for (std::size_t n = 0; n < vertex.size(); ++n) {
      const double along = vertex.along[n] + (outgoing ? vertex.kick : 0);
      const double p =
          std::max(std::sqrt(along * along + vertex.across[n] * vertex.across[n]), 1e-100);
      cosine[n] = along / p;
      sine[n] = vertex.across[n] / p;
      // A node that a heavy threshold pushes out of the plasma has no weight, and must stay finite.
      basis.evaluate(std::min(p, 1e3), psi.column(n));
      const double energy = std::min(std::sqrt(p * p + leg.mass * leg.mass), hottest);
      const double gain = basis.reweighted()
                              ? basis.weight(energy) / internal::response(leg.statistics, energy)
                              : 1;
      const double taper = leg.pinned ? basis.taper(p) : 1;
      for (std::size_t i = 0; i < psi.rows(); ++i) {
        psi(i, n) *= taper;
        chi(i, n) = gain * psi(i, n);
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

/// sums(n, ℓ) = Σ_k rate(n, k) T_ℓ(along_n + across_n cos φ_k), for n in fours. This is the dearest
/// loop, and Chebyshev's T_ℓ cost less than Legendre's P_ℓ.
void sum_over_azimuths(const double* rates, const double* along, const double* across,
                       const Rule& cos_phi, Matrix& sums) {
  using Four = double __attribute__((vector_size(32)));
  constexpr std::size_t together = 4;
  const std::size_t pairs = sums.rows();
  const std::size_t count = sums.cols();
  internal::tuned([&] {
    const auto four = [](const double* first) {
      Four values;
      __builtin_memcpy(&values, first, sizeof values);
      return values;
    };
    for (std::size_t n = 0; n < pairs; n += 4) {
      for (std::size_t first = 0; first < cos_phi.size(); first += together) {
        Four twice[together];
        Four current[together];
        Four previous[together];
        for (std::size_t i = 0; i < together; ++i) {
          const std::size_t k = std::min(first + i, cos_phi.size() - 1);
          const Four cosine = four(along + n) + four(across + n) * cos_phi[k].x;
          twice[i] = cosine + cosine;
          current[i] = k == first + i ? four(rates + k * pairs + n) : Four{};
          previous[i] = cosine * current[i];  // T₋₁ = T₁
        }
        double* sum = sums.data() + n;
        for (std::size_t l = 0; l < count; ++l, sum += pairs) {
          const Four total = (first > 0 ? four(sum) : Four{}) +
                             ((current[0] + current[1]) + (current[2] + current[3]));
          __builtin_memcpy(sum, &total, sizeof total);
          for (std::size_t i = 0; i < together; ++i) {
            const Four next = twice[i] * current[i] - previous[i];
            previous[i] = current[i];
            current[i] = next;
          }
        }
      }
    }
  });
}

/// P_ℓ = Σ_k a_k a_{ℓ−k} T_{|ℓ−2k|}, with a_k = (2k − 1)!!/(2k)!!. Column ℓ holds those of P_ℓ.
Matrix legendre_in_chebyshev(std::size_t count) {
  std::vector<double> a{1};
  for (std::size_t k = 1; k < count; ++k) {
    a.push_back(a.back() * (1 - 0.5 / static_cast<double>(k)));
  }
  Matrix result(count, count);
  for (std::size_t l = 0; l < count; ++l) {
    for (std::size_t k = 0; k <= l; ++k) {
      result(2 * k > l ? 2 * k - l : l - 2 * k, l) += a[k] * a[l - k];
    }
  }
  return result;
}

/// Adds up one half of a reaction over transfers. Legs a and c are on the upper vertex, which has
/// the number 0, and b and d on the lower.
class Accumulator {
 public:
  Accumulator(Exchange exchange, const Resolution& resolution)
      : exchange_(std::move(exchange)),
        energies_{energy_rule(exchange_.legs[0], exchange_.legs[2], resolution),
                  energy_rule(exchange_.legs[1], exchange_.legs[3], resolution)},
        cos_phi_(azimuths(azimuth_count(exchange_, resolution))),
        shape_(resolution.shape),
        radial_(resolution.radial),
        angular_(resolution.angular),
        across_(angular_across(resolution)),
        work_(nodes(0) * nodes(1), 2),
        pair_sums_(nodes(0) * nodes(1), across_) {
    for (std::size_t alpha = 0; alpha < 4; ++alpha) {
      const Leg& leg = exchange_.legs.at(alpha);
      legs_.emplace_back(radial_, nodes(alpha));
      symmetric_ = symmetric_ && !(leg.perturbed &&
                                   internal::HeatedBasis::of(leg.statistics, shape_).reweighted());
      for (std::size_t beta = 0; beta <= alpha; ++beta) {
        if (leg.perturbed && exchange_.legs.at(beta).perturbed) {
          const bool across = alpha % 2 != beta % 2;
          const Matrix zero(radial_, radial_ * (alpha == beta ? 1 : across ? across_ : angular_));
          const bool flip = across && alpha % 2 == 1;
          terms_.push_back({flip ? beta : alpha, flip ? alpha : beta, zero, zero});
        }
      }
    }
  }

  void add(const Transfer& transfer) {
    exchange_.upper_vertex(transfer, energies_[0], vertices_[0]);
    exchange_.lower_vertex(transfer, energies_[1], vertices_[1]);
    exchange_.queue(transfer, vertices_[0], vertices_[1], cos_phi_);
    const std::span<const double> rates = exchange_.rates();
    sum_over_other_vertex(rates);
    for (std::size_t alpha = 0; alpha < 4; ++alpha) {
      if (const Leg& leg = exchange_.legs.at(alpha); leg.perturbed) {
        legs_[alpha].sample(vertices_.at(alpha % 2), alpha >= 2, leg, shape_);
      }
    }
    for (Term& term : terms_) {
      const bool across = term.alpha % 2 != term.beta % 2;
      across ? weigh_across_vertices(term, rates) : weigh_at_one_vertex(term);
      const SampledLeg& alpha = legs_[term.alpha];
      const SampledLeg& beta = legs_[term.beta];
      contract(alpha.chi, beta.psi, across, term.chi_psi);
      if (!symmetric_ && term.alpha != term.beta) {
        contract(alpha.psi, beta.chi, across, term.psi_chi);
      }
    }
  }

  /// Δψ Δχ, with Δχ = χ_a + χ_b − χ_c − χ_d. The rows are χ's.
  void add_to(std::vector<Matrix>& gamma) const {
    for (const Term& term : terms_) {
      const std::size_t alpha = term.alpha;
      const std::size_t beta = term.beta;
      const double factor = alpha == beta ? 0.5 : (alpha < 2) == (beta < 2) ? 1 : -1;
      const std::size_t rows = radial_ * exchange_.legs.at(alpha).species;
      const std::size_t cols = radial_ * exchange_.legs.at(beta).species;
      const Matrix chi_psi = by_harmonic(term, term.chi_psi);
      // One leg's term is symmetric under any weight.
      const Matrix psi_chi =
          symmetric_ || alpha == beta ? chi_psi : by_harmonic(term, term.psi_chi);
      for (std::size_t l = 0; l < chi_psi.cols(); ++l) {
        for (std::size_t j = 0; j < radial_; ++j) {
          for (std::size_t i = 0; i < radial_; ++i) {
            gamma[l](rows + i, cols + j) += factor * chi_psi(i + j * radial_, l);
            gamma[l](cols + j, rows + i) += factor * psi_chi(i + j * radial_, l);
          }
        }
      }
    }
  }

 private:
  /// The parts χ_α ψ_β and ψ_α χ_β: a row for each of α's functions, and a column for each of β's
  /// and each ℓ. Across the vertices α is on the upper, and T_ℓ stands for P_ℓ.
  struct Term {
    std::size_t alpha, beta;
    Matrix chi_psi, psi_chi;
  };

  [[nodiscard]] std::size_t nodes(std::size_t leg) const { return energies_.at(leg % 2).size(); }

  /// A column for each P_ℓ.
  [[nodiscard]] Matrix by_harmonic(const Term& term, const Matrix& sum) const {
    Matrix columns(radial_ * radial_, sum.cols() / radial_);
    std::ranges::copy(sum.values(), columns.data());
    if (term.alpha == term.beta) {
      Matrix ones(1, angular_);
      std::ranges::fill(ones.values(), 1);
      return columns * ones;
    }
    return term.alpha % 2 == term.beta % 2 ? columns : columns * legendre_in_chebyshev(across_);
  }

  void sum_over_other_vertex(std::span<const double> rates) {
    marginals_[0].assign(nodes(0), 0);
    marginals_[1].assign(nodes(1), 0);
    const std::size_t pairs = work_.rows();
    double* sum = work_.data();
    internal::tuned([&] {
      std::copy_n(rates.begin(), pairs, sum);
      for (std::size_t start = pairs; start < rates.size(); start += pairs) {
        for (std::size_t pair = 0; pair < pairs; ++pair) {
          sum[pair] += rates[start + pair];
        }
      }
    });
    for (double& upper : marginals_[0]) {
      for (double& lower : marginals_[1]) {
        upper += *sum;
        lower += *sum++;
      }
    }
  }

  void weigh_at_one_vertex(const Term& term) {
    const SampledLeg& alpha = legs_[term.alpha];
    const SampledLeg& beta = legs_[term.beta];
    std::vector<double> cosine(nodes(term.alpha));
    for (std::size_t n = 0; n < cosine.size(); ++n) {
      cosine[n] = alpha.cosine[n] * beta.cosine[n] + alpha.sine[n] * beta.sine[n];
    }
    node_sums_ = Matrix(cosine.size(), term.chi_psi.cols() / radial_);
    add_legendre(marginals_.at(term.alpha % 2).data(), cosine.data(), node_sums_, work_);
  }

  void weigh_across_vertices(const Term& term, std::span<const double> rates) {
    const SampledLeg& upper = legs_[term.alpha];
    const SampledLeg& lower = legs_[term.beta];
    double* along = work_.column(0).data();
    double* across = work_.column(1).data();
    for (std::size_t a = 0, pair = 0; a < nodes(0); ++a) {
      for (std::size_t b = 0; b < nodes(1); ++b, ++pair) {
        along[pair] = upper.cosine[a] * lower.cosine[b];
        across[pair] = upper.sine[a] * lower.sine[b];
      }
    }
    sum_over_azimuths(rates.data(), along, across, cos_phi_, pair_sums_);
  }

  /// Sums the latest weights against two legs' functions: first over β's nodes, then over α's.
  void contract(const Matrix& alpha, const Matrix& beta, bool across, Matrix& sum) {
    const std::size_t count = alpha.cols();
    const std::size_t harmonics = sum.cols() / radial_;
    weighted_.reshape(sum.cols(), count);
    if (across) {
      pair_sums_.reshape(nodes(1), count * harmonics);
      partner_ = beta * pair_sums_;
      pair_sums_.reshape(count * nodes(1), harmonics);
    }
    internal::tuned([&] {
      double* to = weighted_.data();
      for (std::size_t n = 0; n < count; ++n) {
        for (std::size_t l = 0; l < harmonics; ++l, to += radial_) {
          const double* from =
              across ? partner_.column(n + l * count).data() : beta.column(n).data();
          const double factor = across ? 1 : node_sums_(n, l);
#pragma omp simd
          for (std::size_t j = 0; j < radial_; ++j) {
            to[j] = factor * from[j];
          }
        }
      }
    });
    add_product(sum, 1, alpha, Take::plain, weighted_, Take::transposed);
  }

  Exchange exchange_;
  std::array<Rule, 2> energies_;
  Rule cos_phi_;
  RadialShape shape_;
  std::size_t radial_, angular_, across_;
  bool symmetric_ = true;
  std::vector<Term> terms_;
  std::array<Vertex, 2> vertices_;
  std::vector<SampledLeg> legs_;
  std::array<std::vector<double>, 2> marginals_;
  Matrix work_, pair_sums_, node_sums_, partner_, weighted_;
};

}  // namespace

std::vector<Matrix> integrate_weak_form(const Integrand& integrand, const Resolution& resolution) {
  const std::size_t size = integrand.species_count() * resolution.radial;
  std::vector<Matrix> gamma(resolution.angular, Matrix(size, size));
  // With two like legs last, one half serves for both poles.
  const auto& [a, b, c, d] = integrand.legs;
  const std::size_t first = a.species == b.species && c.species != d.species ? 2 : 0;
  for (const Exchange& exchange : Exchange::halves(integrand, first)) {
    const auto rings = transfers(exchange, resolution);
    // A fixed split, added up in order, gives the same digits on any number of threads.
    constexpr std::size_t tasks = 8;
    std::vector<Accumulator> parts(tasks, Accumulator(exchange, resolution));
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
  return gamma;
}

}  // namespace wallflow::framework
