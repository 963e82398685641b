#include "direct.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <valarray>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::testing {
namespace {

using std::numbers::pi;
using State = std::valarray<double>;

class RelaxationTime final : public Collisions {
 public:
  explicit RelaxationTime(double tau) : tau_(tau) {}

  [[nodiscard]] Kinematics kinematics() const override { return Kinematics::massive; }
  [[nodiscard]] std::vector<std::vector<std::size_t>> groups() const override { return {{0}}; }
  [[nodiscard]] std::shared_ptr<const Rates> massless(const Resolution& /*unused*/) const override {
    throw Failure("unsupported", "the relaxation time has the true mass");
  }
  [[nodiscard]] std::vector<std::shared_ptr<const Rates>> along(
      const Problem& problem, std::span<const double> z,
      const Resolution& resolution) const override {
    std::vector<std::shared_ptr<const Rates>> all;
    for (const double here : z) {
      const double temperature = problem.flow(here).temperature.value;
      all.push_back(std::make_shared<Rates>(
          at(problem.species[0], std::sqrt(problem.species[0].mass2(here).value) / temperature,
             resolution)));
    }
    return all;
  }
  [[nodiscard]] std::optional<RadialShape> contact_shape(
      std::span<const std::size_t> /*group*/) const override {
    return RadialShape{};
  }

 private:
  /// All is loss, so Γ_ℓ = ∫ N w R R / τ for each ℓ.
  [[nodiscard]] Rates at(const Particle& particle, double mass,
                         const Resolution& resolution) const {
    const std::size_t radial = resolution.radial;
    const auto basis = RadialBasis::shaped(particle.statistics, resolution.shape);
    std::vector<double> form(radial * radial);
    std::vector<double> values(radial);
    for (const auto& [y, weight] : internal::gauss(60, 0, 9)) {
      basis.evaluate(y * y, values);
      const double measure = particle.states * weight * std::pow(y, 5) / (pi * pi) *
                             basis.weight(std::hypot(y * y, mass)) / tau_;
      for (std::size_t n = 0; n < form.size(); ++n) {
        form[n] += measure * values[n / radial] * values[n % radial];
      }
    }
    std::vector<double> loss =
        Rates::loss_momenta(24 + 8 * static_cast<std::size_t>(resolution.refinement));
    for (double& p : loss) {
      p = std::hypot(p, mass) / tau_;
    }
    return {radial, resolution.angular, std::vector(resolution.angular, form), {loss}, {loss}};
  }

  double tau_;
};

struct Local {
  double f, sigma;
};

/// The equilibrium, and σ = T Ē/τ.
Local local(const Problem& problem, double tau, const Flow& flow, double energy, double p_z) {
  const double bar =
      internal::lorentz_factor(flow.velocity.value) * (energy - flow.velocity.value * p_z);
  return {internal::occupation(problem.species[0].statistics, bar / flow.temperature.value),
          flow.temperature.value * bar / tau};
}

/// The state begins with z and p_z.
template <class Slope>
void step(const Problem& problem, State& x, double longest, const Slope& slope) {
  const double pull = std::sqrt(problem.width * std::abs(problem.species[0].mass2(x[0]).slope));
  const double h = std::min(longest, 0.06 * problem.width / (std::abs(x[1]) + pull + 0.02));
  const State a = slope(x);
  const State b = slope(State(x + h / 2 * a));
  const State c = slope(State(x + h / 2 * b));
  x += h / 6 * (a + 2.0 * b + 2.0 * c + slope(State(x + h * c)));
}

/// ∫ dτ (m²)′ ∫ p⊥ dp⊥ δf/2E along one path. It follows the whole f, so it needs no source term.
double one_path(const Problem& problem, double tau, double start, double k, double direction,
                bool trapped) {
  static const internal::Rule transverse = internal::gauss_asinh(14, 0.4, 22);
  const auto& mass2 = problem.species[0].mass2;
  const auto slope = [&](const State& x) {
    State rate(x.size());
    const Flow flow = problem.flow(x[0]);
    rate[0] = x[1];
    rate[1] = -mass2(x[0]).slope / 2;
    for (std::size_t j = 0; j < transverse.size(); ++j) {
      const double energy = std::hypot(k, transverse[j].x);
      const auto [f, sigma] = local(problem, tau, flow, energy, x[1]);
      rate[3 + j] = -sigma * (x[3 + j] - f);
      rate[2] -= rate[1] * (x[3 + j] - f) * transverse[j].x * transverse[j].weight / energy;
    }
    return rate;
  };
  State x(3 + transverse.size());
  x[0] = start;
  x[1] = direction * std::sqrt(k * k - mass2(start).value);
  for (std::size_t j = 0; j < transverse.size(); ++j) {
    x[3 + j] = local(problem, tau, problem.flow(start), std::hypot(k, transverse[j].x), x[1]).f;
  }
  for (int rounds = 0; std::abs(x[0]) <= 7 * problem.width;) {
    const double before = x[0];
    step(problem, x, tau / (25 + 2 * k), slope);
    if (trapped && before < start && x[0] >= start) {
      if (++rounds == 8) {  // by now the start is forgotten
        break;
      }
      x[2] = 0;
    }
  }
  return x[2];
}

}  // namespace

std::shared_ptr<const Collisions> relaxation_time(double tau) {
  return std::make_shared<RelaxationTime>(tau);
}

double friction_along_paths(const Problem& problem, double tau, std::optional<double> bottom) {
  const auto mass = [&](double z) { return std::sqrt(problem.species[0].mass2(z).value); };
  const double edge = 7 * problem.width;
  double summit = 0;
  for (int i = -7000; i <= 7000; ++i) {
    summit = std::max(summit, mass(edge * i / 7000));
  }
  double total = 0;
  // Between two thresholds in k, with nodes that crowd toward both.
  const auto add = [&](double start, double from, double to, double direction, bool trapped) {
    for (const auto& [x, weight] :
         to > from + 1e-4 ? internal::gauss(18, 0, pi) : internal::Rule{}) {
      const double k = from + (to - from) * (1 - std::cos(x)) / 2;
      total += k * (to - from) * std::sin(x) / 2 * weight *
               one_path(problem, tau, start, k, direction, trapped);
    }
  };
  for (const double side : {-1.0, 1.0}) {
    add(side * edge, mass(side * edge), summit, -side, false);
    add(side * edge, summit, summit + 1.5, -side, false);
    add(side * edge, summit + 1.5, 40, -side, false);
  }
  if (bottom) {
    add(*bottom, mass(*bottom), std::min(mass(-edge), mass(edge)), 1, true);
  }
  return problem.species[0].states * total / (4 * pi * pi);
}

double delta_f_along_path(const Problem& problem, double tau, double z, double p_perp, double p_z) {
  const auto& mass2 = problem.species[0].mass2;
  const double energy = std::sqrt(p_z * p_z + p_perp * p_perp + mass2(z).value);
  // f = ∫ σ f_eq e^−depth dτ over the past. x holds the depth and that integral.
  const auto slope = [&](const State& x) {
    const auto [f, sigma] = local(problem, tau, problem.flow(x[0]), energy, x[1]);
    return State{-x[1], mass2(x[0]).slope / 2, sigma, sigma * f * std::exp(-x[2])};
  };
  State x{z, p_z, 0, 0};
  while (x[2] < 25) {
    step(problem, x, 0.05 * tau / energy, slope);
  }
  return x[3] - local(problem, tau, problem.flow(z), energy, p_z).f;
}

}  // namespace wallflow::testing
