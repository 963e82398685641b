#include "reach.hpp"

#include <algorithm>
#include <limits>

#include "gain.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::full {
namespace {

struct Lengths {
  double against_flow;  // over which δf decays
  double with_flow;
};

Lengths decay_lengths(const Problem& problem, std::span<const std::size_t> species, double z) {
  constexpr BasisSize lowest{3, 2};
  const auto rates = problem.collisions->along(problem, {&z, 1}, Levels{}.resolution()).front();
  const Flow flow = problem.flow(z);
  const std::vector<double> masses = collision_masses(problem, species, z);
  double loss_rate = std::numeric_limits<double>::infinity();  // ν at a thermal momentum
  for (std::size_t s = 0; s < species.size(); ++s) {
    const std::span<const double> table = rates->loss[species[s]];
    const double sigma = LossCurve({table, table, table, table})(uniform(3))[0];
    loss_rate = std::min(loss_rate, flow.temperature.value * sigma / std::hypot(3, masses[s]));
  }
  const Relaxation gamma = relaxation(problem, species, masses, *rates, lowest, {});
  const auto slowest = [&](std::size_t l) {
    // Below this, an eigenvalue is round-off on a conserved mode.
    return loss_rate * std::max(internal::symmetric_spectrum(gamma[l]).values.front(), 1e-13);
  };
  const double v = flow.velocity.value;
  const double free_path = 1 / slowest(1);
  const double diffusion = free_path / 3;
  const double lifetime = 1 / slowest(0);
  const double against_flow = free_path + std::min(diffusion / v, std::sqrt(diffusion * lifetime));
  // What is carried further never diffuses back, so the friction does not need all of it.
  const double carried = std::min(v * lifetime, 100 * against_flow);
  return {against_flow, internal::lorentz_factor(v) * (against_flow + carried)};
}

/// Enough to reach the particles that the wall turns back. In the plasma's frame they gain an
/// energy of up to 2γv √Δm², and polynomials under w alone diverge on them.
int heat_needed(const Problem& problem, std::span<const std::size_t> species) {
  double boost = 0;
  for (const double z : {problem.grid.front(), problem.grid.back()}) {
    const auto [temperature, v] = problem.flow(z);
    boost = std::max(boost, 2 * internal::lorentz_factor(v.value) * v.value / temperature.value);
  }
  double step = 0;
  for (const std::size_t s : species) {
    std::vector<double> mass2;
    mass2.reserve(problem.grid.size());
    for (const double z : problem.grid) {
      mass2.push_back(problem.species[s].mass2(z).value);
    }
    const auto [lightest, heaviest] = std::ranges::minmax(mass2);
    step = std::max(step, std::sqrt(heaviest - lightest));
  }
  // A light wall turns so few back that they are 1% of the friction, and a hot operator is dear.
  if (problem.rough && step < 1.5) {
    return 0;
  }
  const double gain = boost * step;
  // Up to here the plasma's own tail still covers them.
  constexpr double thermal_tail = 7;
  int heat = gain > thermal_tail ? 1 : 0;
  while (heat > 0 && heat < RadialShape::max_heat &&
         HeatedBasis::of(Statistics::fermion, {heat}).tail_energy < (gain + 9) / 2.3) {
    ++heat;
  }
  return heat;
}

/// The least m/T with which any of the bosons collides. Infinite without bosons.
double lightest_boson(const Problem& problem, std::span<const std::size_t> species) {
  double lightest = std::numeric_limits<double>::infinity();
  for (const std::size_t s : species) {
    for (const double z : problem.grid) {
      if (problem.species[s].statistics == Statistics::boson) {
        lightest = std::min(lightest, collision_masses(problem, {&s, 1}, z).front());
      }
    }
  }
  return lightest;
}

}  // namespace

Reach diffusion_reach(const Problem& problem, std::span<const std::size_t> species) {
  // However faint the collisions, they send some of what the wall reflects back to it, so the mesh
  // must reach as far as they need. Where there are none at all, any distance will do.
  const auto reach = [&](double decay_length) {
    return std::isfinite(1e3 * decay_length) ? 12 * decay_length : 1e15 * problem.width;
  };
  return {reach(decay_lengths(problem, species, problem.grid.front()).against_flow),
          reach(decay_lengths(problem, species, problem.grid.back()).with_flow)};
}

RadialShape radial_shape(const Problem& problem, std::span<const std::size_t> species) {
  const Collisions& collisions = *problem.collisions;
  const std::optional<RadialShape> contact = collisions.contact_shape(species);
  if (!contact) {
    return {};
  }
  // A boson that collides with a mass has a threshold of its own, and nothing sharp below it.
  const double lightest = lightest_boson(problem, species);
  RadialShape shape = lightest < 0.1 ? *contact : RadialShape{};
  if ((lightest == 0 && collisions.kinematics() != Kinematics::massive) ||
      std::ranges::any_of(species, [&](std::size_t s) { return collisions.vanishes_at_rest(s); })) {
    shape.softness = std::max(shape.softness, Softness::logarithmic);
  }
  shape.heat = heat_needed(problem, species);
  return shape;
}

double zoom_needed(const Problem& problem) {
  // Halfway, in rapidity, to the wall's frame.
  const double v = problem.flow(problem.grid.front()).velocity.value;
  return std::min(std::pow((1 + v) / (1 - v), 0.25), 3.5);
}

bool forward_peaked(const Problem& problem, std::span<const std::size_t> species) {
  auto resolution = Levels{}.resolution();
  ++resolution.angular;
  const double z = problem.grid.front();
  const auto rates = problem.collisions->along(problem, {&z, 1}, resolution).front();
  const internal::Matrix decay = relaxation(problem, species, collision_masses(problem, species, z),
                                            *rates, {1, resolution.angular}, {})
                                     .back();
  for (std::size_t s = 0; s < species.size(); ++s) {
    if (decay(s, s) < 0.75) {
      return true;
    }
  }
  return false;
}

}  // namespace wallflow::full
