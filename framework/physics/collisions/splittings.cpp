#include "physics/collisions/splittings.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/strings.hpp"
#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::framework {
namespace {

double checked_rate(const Splitting& splitting, double x) {
  const double p = 3;
  double rate = 0;
  splitting.rate(x, {&p, 1}, {&rate, 1});
  if (!(rate >= 0 && std::isfinite(rate))) {
    throw InputError("its splitting rate is " + rounded(rate, 3) + " at x = " + rounded(x, 8) +
                     " and p = 3 T");
  }
  return rate;
}

/// Finds which daughters have a rate that grows as 1/x.
void survey_ends(Splittings::Bound& bound, const std::vector<SpeciesInfo>& species) {
  checked_rate(bound.split.splitting, 0.4);
  for (std::size_t leg = 1; leg < 3; ++leg) {
    const auto weighted = [&](double share) {
      return share * checked_rate(bound.split.splitting, leg == 1 ? share : 1 - share);
    };
    const double near = weighted(1e-7);
    const double far = weighted(1e-6);
    const SpeciesInfo& soft = species[bound.species.at(leg)];
    const SpeciesInfo& before = species[bound.species[0]];
    const SpeciesInfo& after = species[bound.species.at(3 - leg)];
    const bool changes = &before != &after && (before.perturbed || after.perturbed);
    // A soft boson's 1 + f is a further 1/x.
    const bool boson = soft.statistics == Statistics::boson;
    bound.singular.at(leg) = near > 0.5 * far;
    if (near > 2 * far || (bound.singular.at(leg) && (changes || !boson)) ||
        (boson && changes && near > 0.09 * far)) {
      throw InputError("its splitting rate diverges where '" + soft.label +
                       "' is soft. It may grow as 1/x for a boson whose emitter keeps its species, "
                       "and must vanish for one whose emitter does not");
    }
  }
}

/// ∫ d³p w(E), against its massless value.
double abundance(Statistics statistics, double mass) {
  static const internal::Rule rule = internal::momentum_rule(32, 50);
  double massive = 0;
  double massless = 0;
  for (const auto& [p, weight] : rule) {
    massive += weight * internal::response(statistics, std::hypot(p, mass));
    massless += weight * internal::response(statistics, p);
  }
  return massive / massless;
}

}  // namespace

Splittings::Splittings(std::vector<SpeciesInfo> species, std::vector<Split> splits,
                       std::size_t first_index, std::shared_ptr<IntegralCache> cache)
    : species_(std::move(species)), cache_(std::move(cache)) {
  for (std::size_t n = 0; n < splits.size(); ++n) {
    Bound bound{std::move(splits[n]), first_index + n};
    int fermions = 0;
    for (std::size_t leg = 0; leg < 3; ++leg) {
      const std::string& label = bound.split.splitting.legs.at(leg);
      const auto found = std::ranges::find(species_, label, &SpeciesInfo::label);
      if (found == species_.end()) {
        throw ReactionError("its leg '" + label + "' is not a declared species", bound.index);
      }
      bound.species.at(leg) = static_cast<std::size_t>(found - species_.begin());
      fermions += found->statistics == Statistics::fermion ? 1 : 0;
    }
    if (fermions % 2 == 1) {
      throw ReactionError("its splitting has an odd number of fermion legs", bound.index);
    }
    if (bound.split.scale == 0 || !species_[std::ranges::min(bound.species)].perturbed) {
      continue;
    }
    try {
      survey_ends(bound, species_);
    } catch (const InputError& error) {
      throw ReactionError(error.what(), bound.index);
    }
    list_.push_back(std::move(bound));
  }
  // Sums in a fixed order do not depend on the recipe's.
  std::ranges::sort(list_, {}, [](const Bound& bound) {
    return std::tie(bound.species, bound.split.key, bound.split.scale);
  });
}

bool Splittings::involve(std::size_t species) const {
  return std::ranges::any_of(
      list_, [&](const Bound& bound) { return std::ranges::count(bound.species, species) > 0; });
}

bool Splittings::pin(std::size_t species) const {
  return species_[species].perturbed && std::ranges::any_of(list_, [&](const Bound& bound) {
           return (bound.singular[1] && bound.species[1] == species) ||
                  (bound.singular[2] && bound.species[2] == species);
         });
}

bool Splittings::pin_any() const {
  for (std::size_t s = 0; s < species_.size(); ++s) {
    if (pin(s)) {
      return true;
    }
  }
  return false;
}

double Splittings::prefactor(const Bound& bound) const {
  return bound.split.scale * species_[bound.species[0]].states;
}

Collinear Splittings::integrand(const Bound& bound) const {
  Collinear what{&bound.split.splitting};
  for (std::size_t leg = 0; leg < 3; ++leg) {
    const std::size_t s = bound.species.at(leg);
    const auto first = std::ranges::find(bound.species, s) - bound.species.begin();
    what.legs.at(leg) = {species_[s].statistics, static_cast<std::size_t>(first),
                         species_[s].perturbed, bound.singular.at(leg), pin(s)};
  }
  what.softened =
      std::ranges::count(what.legs, Statistics::boson, &CollinearLeg::statistics) == 3 &&
      std::ranges::any_of(what.legs, [](const auto& leg) { return leg.perturbed && !leg.pinned; });
  return what;
}

