// What the command line cannot reach of `old` and `new`: their rates, δf, and a plasma that varies.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "strategies/common/equations.hpp"
#include "strategies/common/moment_method.hpp"
#include "support/points.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace {

using namespace wallflow;
using std::numbers::pi;
using Overrides = std::vector<std::string>;

constexpr const char* top_quark = R"(
wall = { plugin = "tanh", vev = 150, width = 5, velocity = 0.5 }
species = { top = {}, gluon = {}, light_quarks = {} }
process = { tt_gg = {}, tg_tg = {}, tq_tq = {} }
strategy.S.plugin = "new"
)";

constexpr const char* w_boson = R"(
wall = { plugin = "tanh", vev = 150, width = 5, velocity = 0.5 }
species = { w_boson = {}, gluon = {}, light_quarks = {} }
process = { wq_gq = {}, wg_qq = {} }
strategy.S.plugin = "new"
)";

Overrides old(int order) {
  return {"strategy.S.plugin=old", "strategy.S.order=" + std::to_string(order)};
}

testing::ReadyPoint ready(const char* recipe, const Overrides& overrides = {}) {
  static const framework::PlanOptions shared{.cache = framework::make_integral_cache()};
  return testing::points_of(recipe, overrides, shared).front();
}

doctest::Approx near(double value, double tolerance) {
  return doctest::Approx(value).epsilon(tolerance).scale(0);
}

/// The mirrored nodes in p_z give the principal value of the new formalism's pole.
Moments integrate(const Solution& solution, double z, double mass2) {
  Moments sum;
  for (const auto& [p, p_weight] : internal::gauss_asinh(64, 0.1, 90)) {
    for (const auto& [c, c_weight] : internal::gauss(48, -1, 1)) {
      const double energy = std::sqrt(p * p + mass2);
      const double part = p_weight * c_weight * p * p / (4 * pi * pi) *
                          solution.delta_f(0, z, p * std::sqrt(1 - c * c), p * c);
      sum.condensate += part / (2 * energy);
      sum.energy_flux += part * p * c;
      sum.momentum_flux += part * p * p * c * c / energy;
    }
  }
  return sum;
}

/// A massless species in a plasma whose T and v each take a tanh step of 1%, or none.
void set_steps(Problem& problem, double in_temperature, double in_velocity) {
  problem.species[0].mass2 = [](double /*z*/) { return Sloped{}; };
  problem.flow = [=, width = problem.width](double z) {
    const double t = std::tanh(z / width);
    const auto step = [&](double mean, double size) {
      return Sloped{mean * (1 + size * t / 2), mean * size * (1 - t * t) / (2 * width)};
    };
    return Flow{step(1.2, in_temperature), step(0.4, in_velocity)};
  };
  problem.absolute_tolerance = 1;
}

}  // namespace

TEST_CASE("the new formalism's rates are Laurent and Cline's, with their annihilation") {
  const testing::ReadyPoint point = ready(
      top_quark,
      {"process.tt_gg.plugin=formula", R"(process.tt_gg.legs=["top", "top", "gluon", "gluon"])",
       "process.tt_gg.amplitude2=-64/9*g_s^4*(s*t/(t-g_s^2/6)^2 + s*u/(u-g_s^2/6)^2)"});
  const double v = point.velocity;
  const auto& method = static_cast<const weighted::MomentMethod&>(*point.strategy);
  const std::vector<weighted::Block> blocks{
      {point.problem, 0, method.ansatz(Statistics::fermion, v), 0}};
  const internal::Matrix gamma =
      weighted::collision_matrix(blocks, *point.problem.collisions->massless({10, 16}), 10, 16, 1);
  // Their fits are for one state, in 10⁻³ T.
  const auto rate = [&](std::size_t i, std::size_t j) { return 1e3 * gamma(i - 1, j - 1) / 12; };
  CHECK(rate(1, 1) == near(1.96, 0.03));
  CHECK(rate(1, 2) == near(4.45, 0.03));
  CHECK(rate(2, 2) == near(17.7 * internal::lorentz_factor(v), 0.03));
  CHECK(rate(1, 3) == near(v * (5.36 + v * (-4.49 + v * (7.44 - 5.90 * v))), 0.03));
  CHECK(rate(3, 3) == near(4.07 + v * v * (-2.14 + v * (4.76 - 4.37 * v)), 0.03));
}

