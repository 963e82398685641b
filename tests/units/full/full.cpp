// The strategy `full` against closed forms and a second method, and its error against itself.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "direct.hpp"
#include "support/points.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

using namespace wallflow;
using internal::gauss;
using internal::gauss_asinh;
using std::numbers::pi;
using testing::ReadyPoint;

namespace {

const std::string top = R"(
wall = { plugin = "tanh", vev = 150, width = 5, velocity = 0.4 }
species = { top = {}, gluon = {}, light_quarks = {} }
strategy.full = {}
)";
const std::string scattering = top + "process = { tt_gg = {}, tg_tg = {}, tq_tq = {} }\n";

std::string set(const std::string& key, double value) { return key + "=" + std::to_string(value); }

ReadyPoint point(const std::string& recipe, const std::vector<std::string>& overrides = {}) {
  static const auto cache = framework::make_integral_cache();
  return testing::points_of(recipe, overrides, {.cache = cache}).front();
}

/// Within the tolerance, and within its own error and that of `expected`.
void check_friction(const Estimate& found, const Estimate& expected, double tolerance = 1e-3) {
  INFO("found ", found.value, " ± ", found.error, ", expected ", expected.value);
  CHECK(found.error <= tolerance * std::abs(found.value));
  CHECK(std::abs(found.value - expected.value) <= found.error + expected.error);
}

double log_uniform(std::mt19937& random, double from, double to) {
  return from * std::pow(to / from, std::generate_canonical<double, 53>(random));
}

/// With no collisions each particle keeps its f, and the friction is the momentum that it trades.
double collisionless(Statistics statistics, double states, double mass, double v) {
  const double sign = internal::sign_of(statistics);
  const auto pressure = [&](double speed) {
    const double gamma = internal::lorentz_factor(speed);
    const auto g = [&](double k, double p_z) {
      return sign * std::log1p(sign * std::exp(-gamma * (k - speed * p_z))) / (4 * pi * pi * gamma);
    };
    double sum = 0;
    for (const auto& [k, dk] : gauss_asinh(60, 1e-3 * mass, mass)) {
      sum += 2 * k * k * g(k, k) * dk;
    }
    for (const auto& [q, dq] : gauss_asinh(150, 0.1 * mass, 80 * gamma)) {
      const double k = std::hypot(q, mass);
      sum += q * (k - q) * (g(k, k) + g(k, -q)) * dq;
    }
    return sum;
  };
  return states * (pressure(v) - pressure(0));
}

/// The top's problem with another m²(z), and a relaxation time.
ReadyPoint relaxing(double tau, const std::function<double(double)>& mass2) {
  ReadyPoint result = point(top);
  result.problem.collisions = testing::relaxation_time(tau);
  result.problem.species[0].mass2 = [=](double z) {
    return Sloped{mass2(z), (mass2(z + 1e-4) - mass2(z - 1e-4)) / 2e-4};
  };
  return result;
}

double kink(double z) { return (1 + std::tanh(z / 5)) / 2; }
double hump(double z) { return std::exp(-z * z / 40); }

/// ∫ d³p/(2π)³ of δf/2E, p_z δf and p_z² δf/E. `jump` is the |p_z| at which δf has one.
Moments integrate(const std::function<double(double, double)>& delta_f, double mass2, double jump) {
  internal::Rule along = gauss(12, 0, jump);
  for (const auto& [x, weight] : gauss_asinh(22, 0.2, 40)) {
    along.push_back({jump + x, weight});
  }
  Moments sum;
  for (const auto& [p_perp, dp_perp] : gauss_asinh(14, 0.5, 20)) {
    for (const auto& [speed, dp_z] : along) {
      for (const double p_z : {speed, -speed}) {
        const double energy = std::sqrt(p_perp * p_perp + p_z * p_z + mass2);
        const double share = p_perp * dp_perp * dp_z / (4 * pi * pi) * delta_f(p_perp, p_z);
        sum = {sum.condensate + share / (2 * energy), sum.energy_flux + share * p_z,
               sum.momentum_flux + share * p_z * p_z / energy};
      }
    }
  }
  return sum;
}

void check_moments(const Moments& found, const Moments& expected, double relative) {
  for (const auto member : {&Moments::condensate, &Moments::energy_flux, &Moments::momentum_flux}) {
    CHECK(found.*member == doctest::Approx(expected.*member).epsilon(relative).scale(0));
  }
}

}  // namespace

