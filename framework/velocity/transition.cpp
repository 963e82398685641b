#include "velocity/transition.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "physics/numerics/gsl.hpp"
#include "physics/wall/equations.hpp"
#include "physics/wall/search.hpp"
#include "setup/problem.hpp"
#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/thermal.hpp"

namespace wallflow::framework::velocity {
namespace {

constexpr double fastest = 0.99;
constexpr double spacing = 0.05;

PhasePair phases_of(const Case& one) {
  const PreparedPlugin<Model>& model = one.model;
  const auto function = [model](std::span<const double> fields, double t) {
    return guarded(model.who, [&] { return model.plugin->potential(fields, t); });
  };
  const Domain domain = guarded(model.who, [&] { return model.plugin->domain(); });
  auto [outside, inside] =
      guarded(model.who, [&] { return model.plugin->phases(one.temperature); });
  for (Fields* guess : {&outside, &inside}) {
    if (guess->size() != one.fields.size() ||
        !std::ranges::all_of(*guess, [](double x) { return std::isfinite(x); })) {
      throw Failure("plugin_error", model.who + " must guess a finite value for each field");
    }
    std::ranges::for_each(*guess, [&](double& x) { x /= one.temperature; });
  }
  return find_phases({function, domain, one.fields, one.temperature}, outside, inside, 1);
}

/// So that a bad mass is refused as input, before any solve.
void check_masses(const Case& one, const EffectivePotential& potential, const Fields& from,
                  const Fields& to) {
  for (const PreparedSpecies& species : one.species) {
    for (int step = 0; step <= 100; ++step) {
      const Fields fields = between(from, to, step / 100.0);
      const double mass2 = mass2_at(species, fields, 1, one.temperature);
      if (!(mass2 > -1e-12 && std::isfinite(mass2))) {
        throw RecipeError(species.where, "m² of '" + printable(species.label) + "' is " +
                                             (mass2 < 0 ? "negative" : "not finite") +
                                             " on the wall, where " + potential.describe(fields));
      }
    }
  }
}

/// Bödeker and Moore's pressure at v → 1. The particles then keep their outside distribution, so
/// V's thermal part gives way to its tangent in m².
double limiting_friction(const Case& one, const Fields& outside, const Fields& inside) {
  double sum = 0;
  for (const PreparedSpecies* species : solving_order(one)) {
    const auto thermal = [&](double m2) {
      return thermal_potential(species->info.statistics, m2, 1);
    };
    const double from = std::max(mass2_at(*species, outside, 1, one.temperature), 0.0);
    const double to = std::max(mass2_at(*species, inside, 1, one.temperature), 0.0);
    constexpr double h = 1e-6;  // backwards, since a boson's m³ starts at zero
    const double tangent = (thermal(from) - thermal(from - h)) / h;
    sum += species->info.states * (tangent * (to - from) - (thermal(to) - thermal(from)));
  }
  return sum;
}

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
  const double gap = std::clamp(top - std::sqrt(hydrodynamics.inside()(1).sound2), 2e-3, spacing);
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
  return findings.failure ? not_a_number : findings.zeros.empty() ? 1 : findings.zeros.front().v_w;
}

}  // namespace

Transition::Transition(const Case& one) : hydrodynamics(phases_of(one)) {
  const auto& [potential, outside, inside] = hydrodynamics.phases();
  check_masses(one, *potential, outside.fields, inside.fields);
  for (std::size_t i = 0; i < one.fields.size(); ++i) {
    common.fields.push_back(
        {one.fields[i], outside.fields[i] * one.temperature, inside.fields[i] * one.temperature});
  }

  const double drive = hydrodynamics.driving_pressure();
  common.sound2_outside = outside.sound2();
  common.sound2_inside = inside.sound2();
  common.alpha_trace = hydrodynamics.alpha(1.0 / 3);
  common.alpha_pseudotrace = hydrodynamics.alpha(inside.sound2());
  common.alpha_latent = 4 * hydrodynamics.alpha(HUGE_VAL);
  common.driving_pressure = drive;
  common.limiting_friction = limiting_friction(one, outside.fields, inside.fields);
  common.v_lte = 0;
  const double noise = potential->noise(1);
  if (std::abs(drive) < 30 * noise && noise > 1e-9 * potential->relief()) {
    throw Failure("noisy_potential",
                  "V is too noisy to tell which phase is the lower: they differ by " +
                      rounded(drive, 2) + " T⁴, and its noise is " + rounded(noise, 2) +
                      " T⁴. Give it more digits");
  }
  if (drive > 0) {
    const PhasePair& phases = hydrodynamics.phases();
    obstacle = check_path(
        phases, [&](double x) { return between(phases.outside.fields, phases.inside.fields, x); });
    const Junction jouguet = hydrodynamics.jouguet();
    common.v_jouguet =
        hydrodynamics.inside().exists(jouguet.t_minus * (1 + 1e-9)) ? jouguet.v_w : not_a_number;
    branches = speeds_to_try(hydrodynamics);
    common.v_lte = equilibrium_speed(hydrodynamics, branches);
  }
}

std::string Transition::temperatures_needed() {
  double low = 1;
  double high = 1;
  for (const std::vector<double>& branch : branches) {
    for (const double v_w : branch) {
      try {
        const Junction junction = hydrodynamics.estimate(v_w);
        low = std::min({low, junction.t_plus, junction.t_minus});
        high = std::max({high, junction.t_plus, junction.t_minus});
      } catch (const Failure&) {
        continue;  // a speed that has no flow needs no temperature
      }
    }
  }
  const double unit = hydrodynamics.potential().unit();
  return "; a search of all speeds needs T from about " + rounded(0.98 * low * unit, 3) + " to " +
         rounded(1.02 * high * unit, 3) + " GeV";
}

}  // namespace wallflow::framework::velocity