TEST_CASE("a fermion's δf integrates to its moments in the massless measure") {
  for (const Overrides& strategy : {Overrides{}, old(1), old(3), old(8)}) {
    const auto solution = ready(top_quark, strategy).solve();
    for (const double z : {-3.0, 2.0, 80.0}) {
      const Moments direct = integrate(*solution, z, 0);
      const Moments given = solution->moments(0, z);
      CHECK(direct.condensate == near(given.condensate, 1e-6));
      CHECK(direct.energy_flux == near(given.energy_flux, 1e-6));
      CHECK(direct.momentum_flux == near(given.momentum_flux, 1e-6));
    }
  }
}

TEST_CASE("δf integrates to F(z) at the true mass, for a boson and for the full solution") {
  const auto check = [](const testing::ReadyPoint& point, double z, double tolerance) {
    const auto solution = point.solve();
    CHECK(integrate(*solution, z, point.problem.species[0].mass2(z).value).condensate ==
          near(solution->moments(0, z).condensate, tolerance));
  };
  check(ready(w_boson, old(1)), 2, 1e-6);
  check(ready(w_boson, old(4)), -3, 1e-6);
  // The new formalism keeps the mass in one term only, which leaves a mismatch of order m.
  check(ready(w_boson, {"wall.vev=10"}), 2, 1e-2);
  check(ready(top_quark, {"strategy.S.plugin=full"}), 2, 5e-3);
}

TEST_CASE("δf is continuous where the elements end and the exact tails begin") {
  for (const Overrides& strategy : {Overrides{}, old(3)}) {
    const testing::ReadyPoint point = ready(top_quark, strategy);
    const auto solution = point.solve();
    const double end = point.problem.grid.back();
    CHECK(solution->delta_f(0, end - 1e-9, 1, 1) == near(solution->delta_f(0, end, 1, 1), 1e-6));
    CHECK(std::abs(solution->delta_f(0, 1e6, 1, 1)) < 1e-30);
    CHECK(std::abs(solution->delta_f(0, -1e6, 1, 1)) < 1e-30);
  }
}

TEST_CASE("with feeble collisions, δf takes up the change in the equilibrium fluxes") {
  const Overrides feeble{"process.tt_gg.scale=1e-7", "process.tg_tg.scale=1e-7",
                         "process.tq_tq.scale=1e-7"};
  for (Overrides strategy : {Overrides{}, old(1), old(3)}) {
    const bool weighs_p_z = !strategy.empty();
    strategy.insert(strategy.end(), feeble.begin(), feeble.end());
    for (const double in_temperature : {0.01, 0.0}) {
      testing::ReadyPoint point = ready(top_quark, strategy);
      set_steps(point.problem, in_temperature, 0.01 - in_temperature);
      const auto solution = point.solve();
      const auto fluxes = [&](double z) {
        const Flow flow = point.problem.flow(z);
        const double v = flow.velocity.value;
        const double pressure = 7 * pi * pi / 720 * std::pow(flow.temperature.value, 4);
        return Moments{0, 4 * pressure * v / (1 - v * v), pressure * (1 + 4 * v * v / (1 - v * v))};
      };
      CHECK(solution->moments(0, 50).energy_flux - solution->moments(0, -50).energy_flux ==
            near(fluxes(-50).energy_flux - fluxes(50).energy_flux, 1e-3));
      if (weighs_p_z) {
        CHECK(solution->moments(0, 50).momentum_flux - solution->moments(0, -50).momentum_flux ==
              near(fluxes(-50).momentum_flux - fluxes(50).momentum_flux, 1e-3));
      }
    }
  }
}

TEST_CASE("a plasma twice as hot has sixteen times the friction on a wall scaled with it") {
  for (const char* recipe : {top_quark, w_boson}) {
    for (Overrides strategy : {Overrides{}, old(2)}) {
      const double usual = ready(recipe, strategy).solve()->friction(0).value;
      strategy.insert(strategy.end(), {"wall.vev=300", "wall.width=2.5"});
      testing::ReadyPoint hot = ready(recipe, strategy);
      hot.problem.flow = [](double /*z*/) { return Flow{{2, 0}, {0.5, 0}}; };
      CHECK(hot.solve()->friction(0).value == near(16 * usual, 1e-8));
    }
  }
}

TEST_CASE("a trial step skips the error estimate and keeps the answer") {
  for (const Overrides& strategy : {Overrides{}, old(2)}) {
    testing::ReadyPoint point = ready(top_quark, strategy);
    point.problem.warm_start = point.solve();
    point.problem.trial = true;
    const Estimate careful = point.problem.warm_start->friction(0);
    const Estimate quick = point.solve()->friction(0);
    CHECK(quick.error == 0);
    CHECK(std::abs(quick.value - careful.value) <= careful.error);
  }
}
