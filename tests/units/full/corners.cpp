// Where the solver is hardest pressed, with real collisions: against a swarm of particles, and
// against the local equation of a thick wall.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "particles.hpp"
#include "support/points.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/matrix.hpp"
#include "wallflow/internal/quadrature.hpp"

using namespace wallflow;
using testing::Encounter;
using Leg = Encounter::Leg;

namespace {

std::string boson(const std::string& label, const std::string& mass2, int states = 1) {
  return "[species." + label +
         "]\nplugin = 'formula'\nstatistics = 'boson'\nstates = " + std::to_string(states) +
         "\nmass2 = '" + mass2 + "'\n";
}

std::string process(const Legs& legs, const std::string& amplitude2) {
  return "[process." + legs[0] + legs[1] + legs[2] + legs[3] + "]\nplugin = 'formula'\nlegs = ['" +
         legs[0] + "', '" + legs[1] + "', '" + legs[2] + "', '" + legs[3] + "']\namplitude2 = '" +
         amplitude2 + "'\n";
}

testing::ReadyPoint on_wall(const std::string& wall, const std::string& tables,
                            const std::vector<std::string>& overrides = {}) {
  return testing::points_of("wall = { plugin = 'tanh', " + wall + " }\n[strategy.full]\n" +
                                "[species.light_quarks]\n" + boson("h", "0", 4) +
                                "perturbed = false\n" + tables,
                            overrides)
      .front();
}

double squared(double x) { return x * x; }

/// A short swarm runs here. `long_run` is what the same one gave with millions of histories.
void check_against_swarm(const testing::ReadyPoint& point, const testing::Swarm& swarm,
                         const Estimate& long_run) {
  const Estimate found = point.solve()->friction(0);
  const Estimate short_run = testing::friction_of_swarm(point.problem, 0, swarm);
  INFO("found ", found.value, " ± ", found.error, ", swarm ", short_run.value, " ± ",
       short_run.error);
  CHECK(found.error <= 1e-3 * found.value);
  CHECK(short_run.error < 0.04 * short_run.value);
  CHECK(std::abs(found.value - short_run.value) < 4 * short_run.error);
  CHECK(std::abs(found.value - long_run.value) < found.error + 3 * long_run.error);
}

/// Constant |M|² of a boson S with one state and a bath boson h.
struct Contacts {
  double ss_ss, ss_hh, sh_sh;
};

constexpr std::size_t soft_functions = 12;

/// Polynomials in a cube root of p̄, which vanish at 0 as χ does.
std::array<double, soft_functions> soft_basis(double p) {
  const double x = std::cbrt(p / (p + 4));
  std::array<double, soft_functions> values{};
  internal::legendre(2 * x - 1, values);
  for (double& value : values) {
    value *= x;
  }
  return values;
}

/// Γ₀. For a constant |M|², all angles integrate to the least of the four momenta:
/// ∫ dΠ⁴ (2π)⁴ δ⁴ = ∫ dp_a dp_b dp_c min(p) / 128π⁵.
internal::Matrix isotropic_form(const Contacts& contacts) {
  internal::Matrix gamma(soft_functions, soft_functions);
  const auto add = [&](const std::array<double, 4>& p, double measure) {
    const auto f = [&](std::size_t leg) { return 1 / std::expm1(p.at(leg)); };
    const double rate = measure * std::ranges::min(p) * f(0) * f(1) * (1 + f(2)) * (1 + f(3)) /
                        (128 * std::pow(std::numbers::pi, 5));
    const std::array chi{soft_basis(p[0]), soft_basis(p[1]), soft_basis(p[2]), soft_basis(p[3])};
    for (std::size_t i = 0; i < soft_functions; ++i) {
      for (std::size_t j = 0; j < soft_functions; ++j) {
        const auto form = [&](double b, double c, double d) {
          return (chi[0][i] + b * chi[1][i] - c * chi[2][i] - d * chi[3][i]) *
                 (chi[0][j] + b * chi[1][j] - c * chi[2][j] - d * chi[3][j]);
        };
        gamma(i, j) +=
            rate * (contacts.ss_ss / 8 * form(1, 1, 1) + contacts.ss_hh / 4 * form(1, 0, 0) +
                    contacts.sh_sh / 2 * form(0, 1, 0));
      }
    }
  };
  // The softer of each pair has the share x or y of the energy. The minimum has its kink at x = y.
  const internal::Rule unit = internal::gauss(14, 0, 1);
  for (const auto& [energy, d_energy] : internal::gauss_asinh(40, 1e-5, 40)) {
    for (const auto& [u, du] : unit) {
      for (const auto& [r, dr] : unit) {
        const double y = u * u / 2;
        const double x = y * r * r;
        const double measure = energy * energy * d_energy * u * du * 2 * y * r * dr;
        for (const double one : {x * energy, (1 - x) * energy}) {
          for (const double other : {y * energy, (1 - y) * energy}) {
            add({one, energy - one, other, energy - other}, measure);
            add({other, energy - other, one, energy - one}, measure);
          }
        }
      }
    }
  }
  return gamma;
}

/// In a wall far thicker than a free path, p̄ C[δf] = w(Ē) γv (m²)′/2 at each z.
double local_friction(const Problem& problem, const Contacts& contacts) {
  const internal::LU gamma(isotropic_form(contacts));
  const double v = problem.flow(0).velocity.value;
  const auto w = [](double energy) { return internal::response(Statistics::boson, energy); };
  double friction = 0;
  for (const auto& [z, dz] : internal::gauss(60, -6 * problem.width, 6 * problem.width)) {
    const auto [mass2, slope] = problem.species[0].mass2(z);
    std::array<double, soft_functions> chi{};
    std::array<double, soft_functions> condensate{};
    for (const auto& [p, weight] : internal::momentum_rule(150, 40)) {
      const double energy = std::sqrt(p * p + mass2);
      const auto values = soft_basis(p);
      for (std::size_t i = 0; i < soft_functions; ++i) {
        chi.at(i) +=
            weight * values.at(i) * w(energy) / p * internal::lorentz_factor(v) * v * slope / 2;
        condensate.at(i) += weight * values.at(i) * w(p) / (2 * energy);
      }
    }
    gamma.solve(chi);
    for (std::size_t i = 0; i < soft_functions; ++i) {
      friction += dz * slope * chi.at(i) * condensate.at(i);
    }
  }
  return friction;
}

const std::string coulomb_on_quarks = "10 * (s^2 + u^2)/(t - 1)^2";
const std::string usual_wall = "vev = 150, width = 5, velocity = 0.4";

std::string scatterer(const std::string& label, const std::string& mass2) {
  return boson(label, mass2) +
         process({label, "light_quarks", label, "light_quarks"}, coulomb_on_quarks);
}

}  // namespace

