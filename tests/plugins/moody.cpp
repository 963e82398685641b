// A strategy that costs nothing, with a friction of v × m²(∞), and that misbehaves on request.
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "wallflow/strategy.hpp"

namespace {

using namespace wallflow;

/// Its condensate is constant, so that F(z) = value × (m²)′.
struct Flat final : Solution {
  Problem problem;
  double value = 0;
  double size = 0;  ///< δf/f

  Estimate friction(std::size_t s) const override {
    return {value * problem.species[s].mass2(problem.grid.back()).value, 1e-9};
  }
  Moments moments(std::size_t s, double /*z*/) const override {
    return {.condensate = value / problem.species[s].states};
  }
  double delta_f(std::size_t s, double z, double p_perp, double p_z) const override {
    const double v = problem.flow(z).velocity.value;
    const double energy =
        std::sqrt(p_perp * p_perp + p_z * p_z + problem.species[s].mass2(z).value);
    return size / (std::exp((energy - v * p_z) / std::sqrt(1 - v * v)) + 1);
  }
};

class Moody final : public Strategy {
  Parameter<std::string> mood{this, "mood", "what goes wrong", {.fallback = "fine"}};
  Parameter<double> above{this, "above", "the velocity from which it does", {.fallback = 0}};
  Parameter<double> size{this, "size", "δf/f", {.fallback = 0.01}};
  Parameter<double> sleep{this, "sleep", "seconds that a point takes", {.fallback = 0}};

  void prepare(const Context& /*context*/) override {
    if (*mood == "unprepared") {
      throw std::runtime_error("not today");
    }
  }

  std::shared_ptr<const Solution> solve(const Problem& problem) const override {
    const double v = problem.flow(0).velocity.value;
    const std::string now = v > above ? *mood : "fine";
    if (const char* log = std::getenv("MOODY_LOG")) {
      std::ofstream(log, std::ios::app) << std::to_string(v) + "\n";
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(now == "hang" ? 1000 : *sleep));
    if (now == "throw") {
      throw std::runtime_error("a tantrum");
    }
    if (now == "throw_int") {
      throw 7;
    }
    if (now == "diverge") {
      throw ConvergenceFailure("diverged", "it grows", {.iterations = 3, .history = {1, 2, 4}});
    }
    if (now == "crash") {
      std::raise(SIGSEGV);
    }
    if (now == "exit") {
      std::_Exit(0);
    }
    if (now == "chatter") {
      std::puts("a line on standard output");
      std::fflush(stdout);
    }
    auto solution = std::make_shared<Flat>();
    solution->problem = problem;
    solution->value = now == "nan" ? std::nan("") : v;
    solution->size = size;
    return now == "null" ? nullptr : solution;
  }
};

}  // namespace

WALLFLOW_PLUGIN(Moody, .name = "moody", .summary = "Misbehaves on request")
