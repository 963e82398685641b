#include "stages/velocity/transition.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "physics/wall/speeds.hpp"
#include "setup/problem.hpp"

namespace wallflow::framework {
namespace {

using namespace physics;

PhasePair phases_of(const Case& one, const PhaseGuess& guesses) {
  const PreparedPlugin<Model>& model = one.model;
  const auto function = [model](std::span<const double> fields, double t) {
    return guarded(model.who, [&] { return model.plugin->potential(fields, t); });
  };
  const Domain domain = guarded(model.who, [&] { return model.plugin->domain(); });
  auto [outside, inside] = guesses;
  for (Fields* guess : {&outside, &inside}) {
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

}  // namespace

Transition::Transition(const Case& one, const PhaseGuess& guess)
    : hydrodynamics(phases_of(one, guess)) {
  const auto& [potential, outside, inside] = hydrodynamics.phases();
  check_masses(one, *potential, outside.fields, inside.fields);
  for (std::size_t i = 0; i < one.fields.size(); ++i) {
    Row& field = col::wall.fields(common).emplace_back(col::field.row());
    col::field.name(field) = one.fields[i];
    col::field.outside(field) = outside.fields[i] * one.temperature;
    col::field.inside(field) = inside.fields[i] * one.temperature;
  }

  col::wall.t_n(common) = one.temperature;
  const double drive = hydrodynamics.driving_pressure();
  col::wall.sound2_outside(common) = outside.sound2();
  col::wall.sound2_inside(common) = inside.sound2();
  col::wall.alpha_trace(common) = hydrodynamics.alpha(1.0 / 3);
  col::wall.alpha_pseudotrace(common) = hydrodynamics.alpha(inside.sound2());
  col::wall.alpha_latent(common) = 4 * hydrodynamics.alpha(HUGE_VAL);
  col::wall.driving_pressure(common) = drive;
  col::wall.limiting_friction(common) = 0;
  for (const PreparedSpecies* species : solving_order(one)) {
    col::wall.limiting_friction(common) +=
        species->info.states *
        limiting_friction(species->info.statistics,
                          mass2_at(*species, outside.fields, 1, one.temperature),
                          mass2_at(*species, inside.fields, 1, one.temperature), 1);
  }
  col::wall.v_lte(common) = 0;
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
    col::wall.v_jouguet(common) =
        hydrodynamics.inside().exists(jouguet.t_minus * (1 + 1e-9)) ? jouguet.v_w : not_a_number;
    branches = speeds_to_try(hydrodynamics);
    col::wall.v_lte(common) = equilibrium_speed(hydrodynamics, branches);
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

}  // namespace wallflow::framework
