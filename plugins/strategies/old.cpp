// The old formalism: δf/w and the weights both span p̄^k P_ℓ(c), with ℓ ≤ k ≤ order.
#include <algorithm>
#include <array>
#include <cmath>

#include "common/moment_method.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/orthonormal.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::weighted;

// The operator's radial functions span p̄^k up to this k.
constexpr std::size_t max_order = (Resolution::max_radial - 1) / 2;
using Values = std::array<double, max_order + 2>;

/// p^ℓ, …, p^order, made orthonormal. Bare powers would drown the high orders in round-off.
class Polynomials {
 public:
  Polynomials(Statistics statistics, std::size_t l, std::size_t order)
      : l_(l), factors_(measure(statistics), order - l + 1) {}

  [[nodiscard]] std::size_t size() const { return factors_.size(); }

  Values operator()(double p) const {
    Values values{};
    factors_.evaluate(p, std::span(values).first(size()));
    const double common = power(p);
    std::ranges::for_each(values, [&](double& value) { value *= common; });
    return values;
  }

 private:
  [[nodiscard]] double power(double p) const {
    double product = 1;
    for (std::size_t k = 0; k < l_; ++k) {
      product *= p;
    }
    return product;
  }

  [[nodiscard]] internal::Rule measure(Statistics statistics) const {
    internal::Rule rule = massless_rule(statistics);
    for (auto& [p, weight] : rule) {
      weight *= power(p * p);
    }
    return rule;
  }

  std::size_t l_;
  internal::Orthonormal factors_;  ///< of p^ℓ
};

double normalisation(std::size_t l) { return std::sqrt(2 * static_cast<double>(l) + 1); }

/// With a mass the shapes stay the same polynomials in Ē and p̄_z: Ē^k P_ℓ(p̄_z/Ē).
class Fluid final : public Ansatz {
 public:
  Fluid(Statistics statistics, std::size_t order) : statistics_(statistics) {
    for (std::size_t l = 0; l <= order; ++l) {
      const Polynomials& radial = by_l_.emplace_back(statistics, l, order);
      std::vector<double> angular(l + 1);
      angular[l] = 1;
      for (std::size_t i = 0; i < radial.size(); ++i) {
        shapes.emplace_back(
            statistics, [&](double p) { return radial(p)[i]; }, angular);
      }
    }
    weights = shapes;
  }

  void keep_mass(double mass, std::span<double> of_weights,
                 std::span<double> of_shapes) const override {
    std::ranges::fill(of_shapes, 0);
    Values legendre{};
    for (const auto& [energy, weight] : massive_boson_rule(mass)) {
      const double speed = std::sqrt((energy - mass) * (energy + mass)) / energy;
      internal::legendre(speed, std::span(legendre).first(by_l_.size() + 1));
      std::size_t j = 0;
      for (std::size_t l = 0; l < by_l_.size(); j += by_l_[l++].size()) {
        if (l % 2 == 1) {
          continue;
        }
        // The mean of Y_ℓ(speed · c) over c.
        const double mean =
            l == 0 ? 1 : (legendre[l + 1] - legendre[l - 1]) / (normalisation(l) * speed);
        const Values radial = by_l_[l](energy);
        for (std::size_t i = 0; i < by_l_[l].size(); ++i) {
          of_shapes[j + i] += weight * mean * radial[i];
        }
      }
    }
    std::ranges::copy(of_shapes, of_weights.begin());
  }

  double delta_f(std::span<const double> q, double mass2, double v, double p_perp,
                 double p_z) const override {
    const Momentum p(mass2, v, p_perp, p_z);
    Values legendre{};
    internal::legendre(p.energy_bar > 0 ? p.p_z_bar / p.energy_bar : 0,
                       std::span(legendre).first(by_l_.size()));
    double chi = 0;
    std::size_t j = 0;
    for (std::size_t l = 0; l < by_l_.size(); ++l) {
      const Values radial = by_l_[l](p.energy_bar);
      for (std::size_t i = 0; i < by_l_[l].size(); ++i) {
        chi += q[j++] * radial[i] * normalisation(l) * legendre[l];
      }
    }
    return internal::response(statistics_, p.energy_bar) * chi;
  }

 private:
  Statistics statistics_;
  std::vector<Polynomials> by_l_;
};

class OldFormalism final : public MomentMethod {
  Parameter<int> order{
      this,
      "order",
      "the highest power of momentum in δf/w; 1 is the perfect fluid",
      {.fallback = 1, .range = {.min = 1, .max = max_order}, .role = ParameterRole::order}};
  std::shared_ptr<const Ansatz> fermion, boson;

  [[nodiscard]] std::size_t n() const { return static_cast<std::size_t>(*order); }

  void prepare(const Context& /*context*/) override {
    fermion = std::make_shared<Fluid>(Statistics::fermion, n());
    boson = std::make_shared<Fluid>(Statistics::boson, n());
  }
  Needs needs(double /*v*/) const override {
    return {.resolution = {.radial = 2 * n() + 1, .angular = n() + 1},
            .finite = true,
            .symmetric = true};
  }
  std::shared_ptr<const Ansatz> ansatz(Statistics statistics, double /*v*/) const override {
    return statistics == Statistics::fermion ? fermion : boson;
  }
};

}  // namespace

WALLFLOW_PLUGIN(OldFormalism, .name = "old",
                .summary = "The old formalism: a fluid ansatz, extended to any order",
                .formula = "δf = w Σ q_ab(z) Ē^a p̄_z^b with a + b ≤ order, and the same weights",
                .references = {internal::moore_prokopec_1995(),
                               {"Dorsch:2021ubz",
                                "Dorsch, Glauber C. and Huber, Stephan J. and Konstandin, Thomas",
                                "On the wall velocity dependence of electroweak baryogenesis", 2021,
                                "2106.06547"}})