std::vector<Splittings::Integrated> Splittings::integrate(const Resolution& resolution,
                                                          bool on_wall) const {
  std::vector<Integrated> result(list_.size());
  tbb::parallel_for(std::size_t{0}, list_.size(), [&](std::size_t n) {
    Collinear what = integrand(list_[n]);
    what.softened = what.softened && on_wall;
    std::string key = list_[n].split.key + "|split|" + std::to_string(resolution.refinement);
    Softness softness = Softness::plain;
    for (const CollinearLeg& leg : what.legs) {
      const bool boson = leg.statistics == Statistics::boson;
      key += (boson ? "|b" : "|f") + std::to_string(leg.species) + (leg.perturbed ? "+" : "-") +
             (leg.pinned ? "0" : "");
      softness = boson && leg.perturbed ? resolution.shape.softness : softness;
    }
    key += what.softened ? "|softened" : "";
    if (on_wall) {
      result[n].loss = cache_->get(key, 2048, [&] {
        return Integrals{.loss = collinear_loss(what, resolution.refinement)};
      });
    }
    key += "|" + std::to_string(resolution.radial) + "|" + std::to_string(resolution.shape.heat) +
           "|" + std::to_string(static_cast<int>(softness));
    result[n].weak_form =
        cache_->get(key, 9 * resolution.radial * resolution.radial * sizeof(double),
                    [&] { return Integrals{{collinear_weak_form(what, resolution)}}; });
    if (!std::ranges::all_of(result[n].weak_form->weak_form[0].values(),
                             [](double value) { return std::isfinite(value); })) {
      throw Failure("not_finite", list_[n].split.name + ": its splitting rate is not finite");
    }
  });
  return result;
}

void Splittings::add(const std::vector<Integrated>& integrals, std::span<const double> masses,
                     Rates& rates) const {
  if (list_.empty()) {
    return;
  }
  const std::size_t perturbed = rates.loss.size();
  const std::size_t size = perturbed * rates.radial;
  std::vector<double> thinned(species_.size(), 1);
  for (std::size_t s = 0; s < perturbed && !masses.empty(); ++s) {
    thinned[s] = abundance(species_[s].statistics, masses[s]);
  }
  std::vector<double> sum(size * size);
  for (std::size_t n = 0; n < list_.size(); ++n) {
    const auto& species = list_[n].species;
    const double factor = prefactor(list_[n]) *
                          std::min({thinned[species[0]], thinned[species[1]], thinned[species[2]]});
    const internal::Matrix& gamma = integrals[n].weak_form->weak_form[0];
    const std::size_t stored = gamma.rows() / 3;
    for (std::size_t a = 0; a < 3; ++a) {
      const std::size_t s = species.at(a);
      for (std::size_t k = 0; s < perturbed && integrals[n].loss && k < rates.loss[s].size(); ++k) {
        rates.loss[s][k] +=
            factor / thinned[s] * integrals[n].loss->loss[a][k] / species_[s].states;
      }
      for (std::size_t b = 0; s < perturbed && b < 3; ++b) {
        for (std::size_t i = 0; species.at(b) < perturbed && i < rates.radial; ++i) {
          for (std::size_t j = 0; j < rates.radial; ++j) {
            sum[(s * rates.radial + i) * size + species.at(b) * rates.radial + j] +=
                factor * gamma(b * stored + j, a * stored + i);
          }
        }
      }
    }
  }
  for (std::vector<double>& gamma : rates.weak_form) {
    std::ranges::transform(gamma, sum, gamma.begin(), std::plus{});
  }
}

Splittings::StrongForm Splittings::strong_form(std::size_t species, std::span<const double> momenta,
                                               std::size_t nodes) const {
  // Emission and absorption share their nodes in x, so that their soft ends cancel.
  const internal::Rule rule = shares(nodes);
  const auto perturbed = std::ranges::count(species_, true, &SpeciesInfo::perturbed);
  StrongForm form{std::vector<double>(1 + 6 * nodes, 1),
                  std::vector(perturbed, internal::Matrix(1 + 6 * nodes, momenta.size()))};
  for (std::size_t node = 0; node < nodes; ++node) {
    const auto [x, dx] = rule[node];
    const std::array share{1.0, x, 1 - x};
    for (const Bound& bound : list_) {
      Collinear what = integrand(bound);
      for (std::size_t leg = 0; leg < 3; ++leg) {
        what.legs.at(leg).perturbed = bound.species.at(leg) == species;
      }
      const auto density = collinear_density(what, x, momenta);
      for (std::size_t pair = 0; pair < 6; ++pair) {
        const std::size_t leg = pair / 2;
        const std::size_t other = (leg + 1 + pair % 2) % 3;
        const std::size_t row = 1 + 6 * node + pair;
        form.ratios[row] = share.at(other) / share.at(leg);
        for (std::size_t n = 0; n < momenta.size(); ++n) {
          const double weight =
              dx * prefactor(bound) / species_[species].states * momenta[n] * density.at(leg)[n];
          form.weights[species](0, n) += weight / 2;  // each leg is in two pairs
          if (const std::size_t s = bound.species.at(other); species_[s].perturbed) {
            form.weights[s](row, n) += leg == 0 || other == 0 ? -weight : weight;
          }
        }
      }
    }
  }
  return form;
}

}  // namespace wallflow::framework
