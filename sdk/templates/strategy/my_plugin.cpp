// The relaxation-time approximation for a wall much thicker than the mean free path. Streaming is
// dropped, so that at each z, with w = f (1 ∓ f) and Ē the energy in the plasma's frame,
//   Ē δf / τ = w (γv/T) (m²)′/2.
// It leaves out the source's gradients of T and v, which only `wallflow velocity` has.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <wallflow/strategy.hpp>

namespace {

using namespace wallflow;

double gamma_of(double v) { return 1 / std::sqrt(1 - v * v); }

class Relaxed final : public Solution {
 public:
  Relaxed(Problem problem, double tau) : problem_(std::move(problem)), tau_(tau) {}

  double delta_f(std::size_t species, double z, double p_perp, double p_z) const override {
    const double v = problem_.flow(z).velocity.value;
    const Sloped mass2 = problem_.species[species].mass2(z);
    const double energy = std::sqrt(p_perp * p_perp + p_z * p_z + mass2.value);
    return at_rest(species, problem_.flow(z), mass2, gamma_of(v) * (energy - v * p_z));
  }

  Moments moments(std::size_t species, double z) const override {
    return integrate(species, z, 400);
  }

  // The error is the change from rules with half the points, in z and in momentum.
  Estimate friction(std::size_t species) const override {
    const double fine = over_wall(species, 2);
    return {.value = fine, .error = std::abs(fine - over_wall(species, 1))};
  }

 private:
  double at_rest(std::size_t species, const Flow& flow, Sloped mass2, double energy) const {
    const double sign = problem_.species[species].statistics == Statistics::fermion ? 1 : -1;
    const double temperature = flow.temperature.value;
    const double v = flow.velocity.value;
    const double f = 1 / (std::exp(energy / temperature) + sign);
    return tau_ * f * (1 - sign * f) * gamma_of(v) * v * mass2.slope / (2 * temperature * energy);
  }

  // δf is round in the plasma's frame, so its moments are a fluid's. The midpoint rule in √p.
  Moments integrate(std::size_t species, double z, int steps) const {
    const Flow flow = problem_.flow(z);
    const Sloped mass2 = problem_.species[species].mass2(z);
    const double step = 6.0 / steps;
    double condensate = 0;
    double density = 0;
    double pressure = 0;
    for (int n = 0; n < steps; ++n) {
      const double p = std::pow((n + 0.5) * step, 2);
      const double energy = std::sqrt(p * p + mass2.value);
      const double number = p * p * std::sqrt(p) * step / (std::numbers::pi * std::numbers::pi) *
                            at_rest(species, flow, mass2, energy);
      condensate += number / (2 * energy);
      density += number * energy;
      pressure += number * p * p / (3 * energy);
    }
    const double v = flow.velocity.value;
    const double flux = (density + pressure) * v / (1 - v * v);
    return {.condensate = condensate, .energy_flux = flux, .momentum_flux = flux * v + pressure};
  }

  double over_wall(std::size_t species, int parts) const {
    const Particle& particle = problem_.species[species];
    double sum = 0;
    for (std::size_t n = 1; n < problem_.grid.size(); ++n) {
      const double step = (problem_.grid[n] - problem_.grid[n - 1]) / parts;
      for (int part = 0; part < parts; ++part) {
        const double z = problem_.grid[n - 1] + (part + 0.5) * step;
        sum += step * particle.mass2(z).slope * integrate(species, z, 100 * parts).condensate;
      }
    }
    return particle.states * sum;
  }

  Problem problem_;
  double tau_;
};

class MyPlugin final : public Strategy {
  // A key of the recipe's [strategy.LABEL] table.
  // A tolerance or the order of an expansion would say so: .role = ParameterRole::tolerance
  Parameter<double> tau{
      this, "tau", "the relaxation time", {.fallback = 1, .range = positive, .unit = "1/T"}};

  // To use the recipe's processes instead of τ, see problem.collisions.
  std::shared_ptr<const Solution> solve(const Problem& problem) const override {
    return std::make_shared<Relaxed>(problem, tau);
  }
};

}  // namespace

WALLFLOW_PLUGIN(MyPlugin, .name = "my_plugin",
                .summary = "A relaxation time, on a wall too thick for streaming to matter",
                .formula = "δf = τ w γv (m²)′ / (2 T Ē)")
