#include "setup/slips.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "physics/collisions/survey.hpp"
#include "setup/masses.hpp"

namespace wallflow::framework {
namespace {

using internal::in_quotes;
using Warnings = std::vector<std::string>;
using Reactions = std::vector<DeclaredReaction>;

SpeciesInfo info_of(const std::vector<SpeciesInfo>& all, const std::string& label) {
  const auto found = std::ranges::find(all, label, &SpeciesInfo::label);
  return found != all.end() ? *found : SpeciesInfo{};
}

std::string reaction_text(const Legs& legs) {
  return legs[0] + " " + legs[1] + " → " + legs[2] + " " + legs[3];
}

/// A plugin with no required key is one particle, while a formula may be any.
bool is_one_particle(const Species& species) {
  return std::ranges::all_of(internal::declarations(species),
                             [](const internal::Declaration* key) { return key->coupling; });
}

void find_copies(const Case& one, Warnings& warnings) {
  const FieldTrials trials = field_trials(one);
  std::vector<std::vector<double>> masses;
  for (const PreparedSpecies& species : one.species) {
    const std::vector<double> own = masses_at(*species.plugin, trials, one.temperature);
    for (std::size_t i = 0; i < masses.size(); ++i) {
      const PreparedSpecies& other = one.species[i];
      // Two formulas may well be alike, as the top's two hands are.
      const bool named = species.who == other.who
                             ? is_one_particle(*species.plugin)
                             : own.front() > 0 && (is_one_particle(*species.plugin) ||
                                                   is_one_particle(*other.plugin));
      if (named && species.info.statistics == other.info.statistics &&
          species.info.states == other.info.states && same_masses(own, masses[i])) {
        warnings.push_back(species.where + ": it has the states and mass of " +
                           in_quotes(other.label) +
                           ", so that particle is counted twice; if they are one, keep only the "
                           "table whose label the processes use");
        break;
      }
    }
    masses.push_back(own);
  }
}

/// With no process at all, free streaming is what was asked for.
void find_collisionless(const Case& one, const Reactions& reactions,
                        const std::vector<Split>& splits, Warnings& warnings) {
  for (const PreparedSpecies& species : one.species) {
    const auto involves = [&](const DeclaredReaction& declared) {
      return std::ranges::count(declared.reaction->channel.legs, species.label) > 0;
    };
    const bool splits_it = std::ranges::any_of(splits, [&](const Split& split) {
      return std::ranges::count(split.splitting.legs, species.label) > 0;
    });
    if (species.info.perturbed && !splits_it && !reactions.empty() &&
        std::ranges::none_of(reactions, involves)) {
      warnings.push_back(species.where +
                         ": it is perturbed but in no process, so it streams freely while the "
                         "others collide; add its processes, or set perturbed = false");
    }
  }
}

void find_odd_fermions(const std::vector<SpeciesInfo>& all, const Reactions& reactions,
                       Warnings& warnings) {
  for (const DeclaredReaction& declared : reactions) {
    const Legs& legs = declared.reaction->channel.legs;
    const auto fermions = std::ranges::count_if(legs, [&](const std::string& leg) {
      return info_of(all, leg).statistics == Statistics::fermion;
    });
    if (fermions % 2 == 1) {
      warnings.push_back(declared.where + ": " + reaction_text(legs) +
                         " has an odd number of fermion legs, which no process can have; check "
                         "its legs and their statistics");
    }
  }
}

/// |M|² at hard collisions, added to its value with t ↔ u, so that the legs' order does not matter.
std::vector<double> shape_of(const Channel& channel) {
  constexpr std::array<double, 6> s = {400, 400, 400, 400, 900, 900};
  constexpr std::array<double, 6> t = {-20, -380, -60, -340, -30, -870};
  constexpr std::array<double, 6> u = {-380, -20, -340, -60, -870, -30};
  std::array<double, 6> squared{};
  try {
    squared_at_rest(channel, s, t, u, squared);
  } catch (const std::exception&) {
    squared.fill(not_a_number);  // the solve reports it
  }
  return {squared[0] + squared[1], squared[2] + squared[3], squared[4] + squared[5]};
}

/// Terms of one |M|² that are given apart, such as its t and u channels, have other shapes.
bool alike(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(
      a, b, [&](double x, double y) { return std::abs(x * b[0] / (y * a[0]) - 1) < 0.1; });
}

void find_repeats(const std::vector<SpeciesInfo>& all, const Reactions& reactions,
                  Warnings& warnings) {
  std::map<std::string, int> channels;
  for (const DeclaredReaction& declared : reactions) {
    ++channels[declared.label];
  }
  std::map<Legs, std::vector<const DeclaredReaction*>> seen;
  for (const DeclaredReaction& declared : reactions) {
    const Channel& channel = declared.reaction->channel;
    const auto [a, b] = std::minmax(channel.legs[0], channel.legs[1]);
    const auto [c, d] = std::minmax(channel.legs[2], channel.legs[3]);
    if (std::ranges::none_of(channel.legs,
                             [&](const std::string& leg) { return info_of(all, leg).perturbed; })) {
      continue;
    }
    auto& earlier = seen[std::min(Legs{a, b, c, d}, Legs{c, d, a, b})];
    for (const DeclaredReaction* other : earlier) {
      // A table of many channels has the whole |M|² of each.
      if (other->label != declared.label &&
          (channels[other->label] > 1 || channels[declared.label] > 1 ||
           alike(shape_of(channel), shape_of(other->reaction->channel)))) {
        warnings.push_back(declared.where + ": " + reaction_text(channel.legs) +
                           " is in the process " + in_quotes(other->label) +
                           " too, and the two are added; unless that is meant, remove one. One "
                           "table covers the reverse reaction and every order of the legs");
        break;
      }
    }
    earlier.push_back(&declared);
  }
}

void find_thin_wall(const Case& one, Warnings& warnings) {
  const Problem& problem = one.problem;
  for (std::size_t i = 0; i < problem.fields.size(); ++i) {
    std::vector<double> values;
    double steepest = 0;
    for (const double z : problem.grid) {
      const Sloped field = problem.fields[i](z);
      values.push_back(field.value);
      steepest = std::max(steepest, std::abs(field.slope));
    }
    const auto [low, high] = std::ranges::minmax(values);
    const double width = (high - low) / (2 * steepest);
    if (width > 0 && width < 0.99 && reader_of(one, i) != nullptr) {
      warnings.push_back(one.wall.where + ": the field " + in_quotes(one.fields[i]) +
                         " has a width of " + rounded(width, 3) +
                         "/T, but the Boltzmann equation needs L·T ≫ 1. Lengths are in 1/T: if "
                         "yours are in 1/GeV, multiply them by " +
                         rounded(one.temperature, 6));
    }
  }
}

}  // namespace

std::vector<std::string> likely_slips(const Case& one, const std::vector<SpeciesInfo>& legs,
                                      const Reactions& reactions,
                                      const std::vector<Split>& splits) {
  Reactions active = reactions;
  std::erase_if(active, [](const DeclaredReaction& r) { return r.reaction->scale == 0; });
  Warnings warnings;
  find_thin_wall(one, warnings);
  find_copies(one, warnings);
  find_collisionless(one, active, splits, warnings);
  find_odd_fermions(legs, active, warnings);
  find_repeats(legs, active, warnings);
  return warnings;
}

std::vector<std::string> foreign_masses(const Case& one,
                                        const std::vector<ModelParticle>& particles) {
  Warnings warnings;
  const FieldTrials trials = field_trials(one);
  for (const PreparedSpecies& species : one.species) {
    if (!species.info.perturbed || particles.empty()) {
      continue;
    }
    const std::vector<double> own = masses_at(*species.plugin, trials, one.temperature);
    const auto is_it = [&](const ModelParticle& particle) {
      return std::ranges::equal(own, trials, [&](double mass2, const std::vector<double>& fields) {
        const double theirs =
            guarded(one.model.who, [&] { return particle.mass2(fields, one.temperature); });
        return std::abs(mass2 - theirs) <= 1e-3 * std::abs(mass2);
      });
    };
    if (own.front() != own.back() && std::ranges::none_of(particles, is_it)) {
      warnings.push_back(species.where +
                         ": its mass is that of none of the model's particles, so the friction and "
                         "V disagree on it; to take the model's, give only `particle`");
    }
  }
  return warnings;
}

std::string advice_on_leg(const std::string& leg, const Case& one) {
  const std::string table = "[species." + toml_key(leg) + "]";
  std::vector<std::string> labels;
  std::vector<std::string> renamed;
  for (const PreparedSpecies& species : one.species) {
    if (species.who.ends_with(" '" + leg + "'")) {
      return "; " + in_quotes(species.label) +
             " is that particle under another label, so rename [species." +
             toml_key(species.label) + "] to " + table;
    }
    labels.push_back(species.label);
    if (!is_one_particle(*species.plugin)) {
      renamed.push_back(in_quotes(species.label));
    }
  }
  const std::string near = internal::did_you_mean(leg, labels);
  if (!near.empty()) {
    return near + " A leg and its species' label must be spelt alike";
  }
  return renamed.empty() ? "; add " + table
                         : "; if it is among " + internal::listed(renamed) +
                               ", rename that table to " + table + ", and otherwise add " + table;
}

}  // namespace wallflow::framework
