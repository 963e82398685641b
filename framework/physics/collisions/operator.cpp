// What must hold of a recipe's reactions before anything is solved.
#include "physics/collisions/operator.hpp"

#include <algorithm>
#include <tuple>

#include "physics/collisions/merge.hpp"

namespace wallflow::framework {
namespace {

BoundReaction look_up_legs(Reaction reaction, std::size_t index,
                           const std::vector<SpeciesInfo>& species) {
  BoundReaction bound{std::move(reaction), index};
  for (std::size_t leg = 0; leg < 4; ++leg) {
    const std::string& label = bound.reaction.channel.legs.at(leg);
    const auto found = std::ranges::find(species, label, &SpeciesInfo::label);
    if (found == species.end()) {
      throw ReactionError("its leg '" + label + "' is no species of the recipe", index);
    }
    bound.species.at(leg) = static_cast<std::size_t>(found - species.begin());
  }
  return bound;
}

/// Without a bath to take up energy and momentum, δf has no decaying solution.
void refuse_closed_groups(const Assembly& assembly, const std::vector<SpeciesInfo>& species) {
  const auto in_bath = [&](std::size_t s) { return !species[s].perturbed; };
  for (const auto& group : assembly.groups()) {
    std::size_t culprit = 0;
    bool open = false;
    for (const BoundReaction& bound : assembly.reactions()) {
      if (std::ranges::binary_search(group, std::ranges::min(bound.species))) {
        culprit = bound.index;
        open = open || std::ranges::any_of(bound.species, in_bath);
      }
    }
    for (const Splittings::Bound& bound : assembly.splittings().list()) {
      if (std::ranges::binary_search(group, std::ranges::min(bound.species))) {
        culprit = bound.index;
        open = open || std::ranges::any_of(bound.species, in_bath);
      }
    }
    if (!open) {
      std::string names;
      for (const std::size_t s : group) {
        names += (names.empty() ? "'" : ", '") + species[s].label + "'";
      }
      throw ReactionError("the species " + names +
                              " collide only among themselves, so nothing takes up their energy "
                              "and momentum. Add a process with a bath leg (perturbed = false)",
                          culprit);
    }
  }
}

/// Whether some Γ_ℓ has a negative eigenvalue beyond the quadrature's error.
bool has_growing_mode(const Rates& rates) {
  const std::size_t size = rates.loss.size() * rates.radial;
  return std::ranges::any_of(rates.weak_form, [&](const std::vector<double>& entries) {
    internal::Matrix gamma(size, size);
    std::ranges::copy(entries, gamma.data());
    const std::vector<double> values = internal::symmetric_spectrum(gamma).values;
    return values.front() < -1e-9 * std::abs(values.back());
  });
}

}  // namespace

std::vector<BoundReaction> bind_reactions(std::vector<Reaction> reactions,
                                          const std::vector<SpeciesInfo>& species) {
  std::vector<BoundReaction> active;
  for (std::size_t index = 0; index < reactions.size(); ++index) {
    BoundReaction bound = look_up_legs(std::move(reactions[index]), index, species);
    if (bound.reaction.scale == 0 || !species[std::ranges::min(bound.species)].perturbed) {
      continue;
    }
    try {
      bound.survey = survey(bound.reaction.channel);
    } catch (const InputError& error) {
      throw ReactionError(error.what(), index);
    } catch (const std::exception&) {
      // A plugin that throws fails its points, by name, when the integrals meet the same fault.
      bound.survey.vanishes = false;
    }
    if (!bound.survey.vanishes) {
      active.push_back(std::move(bound));
    }
  }
  return active;
}

CheckedCollisions make_collisions(const std::vector<SpeciesInfo>& species,
                                  std::vector<Reaction> reactions, std::vector<Split> splits,
                                  Kinematics kinematics, std::shared_ptr<IntegralCache> cache) {
  CheckedCollisions result;
  Splittings splittings(species, std::move(splits), reactions.size(), cache);
  if (kinematics == Kinematics::massive && !splittings.list().empty()) {
    result.warnings.emplace_back(
        "collisions.kinematics is \"massive\", but splitting is known only for massless legs, so "
        "each particle keeps its massless rate of it; collisions.splitting = false leaves it out");
  }
  std::vector<BoundReaction> active = bind_reactions(std::move(reactions), species);
  std::optional<BoundReaction> negative;
  for (const BoundReaction& bound : active) {
    if (const auto& where = bound.survey.negative) {
      result.warnings.push_back(
          bound.reaction.name + ": |M|² is negative at " + *where +
          "; check its signs, unless only the sum of several processes is physical");
      negative = negative.value_or(bound);
    }
  }
  // Sums in a fixed order do not depend on the recipe's.
  std::ranges::sort(active, {}, [](const BoundReaction& bound) {
    return std::tie(bound.species, bound.reaction.key, bound.reaction.scale,
                    bound.reaction.channel.symmetry_factor);
  });

  if (kinematics != Kinematics::massive) {
    active = merge_alike(std::move(active), species);
  }

  const auto assembly = std::make_shared<const Assembly>(
      species, std::move(active), std::move(splittings), kinematics, std::move(cache));
  refuse_closed_groups(*assembly, species);
  if (negative && has_growing_mode(*assembly->massless({.refinement = 0}))) {
    throw ReactionError("|M|² is negative at " + negative->survey.negative.value_or("") +
                            ", and the other processes do not outweigh it: the collision operator "
                            "has a growing mode",
                        negative->index);
  }
  result.collisions = assembly;
  return result;
}

}  // namespace wallflow::framework
