#include "physics/collisions/assembly.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "wallflow/strategy.hpp"

namespace wallflow::framework {
namespace {

std::size_t round_up(std::size_t size, std::initializer_list<std::size_t> tiers) {
  return *std::ranges::find_if(tiers, [&](std::size_t tier) { return tier >= size; });
}

/// Requests are rounded up to a few sizes, so that strategies share their integrals.
Resolution tier(const Resolution& asked) {
  if (asked.radial > Resolution::max_radial || asked.angular > Resolution::max_angular ||
      asked.shape.heat < 0 || asked.shape.heat > RadialShape::max_heat || asked.refinement < 0 ||
      asked.refinement > Resolution::max_refinement) {
    throw Failure("tolerance_not_met", "the collision operator has no such resolution");
  }
  return {round_up(asked.radial, {10, 14, 18, Resolution::max_radial}),
          round_up(asked.angular, {16, 32, 64, Resolution::max_angular}), asked.refinement,
          asked.shape};
}

/// n = 2^([a = b] + [c = d] + [{a, b} = {c, d}])
double symmetry_factor(const BoundReaction& bound) {
  if (const double given = bound.reaction.channel.symmetry_factor; given > 0) {
    return given;
  }
  const auto [a, b, c, d] = bound.species;
  return (a == b ? 2 : 1) * (c == d ? 2 : 1) * (std::minmax(a, b) == std::minmax(c, d) ? 2 : 1);
}

/// Each leg's species, numbered in order of appearance.
std::array<std::size_t, 4> local_species(const BoundReaction& bound) {
  std::array<std::size_t, 4> local{};
  std::size_t count = 0;
  for (std::size_t leg = 0; leg < 4; ++leg) {
    const auto first = static_cast<std::size_t>(
        std::ranges::find(bound.species, bound.species.at(leg)) - bound.species.begin());
    local.at(leg) = first == leg ? count++ : local.at(first);
  }
  return local;
}

/// m/T of every species at each z.
std::vector<std::vector<double>> masses_at(const Problem& problem, std::span<const double> points,
                                           std::size_t count) {
  std::vector<std::vector<double>> masses;
  for (const double position : points) {
    const double z = std::clamp(position, problem.grid.front(), problem.grid.back());
    const double temperature = problem.flow(z).temperature.value;
    auto& here = masses.emplace_back();
    for (const auto* list : {&problem.species, &problem.bath}) {
      for (const Particle& particle : *list) {
        here.push_back(std::sqrt(std::max(particle.mass2(z).value, 0.0)) / temperature);
      }
    }
    here.resize(count);
  }
  return masses;
}

std::vector<Masses> leg_masses(const BoundReaction& bound,
                               const std::vector<std::vector<double>>& masses) {
  const auto [a, b, c, d] = bound.species;
  std::vector<Masses> legs;
  legs.reserve(masses.size());
  for (const auto& here : masses) {
    legs.push_back({here[a], here[b], here[c], here[d]});
  }
  return legs;
}

bool all_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

}  // namespace

double BoundReaction::prefactor(const std::vector<SpeciesInfo>& all) const {
  return reaction.scale * all[species[0]].states / symmetry_factor(*this);
}

Assembly::Assembly(std::vector<SpeciesInfo> species, std::vector<BoundReaction> reactions,
                   Splittings splittings, Kinematics kinematics,
                   std::shared_ptr<IntegralCache> cache)
    : species_(std::move(species)),
      perturbed_(
          static_cast<std::size_t>(std::ranges::count(species_, true, &SpeciesInfo::perturbed))),
      reactions_(std::move(reactions)),
      splittings_(std::move(splittings)),
      kinematics_(kinematics),
      cache_(std::move(cache)) {}

std::vector<std::vector<std::size_t>> Assembly::groups() const {
  // Each species carries the lowest number in its group.
  std::vector<std::size_t> leader(perturbed_);
  std::iota(leader.begin(), leader.end(), 0);
  std::vector<bool> collides(perturbed_, false);
  const auto join = [&](const auto& bound) {
    const std::size_t first = std::ranges::min(bound.species);
    for (const std::size_t other : bound.species) {
      if (other < perturbed_) {
        collides[other] = true;
        const std::size_t kept = std::min(leader[first], leader[other]);
        const std::size_t merged = std::max(leader[first], leader[other]);
        std::ranges::replace(leader, merged, kept);
      }
    }
  };
  std::ranges::for_each(reactions_, join);
  std::ranges::for_each(splittings_.list(), join);
  std::vector<std::vector<std::size_t>> groups(perturbed_);
  for (std::size_t s = 0; s < perturbed_; ++s) {
    if (collides[s]) {
      groups[leader[s]].push_back(s);
    }
  }
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

double Assembly::bosonic_contact(const BoundReaction& bound) const {
  const auto boson = [&](std::size_t s) { return species_[s].statistics == Statistics::boson; };
  return std::ranges::all_of(bound.species, boson) ? bound.survey.contact : 0;
}

bool Assembly::keeps_number(const BoundReaction& bound) const {
  const auto count = [&](std::size_t leg) { return bound.species.at(leg) < perturbed_ ? 1 : 0; };
  return count(0) + count(1) == count(2) + count(3);
}

bool Assembly::screens(const BoundReaction& bound) const {
  return keeps_number(bound) || bound.reaction.thermal || splittings_.pin_any();
}

std::optional<RadialShape> Assembly::contact_shape(std::span<const std::size_t> group) const {
  RadialShape shape;
  for (const std::size_t s : group) {
    double keeping = 0;
    double removing = 0;
    for (const BoundReaction& bound : reactions_) {
      // Splitting has no finite weak form under the weights that the second kind would ask for.
      (screens(bound) ? keeping : removing) +=
          bound.prefactor(species_) * bosonic_contact(bound) *
          static_cast<double>(std::ranges::count(bound.species, s));
    }
    if (keeping + removing > 0) {
      shape.softness =
          std::max(shape.softness, removing == 0                        ? Softness::logarithmic
                                   : kinematics_ == Kinematics::massive ? Softness::broad
                                                                        : Softness::finite);
    }
    if (splittings_.pin(s)) {
      shape.softness = Softness::logarithmic;  // a term in √p̄ would have an infinite rate
    }
    // χ falls as a power of p̄ that goes as the root of this ratio. Beyond it no basis can follow.
    shape.screened = shape.screened || keeping > 50 * removing;
  }
  return shape;
}

Integrand Assembly::integrand(const BoundReaction& bound, const Masses& masses) const {
  Integrand result{.channel = &bound.reaction.channel,
                   .t_screening = bound.survey.t_screening,
                   .u_screening = bound.survey.u_screening};
  const auto local = local_species(bound);
  for (std::size_t leg = 0; leg < 4; ++leg) {
    const SpeciesInfo& species = species_[bound.species.at(leg)];
    result.legs.at(leg) = {species.statistics, masses.at(leg), local.at(leg), species.perturbed,
                           splittings_.pin(bound.species.at(leg))};
  }
  return result;
}

std::shared_ptr<const Integrals> Assembly::integrals(const BoundReaction& bound,
                                                     const Masses& masses,
                                                     const Resolution& resolution) const {
  const std::string& name = bound.reaction.name;
  std::shared_ptr<const Integrals> result;
  Resolution size = tier(resolution);
  if (std::ranges::none_of(bound.species, [&](std::size_t s) {
        return s < perturbed_ && species_[s].statistics == Statistics::boson;
      })) {
    size.shape.softness = Softness::plain;
  }
  Integrand what = integrand(bound, masses);
  what.contact = bound.reaction.thermal || (size.shape.screened && screens(bound))
                     ? bosonic_contact(bound)
                     : 0;
  try {
    result = cache_->get(bound.reaction.key, what, size);
  } catch (const Failure&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw Failure("plugin_error", name + ": " + error.what());
  }
  if (!all_finite(result->weak_form[0].values()) ||
      !std::ranges::all_of(result->loss, all_finite)) {
    throw Failure("not_finite", name + ": |M|² is not finite for some collisions");
  }
  return result;
}

Rates Assembly::empty_rates(const Resolution& resolution) const {
  const std::size_t size = perturbed_ * resolution.radial;
  const std::vector<std::vector<double>> no_loss(
      perturbed_, std::vector<double>(loss_momentum_count(resolution.refinement)));
  return {resolution.radial, resolution.angular,
          std::vector(resolution.angular, std::vector<double>(size * size)), no_loss, no_loss};
}

void Assembly::add(const BoundReaction& bound, const Integrals& integrals, double form_weight,
                   double loss_weight, Rates& rates) const {
  const auto [a, b, c, d] = bound.species;
  const double prefactor = bound.prefactor(species_);
  const bool annihilation =
      (a == b && std::min(c, d) >= perturbed_) || (c == d && std::min(a, b) >= perturbed_);
  std::map<std::size_t, std::size_t> local;  // of each perturbed species
  for (std::size_t leg = 0; leg < 4; ++leg) {
    if (bound.species.at(leg) < perturbed_) {
      local[bound.species.at(leg)] = local_species(bound).at(leg);
    }
  }
  const std::size_t stored = integrals.weak_form[0].rows() / integrals.loss.size();
  const std::size_t size = perturbed_ * rates.radial;
  for (const auto& [s, local_s] : local) {
    for (std::size_t n = 0; n < rates.loss[s].size(); ++n) {
      const double loss = loss_weight * prefactor * integrals.loss[local_s][n] / species_[s].states;
      rates.loss[s][n] += loss;
      rates.annihilation_loss[s][n] += annihilation ? loss : 0;
    }
    for (const auto& [r, local_r] : local) {
      for (std::size_t l = 0; l < rates.angular; ++l) {
        for (std::size_t i = 0; i < rates.radial; ++i) {
          const double* from =
              &integrals.weak_form[l].column(local_s * stored + i)[local_r * stored];
          double* to = &rates.weak_form[l][(s * rates.radial + i) * size + r * rates.radial];
          for (std::size_t j = 0; j < rates.radial; ++j) {
            to[j] += form_weight * prefactor * from[j];
          }
        }
      }
    }
  }
}

Rates Assembly::two_to_two(const Resolution& resolution) const {
  Rates rates = empty_rates(tier(resolution));
  for (const BoundReaction& bound : reactions_) {
    add(bound, *integrals(bound, {}, resolution), 1, 1, rates);
  }
  return rates;
}

Rates Assembly::weak_form(const Resolution& resolution) const {
  Rates rates = empty_rates(resolution);
  for (const BoundReaction& bound : reactions_) {
    const Integrand what = integrand(bound, {});
    add(bound,
        {integrate_weak_form(what, resolution), std::vector(what.species_count(), rates.loss[0])},
        1, 0, rates);
  }
  splittings_.add(splittings_.integrate(resolution, false), {}, rates);
  return rates;
}

std::shared_ptr<const Rates> Assembly::massless(const Resolution& resolution) const {
  const Resolution size = tier(resolution);
  const std::tuple key{size.radial, size.angular, size.refinement, size.shape};
  {
    const std::scoped_lock lock(mutex_);
    if (const auto known = massless_.find(key); known != massless_.end()) {
      return known->second;
    }
  }
  // No lock is held here, so that a second thread can help with the integrals.
  Rates rates = two_to_two(size);
  splittings_.add(splittings_.integrate(size, true), {}, rates);
  const std::scoped_lock lock(mutex_);
  return massless_.emplace(key, std::make_shared<const Rates>(std::move(rates))).first->second;
}

std::vector<std::shared_ptr<const Rates>> Assembly::along(const Problem& problem,
                                                          std::span<const double> z,
                                                          const Resolution& resolution) const {
  if (kinematics_ != Kinematics::massive) {
    return {z.size(), massless(resolution)};
  }
  // Away from the wall, neighbours have the same masses and share their rates.
  std::vector<std::vector<double>> places;
  std::vector<std::shared_ptr<Rates>> rates;
  std::vector<std::shared_ptr<const Rates>> result;
  for (auto& here : masses_at(problem, z, species_.size())) {
    if (places.empty() || here != places.back()) {
      places.push_back(std::move(here));
      rates.push_back(std::make_shared<Rates>(empty_rates(resolution)));
    }
    result.push_back(rates.back());
  }

  const auto wall = masses_at(problem, problem.grid, species_.size());
  for (const BoundReaction& bound : reactions_) {
    const std::vector<Masses> curve = leg_masses(bound, wall);
    // Rates vary on the scale of the thermal masses, and those of a contact term on that of the
    // softest functions.
    const double scale = bosonic_contact(bound) > 0 ? 0.04 : 0.4;
    const MassInterpolation interpolation(curve, resolution.refinement, scale);
    std::vector<std::shared_ptr<const Integrals>> at_nodes;
    for (const Masses& node : interpolation.nodes()) {
      at_nodes.push_back(integrals(bound, node, resolution));
    }
    // Γ falls as the Boltzmann factor of the heavier side's threshold. That is taken out first.
    double excess = 0;
    for (const auto& [m_a, m_b, m_c, m_d] : curve) {
      excess += m_a + m_b - m_c - m_d;
    }
    const auto threshold = [&](const Masses& m) { return excess > 0 ? m[0] + m[1] : m[2] + m[3]; };

    const std::vector<Masses> wanted = leg_masses(bound, places);
    for (std::size_t place = 0; place < wanted.size(); ++place) {
      const std::vector<double> weights = interpolation.weights(wanted[place]);
      for (std::size_t n = 0; n < weights.size(); ++n) {
        const double boltzmann =
            std::exp(threshold(interpolation.nodes()[n]) - threshold(wanted[place]));
        add(bound, *at_nodes[n], weights[n] * boltzmann, weights[n], *rates[place]);
      }
    }
  }
  const auto collinear = splittings_.integrate(tier(resolution), true);
  for (std::size_t place = 0; place < places.size(); ++place) {
    splittings_.add(collinear, places[place], *rates[place]);
  }
  return result;
}

}  // namespace wallflow::framework
