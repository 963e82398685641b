#include "paper_iteration.hpp"

#include <cmath>
#include <numeric>

namespace wallflow::full {
namespace {

constexpr int most_steps = 300;

struct Iteration {
  GroupSolution& group;
  System system;
  Buffer<Nodal> u;
};

double total_error(const GroupSolution& group) {
  return std::reduce(group.errors.begin(), group.errors.end());
}

}  // namespace

Diagnostics iterate_as_in_paper(std::span<const std::unique_ptr<Ladder>> ladders, double target,
                                std::vector<GroupSolution>& groups) {
  std::vector<std::vector<SpeciesSolution>> limits;
  std::vector<Iteration> iterations;
  double slack = target;
  double gross = 0;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    slack -= total_error(groups[g]);
    gross += ladders[g]->scale();
    if (std::optional<System> system = ladders[g]->system()) {
      system->damp_by_annihilation_alone();
      Buffer<Nodal> zero = system->adopt({}, 1);
      iterations.push_back({groups[g], std::move(*system), std::move(zero)});
      limits.push_back(groups[g].solutions);
    }
  }

  Diagnostics diagnostics{.history_step = "iteration"};
  while (diagnostics.iterations++ < most_steps) {
    // The limit is known from GMRES, so the distance from it is measured, not guessed from the
    // steps: these can be tiny long before a slow iteration is done.
    std::vector<double> distances;
    for (std::size_t i = 0; i < iterations.size(); ++i) {
      auto& [group, system, u] = iterations[i];
      group.solutions = species_solutions(system, u);
      u = system.gain_moments();
      for (std::size_t s = 0; s < limits[i].size(); ++s) {
        distances.push_back(std::hypot(group.solutions[s].friction() - limits[i][s].friction(),
                                       group.solutions[s].tilt() - limits[i][s].tilt()));
      }
    }
    diagnostics.history.push_back(std::transform_reduce(
        groups.begin(), groups.end(), 0.0, std::plus{}, std::mem_fn(&GroupSolution::friction)));
    const double distance = std::reduce(distances.begin(), distances.end());
    if (distance <= slack) {
      auto next = distances.begin();
      for (Iteration& iteration : iterations) {
        for (double& error : iteration.group.errors) {
          error += *next++;
        }
      }
      return diagnostics;
    }
    if (!(distance < 1e4 * gross)) {
      throw ConvergenceFailure("diverged",
                               "the paper's iteration diverges: the loss that it leaves in the "
                               "source outweighs the one that it keeps. Use iteration = \"gmres\"",
                               diagnostics);
    }
  }
  diagnostics.iterations = most_steps;
  throw ConvergenceFailure("not_converged",
                           "the paper's iteration did not converge in " +
                               std::to_string(most_steps) + " steps. Use iteration = \"gmres\"",
                           diagnostics);
}

}  // namespace wallflow::full
