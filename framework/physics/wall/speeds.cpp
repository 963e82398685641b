#include "physics/wall/speeds.hpp"

#include <algorithm>
#include <cmath>

#include "physics/numerics/gsl.hpp"
#include "physics/wall/equations.hpp"
#include "physics/wall/search.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/thermal.hpp"

namespace wallflow::physics {
namespace {

constexpr double fastest = 0.99;
constexpr double spacing = 0.05;

/// Just above v_J the plasma leaves the wall more slowly than sound travels at fixed fields, so
/// T(z) cannot stay on the supersonic root.
double slowest_detonation(Hydrodynamics& hydrodynamics) {
  const auto margin = [&](double v) {
    const Junction junction = hydrodynamics.estimate(v);
    if (!hydrodynamics.inside().exists(junction.t_minus)) {
      return 1.0;
    }
    return junction.v_minus * junction.v_minus -
           frozen_sound2(hydrodynamics.potential(),
                         hydrodynamics.inside().minimum(junction.t_minus));
  };
  const double first = hydrodynamics.jouguet().v_w + 1e-5;
  try {
    return margin(first) >= 0 ? first : find_root(margin, first, fastest, 1e-6) + 1e-5;
  } catch (const Failure&) {
    return first;  // the search then finds out what is wrong with these speeds
  }
}

}  // namespace

std::vector<std::vector<double>> speeds_to_try(Hydrodynamics& hydrodynamics) {
  const double v_j = hydrodynamics.jouguet().v_w;
  const auto filled = [](std::vector<double> speeds, double from, double to) {
    for (int step = 1; step * spacing < to - spacing / 5; ++step) {
      if (step * spacing > from + spacing / 5) {
        speeds.push_back(step * spacing);
      }
    }
    std::ranges::sort(speeds);
    return speeds;
  };
  // The pressure climbs ever more steeply from the sound speed to v_J.
  const double top = std::min(v_j - 1e-5, fastest);
  const double gap =
      std::clamp(top - std::sqrt(hydrodynamics.phases().inside.sound2()), 2e-3, spacing);
  std::vector<std::vector<double>> branches = {
      filled({0.02, top - gap / 2, top - gap / 8, top}, 0.02, top - gap / 2)};
  if (v_j + 1e-4 < fastest) {
    const double first = slowest_detonation(hydrodynamics);
    const double second = first + std::min(spacing / 4, (fastest - first) / 2);
    branches.push_back(filled({first, second, fastest}, second, fastest));
  }
  return branches;
}

/// With no friction the wall makes no entropy, and T γ is the same on its two sides.
double equilibrium_speed(Hydrodynamics& hydrodynamics,
                         const std::vector<std::vector<double>>& branches) {
  const Findings findings = find_zeros(
      [&](double v_w, Effort /*effort*/) {
        const Junction j = hydrodynamics.match(v_w);
        return Reading{j.t_minus * internal::lorentz_factor(j.v_minus) -
                           j.t_plus * internal::lorentz_factor(j.v_plus),
                       1e-10};
      },
      branches);
  return findings.failure ? std::nan("") : findings.zeros.empty() ? 1 : findings.zeros.front().v_w;
}

// The particles then keep their outside distribution, so V's thermal part gives way to its tangent
// in m².
double limiting_friction(Statistics statistics, double mass2_outside, double mass2_inside,
                         double t) {
  const auto thermal = [&](double m2) { return thermal_potential(statistics, m2, t); };
  const double from = std::max(mass2_outside, 0.0);
  const double to = std::max(mass2_inside, 0.0);
  const double h = 1e-6 * t * t;  // backwards, since a boson's m³ starts at zero
  const double tangent = (thermal(from) - thermal(from - h)) / h;
  return tangent * (to - from) - (thermal(to) - thermal(from));
}

}  // namespace wallflow::physics
