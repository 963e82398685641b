#include <algorithm>
#include <cmath>

#include "relax.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::bounce;

constexpr double coarse = 0.3;  // the first mesh's spacing

/// A wall on the straight line, which reaches a share `height` of the way in. `swerve` bends it, or
/// a symmetry could hold it on a ridge.
Profile straight(const Barrier& barrier, double height, double radius, double swerve) {
  Numbers way = barrier.inside;
  std::ranges::transform(way, barrier.outside, way.begin(), std::minus());
  const double aside = way.size() > 1 ? swerve * std::sqrt(dot(way, way)) : 0;
  return {Mesh({std::max(radius, 1.8), 2}, coarse, barrier.dimensions), way.size(),
          [&](double r, std::span<double> fields) {
            const double x = 1 / (1 + std::exp(r - radius) *
                                          std::pow(std::expm1(-r) / (1 + std::exp(-radius)), 2));
            for (std::size_t i = 0; i < way.size(); ++i) {
              fields[i] = height * x *
                          (way[i] + aside * (1 - x) * std::sin(1 + 0.9 * static_cast<double>(i)));
            }
          }};
}

/// The straight wall of least action. Under strong supercooling it ends far short of the inside.
Profile first_guess(const Barrier& barrier) {
  const auto along = [&](double share) {
    Numbers point = barrier.outside;
    std::ranges::transform(point, barrier.inside, point.begin(),
                           [=](double a, double b) { return std::lerp(a, b, share); });
    return barrier.potential(point);
  };
  double escape = 1;
  while (escape > 1e-18 && along(escape) < 0) {
    escape /= 1.5;
  }
  double least = HUGE_VAL;
  std::pair<double, double> best;
  for (const double height : {1.0, 2 * escape, 4 * escape, 8 * escape, 16 * escape}) {
    double last = HUGE_VAL;
    for (double radius = 1; height <= 1 && radius < (height < 1 ? 5 : 1e10); radius *= 2) {
      const double action = action_of(barrier, straight(barrier, height, radius, 0)).value;
      if (action > last) {
        break;
      }
      last = action;
      if (action < least) {
        least = action;
        best = {height, radius};
      }
    }
  }
  if (!std::isfinite(least)) {
    throw Failure("no_bounce", "V is not measurably lower inside the bubble");
  }
  Profile bent = straight(barrier, best.first, best.second, 0.01);
  return std::isfinite(action_of(barrier, bent).value)
             ? bent
             : straight(barrier, best.first, best.second, 0);
}

/// Relaxes the profile on meshes that follow its wall.
Relaxed settle(const Barrier& barrier, Profile& profile, double& spacing, double damping) {
  Relaxed state;
  for (int round = 0; round < 60; ++round) {
    const WallPlace wall = profile.wall();
    Profile moved(Mesh(wall, spacing, barrier.dimensions), profile.n,
                  [&](double r, std::span<double> fields) { profile.read(r, fields); });
    const double before = state.action.value;
    state = relax(barrier, moved, damping);
    if (!std::isfinite(state.action.value)) {  // the new mesh is too coarse to keep U < 0
      if (spacing < coarse / 30) {
        break;
      }
      spacing /= 2;
      continue;
    }
    profile = std::move(moved);
    const bool fits = std::abs(std::log(profile.wall().width / wall.width)) < 0.2;
    // Nodes on a kink of V keep the steps from ever vanishing.
    const bool stalled = std::abs(state.action.value / before - 1) < 1e-5 && state.slack < 1e-5;
    if (fits && (state.settled || stalled)) {
      if (state.slack > 1e-4 + state.noise / state.action.value) {
        break;
      }
      return state;
    }
  }
  throw state.obstacle.value_or(
      Failure("no_bounce", "the search for the critical bubble does not settle"));
}

class NewtonBounce final : public Bounce {
  bool is_default() const override { return true; }

  CriticalBubble solve(const Barrier& barrier) const override {
    Profile profile = first_guess(barrier);
    double spacing = coarse;
    Relaxed state = settle(barrier, profile, spacing, 0.1);
    double change = 0;
    do {
      const double before = state.action.value;
      spacing /= 2;
      state = settle(barrier, profile, spacing, 1e-5);
      // On a kink of V two meshes may agree by chance, but the error falls no faster than this.
      change = std::max(std::abs(state.action.value - before), change / 8);
    } while (change > 2e-5 * state.action.value + state.noise && spacing > coarse / 30);
    CriticalBubble bubble{
        {state.action.value, change + state.slack * state.action.value + state.noise}};
    const double stretch = std::sqrt(state.action.stretch2);
    for (std::size_t k = 0; k < profile.mesh.r.size(); ++k) {
      Numbers fields = barrier.outside;
      std::ranges::transform(fields, profile.node(k), fields.begin(), std::plus());
      bubble.points.push_back({stretch * profile.mesh.r[k],
                               std::pow(stretch, barrier.dimensions) * profile.mesh.volume[k],
                               fields});
    }
    return bubble;
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    NewtonBounce, .name = "newton",
    .summary = "The critical bubble of any number of fields, by Newton's method on finite elements",
    .formula = "S₃ = least of (2/3) K^(3/2) / √(−3U), with K = ∫ φ′²/2 and U = ∫ V < 0",
    .references = {{"Coleman:1977th", "Coleman, Sidney and Glaser, V. and Martin, André",
                    "Action minima among solutions to a class of Euclidean scalar field equations",
                    1978}})
