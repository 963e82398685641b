// The new formalism: δf = μ w + δτ w Ē + u f E/p_z, with the weights 1, E and p_z/E.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_legendre.h>

#include <algorithm>
#include <cmath>

#include "common/moment_method.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::weighted;

/// Legendre's function of the second kind: the mean of P_ℓ(c)/(x − c), a principal value if x < 1.
double legendre_q(int l, double x) {
  gsl_sf_result result;
  const int status = gsl_sf_legendre_Ql_e(l, x, &result);
  if (status != GSL_SUCCESS && status != GSL_EUNDRFLW) {
    throw Failure("singular", std::string("a Legendre function failed: ") + gsl_strerror(status));
  }
  return status == GSL_SUCCESS ? result.val : 0;
}

/// The mean over directions of p_z/E, for a particle of this speed in the plasma's frame.
double mean_velocity(double v, double speed) {
  return v - (1 - v * v) / v * legendre_q(1, 1 / (v * speed));
}

/// The coefficients of Y_ℓ(c) in factor/(x + c).
std::vector<double> pole_series(double factor, double x, int terms) {
  std::vector<double> series(static_cast<std::size_t>(terms));
  for (int l = 0; l < terms; ++l) {
    series[static_cast<std::size_t>(l)] =
        factor * (l % 2 == 0 ? 1 : -1) * std::sqrt(2 * l + 1) * legendre_q(l, x);
  }
  return series;
}

class ThreeMoments final : public Ansatz {
 public:
  /// Splitting gives an infinite rate to a `pinned` boson's functions unless they vanish at rest.
  /// So those that do not are multiplied by f/w = 1 − exp(−p̄).
  ThreeMoments(Statistics statistics, double v, bool pinned)
      : statistics_(statistics), v_(v), pinned_(pinned) {
    // The series of p_z/E = (c + v)/(1 + v c) falls as exp(−ℓ acosh(1/v)). That of E/p_z does not
    // fall at all, but it is only ever summed against the other.
    const int terms = 4 + static_cast<int>(std::min(25 / std::acosh(1 / v), 4000.0));
    std::vector<double> velocity = pole_series(-(1 - v * v) / (v * v), 1 / v, terms);
    velocity[0] = mean_velocity(v, 1);
    std::vector<double> inverse_velocity = pole_series(1 - v * v, v, terms);
    inverse_velocity[0] += v;

    const double gamma = internal::lorentz_factor(v);
    const auto momentum = [](double p) { return p; };
    const auto f_over_w = [&](double p) {
      return 1 + internal::sign_of(statistics) * std::exp(-p);
    };
    const auto one = [&](double p) { return pinned ? f_over_w(p) : 1.0; };
    shapes = {Shape(statistics, one, {1}), Shape(statistics, momentum, {1}),
              Shape(statistics, f_over_w, inverse_velocity)};
    weights = {shapes[0], Shape(statistics, momentum, {gamma, gamma * v / std::sqrt(3)}),
               Shape(statistics, one, velocity)};
    for (std::size_t i = 0; i < 3; ++i) {
      shapes[i].pinned = weights[i].pinned = pinned;
    }
  }

  void keep_mass(double mass, std::span<double> of_weights,
                 std::span<double> of_shapes) const override {
    if (pinned_) {
      return;  // no moment diverges
    }
    of_weights[0] = 0;
    of_weights[2] = 0;
    for (const auto& [energy, weight] : massive_boson_rule(mass)) {
      of_weights[0] += weight;
      of_weights[2] +=
          weight * mean_velocity(v_, std::sqrt((energy - mass) * (energy + mass)) / energy);
    }
    of_shapes[0] = of_weights[0];
  }

  double delta_f(std::span<const double> q, double mass2, double v, double p_perp,
                 double p_z) const override {
    // Only μ's term has a moment that diverges, so only it keeps a boson's mass.
    const Momentum p(0, v, p_perp, p_z);
    const double mu =
        q[0] * (pinned_
                    ? internal::occupation(statistics_, p.energy_bar)
                    : internal::response(statistics_, Momentum(mass2, v, p_perp, p_z).energy_bar));
    if (p.energy == 0) {
      return pinned_ ? 0 : mu;
    }
    const double tau = q[1] * internal::response(statistics_, p.energy_bar) * p.energy_bar;
    const double principal_value = p_z == 0 ? 0 : p.energy / p_z;
    return mu + tau + q[2] * internal::occupation(statistics_, p.energy_bar) * principal_value;
  }

 private:
  Statistics statistics_;
  double v_;
  bool pinned_;
};

class NewFormalism final : public MomentMethod {
  Needs needs(double /*v*/) const override {
    return {.resolution = {.radial = 10, .angular = 16}, .pole = true};
  }
  std::shared_ptr<const Ansatz> ansatz(Statistics statistics, double v) const override {
    return std::make_shared<ThreeMoments>(statistics, v, false);
  }
  std::shared_ptr<const Ansatz> pinned_ansatz(double v) const override {
    return std::make_shared<ThreeMoments>(Statistics::boson, v, true);
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    NewFormalism, .name = "new",
    .summary = "The new formalism: three moments, with no singularity at the speed of sound",
    .formula = "δf = μ w + δτ w Ē + u f E/p_z, with the weights 1, E and p_z/E",
    .references = {{"Laurent:2020gpg", "Laurent, Benoit and Cline, James M.",
                    "Fluid equations for fast-moving electroweak bubble walls", 2020,
                    "2007.10935"}})