TEST_CASE("without collisions the friction is the closed form") {
  check_friction(point(top).solve()->friction(0), {0.0342306, 1e-7});
  CHECK(collisionless(Statistics::fermion, 12, 1.5 / std::sqrt(2), 0.4) ==
        doctest::Approx(0.0342306).epsilon(3e-6).scale(0));
  std::mt19937 random(1);
  for (int sample = 0; sample < 40; ++sample) {
    const double vev = std::round(log_uniform(random, 10, 500));
    const double v = std::round(1000 * (sample % 2 == 0 ? log_uniform(random, 0.001, 0.9)
                                                        : 1 - log_uniform(random, 0.01, 0.5))) /
                     1000;
    ReadyPoint free = point(top, {set("wall.vev", vev), set("wall.velocity", v),
                                  set("wall.width", log_uniform(random, 1, 100))});
    Particle& particle = free.problem.species[0];
    particle.statistics = sample % 4 < 2 ? Statistics::fermion : Statistics::boson;
    INFO("φ₀ = ", vev, ", v = ", v, ", sample ", sample);
    check_friction(free.solve()->friction(0),
                   {collisionless(particle.statistics, 12, vev / 100 / std::sqrt(2), v), 0});
  }
}

TEST_CASE("a relaxation time gives the known frictions") {
  const auto mass2 = [](double z) { return 1.125 * kink(z) * kink(z); };
  check_friction(relaxing(100, mass2).solve()->friction(0), {0.0278023, 1e-7});
  check_friction(relaxing(1, mass2).solve()->friction(0), {0.00183201, 1e-8});
}

TEST_CASE("falling masses, bumps and dips agree with direct integration along paths") {
  struct Shape {
    std::string name;
    std::function<double(double)> mass2;
    std::optional<double> bottom = {};
  };
  const std::vector<Shape> shapes{
      {"falling", [](double z) { return 0.2 + kink(-z) * kink(-z); }},
      {"starting above zero", [](double z) { return 1 + 2 * kink(z); }},
      {"bump", [](double z) { return 0.1 + 0.5 * kink(z) + 1.2 * hump(z); }},
      {"even bump", [](double z) { return 0.1 + hump(z); }},
      {"even dip", [](double z) { return 1.5 - 1.2 * hump(z); }, 0},
      {"dip", [](double z) { return 1.2 - hump(z) + 0.8 * kink(z) * (1 - hump(z)); }, 0}};
  for (const Shape& shape : shapes) {
    INFO(shape.name);
    const ReadyPoint relaxed = relaxing(20, shape.mass2);
    const double expected = testing::friction_along_paths(relaxed.problem, 20, shape.bottom);
    const auto solution = relaxed.solve();
    check_friction(solution->friction(0), {expected, 5e-5 * expected});
    for (const double p_z : {-1.5, -0.3, 0.4, 1.2}) {
      const double direct = testing::delta_f_along_path(relaxed.problem, 20, 2, 0.5, p_z);
      CHECK(std::abs(solution->delta_f(0, 2, 0.5, p_z) - direct) < 1e-4);  // δf is about 0.03
    }
  }
}

TEST_CASE("particles that are trapped and never collide add no friction") {
  ReadyPoint dip =
      relaxing(1e7, [](double z) { return 1.2 - hump(z) + 0.8 * kink(z) * (1 - hump(z)); });
  dip.problem.collisions = point(top).problem.collisions;
  ReadyPoint slope = dip;
  slope.problem.species = relaxing(1, [](double z) { return 1.2 + 0.8 * kink(z); }).problem.species;
  // What crosses or turns back trades the same momentum, whatever lies on its way.
  check_friction(dip.solve()->friction(0), slope.solve()->friction(0));
}

TEST_CASE("a step in T or in v alone drives the δf of direct integration") {
  for (const bool in_temperature : {true, false}) {
    ReadyPoint stepped = relaxing(8, [](double) { return 0.5; });
    stepped.problem.flow = [=](double z) {
      const Sloped step{0.01 * kink(z), 0.01 * 2 * kink(z) * kink(-z) / 5};
      return in_temperature ? Flow{{1 + step.value, step.slope}, {0.4, 0}}
                            : Flow{{1, 0}, {0.4 + step.value, step.slope}};
    };
    const auto solution = stepped.solve();
    CHECK(solution->friction(0).value == 0);
    const auto direct = [&](double p_perp, double p_z) {
      return testing::delta_f_along_path(stepped.problem, 8, 1, p_perp, p_z);
    };
    check_moments(solution->moments(0, 1), integrate(direct, 0.5, 0.5), 2e-3);
  }
}

