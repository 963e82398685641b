#include "stages/friction/measure.hpp"

#include <algorithm>
#include <cmath>

#include "setup/problem.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::framework {
namespace {

using Grid = std::vector<double>;

/// Σ |(m²)′|, to which F(z) is proportional.
double force(const Problem& problem, double z) {
  double sum = 0;
  for (const Particle& particle : problem.species) {
    sum += std::abs(particle.mass2(z).slope);
  }
  return sum;
}

/// The trapezoid rule on ∫ (m²)′² dz, which is about as hard as ∫ F dz.
double trial_integral(const Problem& problem, const Grid& z) {
  double sum = 0;
  for (std::size_t n = 0; n < z.size(); ++n) {
    const double span = z[std::min(n + 1, z.size() - 1)] - z[n > 0 ? n - 1 : 0];
    sum += std::pow(force(problem, z[n]), 2) * span / 2;
  }
  return sum;
}

Grid without_tails(const Problem& problem) {
  Grid forces;
  for (const double z : problem.grid) {
    forces.push_back(force(problem, z));
  }
  const double faint = 1e-7 * *std::max_element(forces.begin(), forces.end());
  std::size_t first = 0;
  std::size_t last = forces.size() - 1;
  while (first + 1 < last && forces[first + 1] < faint) {
    ++first;
  }
  while (first + 1 < last && forces[last - 1] < faint) {
    --last;
  }
  Grid z;
  for (std::size_t n = first; n <= last; ++n) {
    z.push_back(problem.grid[n]);
  }
  return z;
}

/// Every other point, with both ends and z = 0 among them.
Grid halved(const Grid& z) {
  const std::size_t centre = std::lower_bound(z.begin(), z.end(), 0.0) - z.begin();
  Grid coarser;
  for (std::size_t n = 0; n < z.size(); ++n) {
    if (n % 2 == centre % 2 || n == 0 || n + 1 == z.size()) {
      coarser.push_back(z[n]);
    }
  }
  return coarser;
}

void require_finite(double value, const std::string& what) {
  if (!std::isfinite(value)) {
    throw Failure("not_finite", "it gave " + what + " that is not finite");
  }
}

/// The largest ∫ |δf|/E ÷ ∫ f/E over species and a few z, to some ten per cent.
double measure_perturbation(const Problem& problem, const Solution& solution) {
  static const internal::Rule momenta = internal::gauss_asinh(7, 1, 10);
  static const internal::Rule cosines = internal::gauss(6, -1, 1);
  double centre = 0;
  double steepest = 0;
  for (std::size_t n = 0; n < problem.grid.size(); n += 1 + problem.grid.size() / 50) {
    if (const double here = force(problem, problem.grid[n]); here > steepest) {
      steepest = here;
      centre = problem.grid[n];
    }
  }

  double largest = 0;
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    const Particle& particle = problem.species[s];
    for (const double widths : {-1.0, 0.0, 1.0, 2.5}) {
      const double z = centre + widths * problem.width;
      const double mass2 = particle.mass2(z).value;
      const Flow flow = problem.flow(z);
      const double v = flow.velocity.value;
      double perturbed = 0;
      double equilibrium = 0;
      // d³p/E is invariant, so the nodes lie in the plasma's frame, where f is round.
      for (const auto& [p, weight] : momenta) {
        const double energy = std::sqrt(p * p + mass2);
        const double f = internal::occupation(particle.statistics, energy / flow.temperature.value);
        for (const auto& [c, angle_weight] : cosines) {
          const double p_z = internal::lorentz_factor(v) * (p * c + v * energy);
          const double measure = weight * angle_weight * p * p / energy;
          perturbed += measure * std::abs(solution.delta_f(s, z, p * std::sqrt(1 - c * c), p_z));
          equilibrium += measure * f;
        }
      }
      largest = std::max(largest, perturbed / equilibrium);
    }
  }
  return largest;
}

}  // namespace

std::vector<double> profile_grid(const Problem& problem) {
  constexpr std::size_t fewest = 90;
  constexpr std::size_t most = 2000;
  Grid z = without_tails(problem);
  do {
    z = internal::with_midpoints(z);
  } while (z.size() < most / 2);
  const double exact = trial_integral(problem, z);
  for (Grid coarser = halved(z); coarser.size() >= fewest; coarser = halved(z)) {
    if (z.size() <= most && std::abs(trial_integral(problem, coarser) - exact) > 1e-4 * exact) {
      break;
    }
    z = coarser;
  }
  return z;
}

Row unsolved_point(const Case& one, std::size_t positions) {
  Row point = col::point.row();
  for (const PreparedSpecies& species : one.species) {
    if (species.info.perturbed) {
      Row& share = col::point.species(point).emplace_back(col::species.row());
      col::species.label(share) = species.label;
      col::species.density(share).assign(positions, not_a_number);
    }
  }
  record_diagnostics({}, point);
  return point;
}

void record_diagnostics(const Diagnostics& diagnostics, Row& point) {
  col::point.perturbation(point) = diagnostics.perturbation;
  col::point.iterations(point) = diagnostics.iterations;
  col::point.history(point) = diagnostics.history;
  col::point.history_step(point) = diagnostics.history_step;
  for (const std::string& warning : diagnostics.warnings) {
    col::point.warnings(point).push_back({{warning}});
  }
}

void read_solution(const Case& one, const Problem& problem, const Solution& solution,
                   const std::vector<double>& z, Row& point) {
  std::vector<Estimate> frictions;
  col::point.friction(point) = col::point.error(point) = 0;
  for (std::size_t s = 0; s < problem.species.size(); ++s) {
    Estimate& friction = frictions.emplace_back(solution.friction(s));
    require_finite(friction.value + friction.error, "a friction or an error");
    friction.error = std::abs(friction.error);
    col::point.friction(point) += friction.value;
    col::point.error(point) += friction.error;
  }
  const std::vector<std::size_t> places = output_order(one);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Particle& particle = problem.species[places[i]];
    Row& share = col::point.species(point)[i];
    col::species.friction(share) = frictions[places[i]].value;
    col::species.error(share) = frictions[places[i]].error;
    for (std::size_t n = 0; n < z.size(); ++n) {
      const double force = particle.states * particle.mass2(z[n]).slope;
      double& density = col::species.density(share)[n];
      density = force == 0 ? 0 : force * solution.moments(places[i], z[n]).condensate;
      require_finite(density, "an F(z)");
    }
  }

  record_diagnostics(solution.diagnostics(), point);
  if (std::isnan(col::point.perturbation(point))) {
    col::point.perturbation(point) = measure_perturbation(problem, solution);
  }
}

}  // namespace wallflow::framework
