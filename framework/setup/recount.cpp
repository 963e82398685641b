#include "setup/recount.hpp"

#include <algorithm>
#include <map>

namespace wallflow::framework {
namespace {

/// δf and its moments are those of one state, so only the friction changes.
class RecountedSolution final : public Solution {
 public:
  RecountedSolution(std::shared_ptr<const Solution> solution, std::vector<double> ratios)
      : inner(std::move(solution)), ratios_(std::move(ratios)) {}

  [[nodiscard]] Estimate friction(std::size_t species) const override {
    const Estimate counted = inner->friction(species);
    return {counted.value * ratios_[species], counted.error * ratios_[species]};
  }
  [[nodiscard]] Moments moments(std::size_t species, double z) const override {
    return inner->moments(species, z);
  }
  [[nodiscard]] double delta_f(std::size_t species, double z, double p_perp,
                               double p_z) const override {
    return inner->delta_f(species, z, p_perp, p_z);
  }
  /// The history is of the total, so it is scaled to end at the true one.
  [[nodiscard]] Diagnostics diagnostics() const override {
    Diagnostics diagnostics = inner->diagnostics();
    double counted = 0;
    double total = 0;
    for (std::size_t s = 0; s < ratios_.size(); ++s) {
      counted += inner->friction(s).value;
      total += friction(s).value;
    }
    for (double& step : diagnostics.history) {
      step *= counted != 0 ? total / counted : 1;
    }
    return diagnostics;
  }

  std::shared_ptr<const Solution> inner;

 private:
  std::vector<double> ratios_;
};

class RecountedStrategy final : public Strategy {
 public:
  RecountedStrategy(std::shared_ptr<const Strategy> strategy, std::map<std::string, double> counts)
      : inner_(std::move(strategy)), counts_(std::move(counts)) {
    for (internal::Declaration* key : internal::declarations(*inner_)) {
      internal::declare(this, key);  // so that its tolerance is found
    }
  }

  [[nodiscard]] std::shared_ptr<const Solution> solve(const Problem& problem) const override {
    Problem counted = problem;
    std::vector<double> ratios;
    for (Particle& particle : counted.species) {
      ratios.push_back(particle.states / counts_.at(particle.label));
      particle.states = counts_.at(particle.label);
      counted.absolute_tolerance =
          std::min(counted.absolute_tolerance, problem.absolute_tolerance / ratios.back());
    }
    for (Particle& particle : counted.bath) {
      particle.states = counts_.at(particle.label);
    }
    const auto* earlier = dynamic_cast<const RecountedSolution*>(problem.warm_start.get());
    counted.warm_start = earlier != nullptr ? earlier->inner : nullptr;
    std::shared_ptr<const Solution> solution = inner_->solve(counted);
    return solution ? std::make_shared<RecountedSolution>(solution, std::move(ratios)) : solution;
  }
  void anticipate(const Problem& problem) const override { inner_->anticipate(problem); }

 private:
  std::shared_ptr<const Strategy> inner_;
  std::map<std::string, double> counts_;
};

}  // namespace

std::shared_ptr<const Strategy> recounted(std::shared_ptr<const Strategy> strategy,
                                          const std::vector<PreparedSpecies>& species) {
  std::map<std::string, double> counts;
  bool differ = false;
  for (const PreparedSpecies& one : species) {
    counts[one.label] = one.in_collisions().states;
    differ = differ || counts[one.label] != one.info.states;
  }
  return differ ? std::make_shared<RecountedStrategy>(std::move(strategy), std::move(counts))
                : strategy;
}

}  // namespace wallflow::framework
