#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "physics/wall/search.hpp"
#include "pipeline/stage.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::framework;
using namespace wallflow::physics;
using doctest::Approx;

Findings zeros_of(const std::function<double(double)>& pressure) {
  std::vector<std::vector<double>> branches = {{0.02}, {}};
  for (int step = 1; step < 20; ++step) {
    branches[step <= 13 ? 0 : 1].push_back(0.05 * step);
  }
  return find_zeros(
      [&](double v, Effort /*effort*/) {
        return Reading{pressure(v), 1e-8};
      },
      branches);
}

std::string failure_of(const Findings& findings) {
  return findings.failure ? findings.failure->status() : "none";
}

TEST_CASE("a narrow peak between the speeds that are tried is found, wherever it is") {
  std::mt19937 random(5);
  for (int i = 0; i < 200; ++i) {
    const double centre = std::uniform_real_distribution(0.1, 0.58)(random);
    CAPTURE(centre);
    const Findings findings = zeros_of([&](double v) { return 1e-4 - std::pow(v - centre, 2); });
    REQUIRE(findings.zeros.size() == 2);
    CHECK(std::abs(findings.zeros[0].v_w - (centre - 0.01)) <= 1.5 * findings.zeros[0].error);
    CHECK(findings.zeros[0].stable);
    CHECK(!findings.zeros[1].stable);
  }
}

TEST_CASE("above the answer, a dip that stays within its error is no pair of walls") {
  const auto with_dip = [](double depth) {
    return zeros_of([=](double v) { return (v - 0.33) * (std::pow(v - 0.8, 2) - depth); });
  };
  const Findings grazed = with_dip(1e-9);
  CHECK(grazed.zeros.size() == 1);
  REQUIRE(grazed.warnings.size() == 1);
  CHECK(grazed.warnings[0].find("zero within its error") != std::string::npos);
  CHECK(with_dip(1e-3).zeros.size() == 3);
}

TEST_CASE("a very slow wall is found") {
  const Findings findings = zeros_of([](double v) { return 1e4 * v - 1; });
  REQUIRE(findings.zeros.size() == 1);
  CHECK(findings.zeros[0].v_w * 1e4 == Approx(1).epsilon(1e-5));
}

TEST_CASE("a change of sign between the branches is no zero") {
  CHECK(failure_of(zeros_of([](double v) { return v < 0.67 ? -1.0 : 1.0; })) == "pressure_jump");
}

TEST_CASE("a zero just short of a phase's end is found, and one beyond it is not") {
  const auto up_to = [](double zero) {
    return zeros_of(
        [=](double v) { return v < 0.43 ? v - zero : throw Failure("phase_ends", ""); });
  };
  CHECK(up_to(0.425).zeros.at(0).v_w == Approx(0.425));
  CHECK(failure_of(up_to(0.435)) == "phase_ends");
}

/// With no collisions and a constant mass, a particle keeps the distribution of the side that it
/// came from. Returns the moments of that less the local one.
Moments streamed(const Problem& problem, double z, double mass2) {
  const auto f = [&](double at, double energy, double p_z) {
    const Flow flow = problem.flow(at);
    const double v = flow.velocity.value;
    return 1 /
           (std::exp(internal::lorentz_factor(v) * (energy - v * p_z) / flow.temperature.value) +
            1);
  };
  Moments sum;
  for (const auto& [p, dp] : internal::gauss_asinh(60, 1, 60)) {
    const double energy = std::sqrt(p * p + mass2);
    for (const double side : {-1, 1}) {
      for (const auto& [c, dc] : internal::gauss(20, 0, 1)) {
        const double p_z = side * p * c;
        const double part = (f(-side * 1e4, energy, p_z) - f(z, energy, p_z)) * p * p * dp * dc /
                            std::pow(2 * std::numbers::pi, 2);
        sum.condensate += part / (2 * energy);
        sum.energy_flux += part * p_z;
        sum.momentum_flux += part * p_z * p_z / energy;
      }
    }
  }
  return sum;
}

TEST_CASE("a step in T alone, or in v alone, gives the δf of free streaming") {
  Recipe recipe = read_recipe(WALLFLOW_SOURCE_DIR "/configs/tabulated_wall.toml");
  for (const char* process : {"tt_gg", "tg_tg", "tq_tq"}) {
    recipe.set(std::string("process.") + process + ".enabled=false");
  }
  const Plan plan = make_plan(recipe);
  Problem problem = plan.cases.front().problem;
  constexpr double mass2 = 0.8;
  problem.species.front().mass2 = [](double /*z*/) { return Sloped{mass2, 0}; };
  for (const bool in_temperature : {true, false}) {
    CAPTURE(in_temperature);
    problem.flow = [=](double z) {
      const double t = std::tanh(z / 3);
      const Sloped step = {1 + 0.005 * (1 + t), 0.005 * (1 - t * t) / 3};
      return in_temperature ? Flow{step, {0.4, 0}}
                            : Flow{{1, 0}, {0.4 * step.value, 0.4 * step.slope}};
    };
    const auto solution = plan.cases.front().strategies.front().plugin->solve(problem);
    const Moments size = streamed(problem, 30, mass2);
    for (const double z : {-20.0, -1.0, 2.0, 20.0}) {
      CAPTURE(z);
      const Moments found = solution->moments(0, z);
      const Moments expected = streamed(problem, z, mass2);
      for (const auto part :
           {&Moments::condensate, &Moments::energy_flux, &Moments::momentum_flux}) {
        CHECK(std::abs(found.*part - expected.*part) < 3e-3 * std::abs(size.*part));
      }
    }
  }
}

}  // namespace