TEST_CASE("δf integrates back to its moments, and F(z) to the friction") {
  const ReadyPoint benchmark = point(scattering);
  const auto solution = benchmark.solve();
  const auto& mass2 = benchmark.problem.species[0].mass2;
  for (const double z : {-4.0, 1.0, 6.0}) {
    INFO("z = ", z);
    const auto delta_f = [&](double p_perp, double p_z) {
      return solution->delta_f(0, z, p_perp, p_z);
    };
    check_moments(solution->moments(0, z),
                  integrate(delta_f, mass2(z).value, std::sqrt(1.125 - mass2(z).value)), 3e-3);
  }
  double friction = 0;
  constexpr double dz = 2e-3;  // fine, because F(z) has small steps between elements
  for (int n = -30'000; n < 30'000; ++n) {
    const double z = (n + 0.5) * dz;
    friction += 12 * mass2(z).slope * solution->moments(0, z).condensate * dz;
  }
  CHECK(friction == doctest::Approx(solution->friction(0).value).epsilon(2e-5).scale(0));
}

TEST_CASE("the error covers the distance to a tighter solve, across the stated range") {
  std::mt19937 random(2);
  for (int sample = 0; sample < 16; ++sample) {
    const double v =
        sample % 2 == 0 ? log_uniform(random, 0.001, 0.9) : 1 - log_uniform(random, 0.01, 0.7);
    const double vev = log_uniform(random, 10, 500);
    std::vector<std::string> overrides{set("wall.velocity", v), set("wall.vev", vev),
                                       set("wall.width", log_uniform(random, 1, 100))};
    for (const std::string process : {"tt_gg", "tg_tg", "tq_tq"}) {
      overrides.push_back(set("process." + process + ".scale", log_uniform(random, 0.01, 100)));
    }
    INFO("sample ", sample);
    const auto friction = [&](double tolerance) {
      overrides.push_back(set("strategy.full.tolerance", tolerance));
      return point(scattering, overrides).solve()->friction(0);
    };
    // Where the reflected particles lie far beyond the thermal tail, a tight solve takes too long.
    const bool hot = 2 * internal::lorentz_factor(v) * v * vev / 100 / std::sqrt(2) > 15;
    const Estimate tight = friction(hot ? 2e-3 : 1e-4);
    for (const double tolerance : {hot ? 2e-2 : 1e-3, 0.1}) {
      check_friction(friction(tolerance), {tight.value, 0}, tolerance);
    }
  }
}

TEST_CASE("a fast, heavy wall agrees with direct integration") {
  // Its reflected particles lie far beyond the thermal tail, where the basis needs heat.
  ReadyPoint fast = relaxing(20, [](double z) { return 8 * kink(z) * kink(z); });
  fast.problem.flow = [](double) { return Flow{.velocity = {0.8, 0}}; };
  const double expected = testing::friction_along_paths(fast.problem, 20);
  check_friction(fast.solve()->friction(0), {expected, 1e-4 * expected});
}

TEST_CASE("the friction has a limit as annihilation vanishes") {
  const Estimate without = point(scattering, {"process.tt_gg.enabled=false"}).solve()->friction(0);
  CHECK(without.value == doctest::Approx(0.063).epsilon(0.005).scale(0));
  check_friction(point(scattering, {"process.tt_gg.scale=1e-7"}).solve()->friction(0), without);
}

TEST_CASE("a trial keeps the resolution of its warm start, and needs fewer sweeps") {
  const auto first = point(scattering).solve();
  ReadyPoint nearby = point(scattering, {"wall.velocity=0.41", "wall.width=5.2"});
  const Estimate expected = nearby.solve()->friction(0);
  nearby.problem.trial = true;
  nearby.problem.warm_start = first;
  const auto trial = nearby.solve();
  CHECK(trial->friction(0).value == doctest::Approx(expected.value).epsilon(1e-4).scale(0));
  CHECK(3 * trial->diagnostics().iterations < first->diagnostics().iterations);
}