TEST_CASE("a fast, heavy boson agrees with a swarm") {
  const auto point =
      on_wall("vev = 700, width = 3, velocity = 0.99",
              boson("S", "phi^2", 3) +
                  process({"S", "light_quarks", "S", "light_quarks"}, "-s*u/(u - 1/8)^2") +
                  process({"S", "S", "light_quarks", "light_quarks"},
                          "u*t * (1/(t - 1/8)^2 + 1/(u - 1/8)^2)"));
  const std::vector<Encounter> encounters{
      {{Leg::bath_fermion, Leg::itself, Leg::bath_fermion},
       1,
       [](double s, double /*t*/, double u) { return -s * u / squared(u - 0.125); }},
      {{Leg::itself, Leg::bath_fermion, Leg::bath_fermion},
       0.5,
       [](double /*s*/, double t, double u) {
         return u * t * (1 / squared(t - 0.125) + 1 / squared(u - 0.125));
       }}};
  check_against_swarm(point, {encounters, 40, 100'000}, {5.47, 0.005});
}

TEST_CASE("a fast, heavy top with weak collisions agrees with a swarm") {
  const auto point = on_wall("vev = 440, width = 5, velocity = 0.98",
                             "[species.top]\n[species.gluon]\n[process.tt_gg]\nscale = 0.1\n"
                             "[process.tg_tg]\nscale = 0.1\n[process.tq_tq]\nscale = 0.1\n");
  constexpr double g2 = 4 * std::numbers::pi * 0.12;
  constexpr double strength = 0.1 * g2 * g2;
  const auto coulomb = [](double s, double t, double u) {
    return (s * s + u * u) / squared(t - 2 * g2);
  };
  const std::vector<Encounter> encounters{
      {{Leg::itself, Leg::bath_boson, Leg::bath_boson},
       0.5,
       [](double /*s*/, double t, double u) {
         return strength * 64 / 9 * u * t * (1 / squared(t - g2 / 6) + 1 / squared(u - g2 / 6));
       }},
      {{Leg::bath_boson, Leg::itself, Leg::bath_boson},
       1,
       [=](double s, double t, double u) {
         return strength * (16 * coulomb(s, t, u) - 64.0 / 9 * s * u / squared(u - g2 / 6));
       }},
      {{Leg::bath_fermion, Leg::itself, Leg::bath_fermion}, 1, [=](double s, double t, double u) {
         return strength * 80 / 3 * coulomb(s, t, u);
       }}};
  check_against_swarm(point, {encounters, 100, 80'000}, {2.013, 0.002});
}

TEST_CASE("a boson with a dip in its mass agrees with a swarm") {
  const auto point =
      on_wall("vev = 150, width = 5, velocity = 0.7", scatterer("S", "100 + 2 * (phi - 100)^2"));
  const Encounter scattering{
      {Leg::bath_fermion, Leg::itself, Leg::bath_fermion}, 1, [](double s, double t, double u) {
        return 10 * (s * s + u * u) / squared(t - 1);
      }};
  check_against_swarm(point, {{scattering}, 100, 60'000}, {0.00823, 4e-5});
}

TEST_CASE("two masses that cross meet the tolerance") {
  const auto solution =
      on_wall(
          "fields = ['a', 'b'], vev = [150, 0], outside = [0, 100], width = [5, 4], velocity = 0.4",
          scatterer("light", "2000 + min(a^2/2, b^2)") +
              scatterer("heavy", "2000 + max(a^2/2, b^2)"))
          .solve();
  const double error = solution->friction(0).error + solution->friction(1).error;
  const double total = solution->friction(0).value + solution->friction(1).value;
  CHECK(error <= 1e-3 * total);
  CHECK(std::abs(total - 0.00142) <= 5e-6 + error);
}

TEST_CASE("contact terms in a thick wall give the friction of the local equation") {
  const auto point =
      on_wall("vev = 150, width = 1e5, velocity = 0.4",
              boson("S", "phi^2/2") + process({"S", "S", "S", "S"}, "36") +
                  process({"S", "S", "h", "h"}, "16") + process({"S", "h", "S", "h"}, "16"));
  const auto solution = point.solve();
  const Estimate found = solution->friction(0);
  const double expected = local_friction(point.problem, {36, 16, 16});
  INFO("found ", found.value, " ± ", found.error, ", expected ", expected);
  CHECK(found.error <= 1e-3 * found.value);
  CHECK(std::abs(found.value - expected) <= found.error);
  CHECK(solution->diagnostics().warnings.empty());
}

TEST_CASE("contact terms meet the tolerance under massive kinematics, from m = 0") {
  const std::string tables = boson("S", "phi^2/2") + process({"S", "S", "h", "h"}, "16");
  const auto friction = [&](const std::string& wall, const std::string& kinematics) {
    return on_wall(wall, tables, {"collisions.kinematics=" + kinematics}).solve()->friction(0);
  };
  const Estimate massive = friction(usual_wall, "massive");
  CHECK(massive.error <= 1e-3 * massive.value);
  // A mass takes away the softest collisions, which are the most frequent.
  CHECK(massive.value > 1.1 * friction(usual_wall, "massless").value);
}

TEST_CASE("a contact term that keeps the bosons' number is screened as the warning says") {
  const auto solve = [](const std::string& amplitude2) {
    return on_wall(usual_wall,
                   scatterer("S", "2000 + phi^2/2") + process({"S", "S", "S", "S"}, amplitude2))
        .solve();
  };
  const auto bare = solve("36");
  const auto by_hand = solve("36 * s^2/(s^2 + 0.25^2)");
  REQUIRE(bare->diagnostics().warnings.size() == 1);
  CHECK(bare->diagnostics().warnings[0].find("s₀ = 0.25") != std::string::npos);
  CHECK(by_hand->diagnostics().warnings.empty());
  CHECK(bare->friction(0).error <= 1e-3 * bare->friction(0).value);
  CHECK(bare->friction(0).value ==
        doctest::Approx(by_hand->friction(0).value).epsilon(1e-6).scale(0));
}
