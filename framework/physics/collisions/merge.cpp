#include "physics/collisions/merge.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace wallflow::framework {
namespace {

using LegSpecies = std::array<std::size_t, 4>;

/// An order of the legs that leaves s as it is.
struct Order {
  std::array<std::size_t, 4> legs;
  bool crossed;  // it exchanges t and u

  [[nodiscard]] LegSpecies of(const LegSpecies& species) const {
    return {species.at(legs[0]), species.at(legs[1]), species.at(legs[2]), species.at(legs[3])};
  }
};

/// A reaction, as one term of a sum.
struct Summand {
  BoundReaction bound;
  Order order;  // its own leg at each of the sum's
  double weight = 1;
};

/// The one of the eight that gives the least species first.
Order standard_order(const LegSpecies& legs) {
  constexpr std::array<Order, 8> orders{{{{0, 1, 2, 3}, false},
                                         {{1, 0, 3, 2}, false},
                                         {{2, 3, 0, 1}, false},
                                         {{3, 2, 1, 0}, false},
                                         {{0, 1, 3, 2}, true},
                                         {{1, 0, 2, 3}, true},
                                         {{3, 2, 0, 1}, true},
                                         {{2, 3, 1, 0}, true}}};
  return *std::ranges::min_element(orders, {}, [&](const Order& order) { return order.of(legs); });
}

void add_up(const std::vector<Summand>& terms, const Invariants& at, std::span<double> result) {
  const Invariants crossed{at.s, at.u, at.t, at.true_s, at.true_u, at.true_t};
  thread_local std::vector<double> one;
  one.resize(std::max(one.size(), result.size()));
  std::ranges::fill(result, 0);
  for (const Summand& term : terms) {
    Invariants own = term.order.crossed ? crossed : at;
    for (std::size_t leg = 0; leg < 4; ++leg) {
      own.energy.at(term.order.legs.at(leg)) = at.energy.at(leg);
    }
    term.bound.reaction.channel.squared(own, std::span(one).first(result.size()));
    std::ranges::transform(
        result, one, result.begin(),
        [weight = term.weight](double sum, double x) { return sum + weight * x; });
  }
}

BoundReaction sum_of(const LegSpecies& legs, std::vector<Summand> terms,
                     const std::vector<SpeciesInfo>& species) {
  BoundReaction sum{.index = terms.front().bound.index, .species = legs};
  sum.reaction.channel.symmetry_factor = species[legs[0]].states;
  sum.reaction.scale = 0;
  for (const Summand& term : terms) {
    sum.reaction.scale = std::max(sum.reaction.scale, term.bound.prefactor(species));
  }
  for (Summand& term : terms) {
    const auto& [reaction, index, own_legs, survey] = term.bound;
    const bool crossed = term.order.crossed;
    sum.reaction.thermal |= reaction.thermal;
    sum.reaction.channel.reads_energies |= reaction.channel.reads_energies;
    term.weight = term.bound.prefactor(species) / sum.reaction.scale;
    sum.reaction.name += (sum.reaction.name.empty() ? "" : " or ") + reaction.name;
    sum.reaction.key += reaction.key + (crossed ? "|crossed|" : "|direct|") +
                        std::to_string(term.order.legs[0]) + "|" +
                        std::to_string(std::bit_cast<std::uint64_t>(term.weight)) + "|";
    sum.survey.contact += term.weight * survey.contact;
    sum.survey.t_screening =
        std::min(sum.survey.t_screening, crossed ? survey.u_screening : survey.t_screening);
    sum.survey.u_screening =
        std::min(sum.survey.u_screening, crossed ? survey.t_screening : survey.u_screening);
  }
  sum.reaction.channel.squared = [terms = std::move(terms)](const Invariants& at,
                                                            std::span<double> result) {
    add_up(terms, at, result);
  };
  return sum;
}

}  // namespace

std::vector<BoundReaction> merge_alike(std::vector<BoundReaction> reactions,
                                       const std::vector<SpeciesInfo>& species) {
  const auto stand_in = [&](std::size_t s) {
    const auto alike = [&](const SpeciesInfo& other) {
      return !other.perturbed && other.statistics == species[s].statistics;
    };
    return species[s].perturbed
               ? s
               : static_cast<std::size_t>(std::ranges::find_if(species, alike) - species.begin());
  };
  std::map<LegSpecies, std::vector<Summand>> sums;
  for (BoundReaction& bound : reactions) {
    LegSpecies legs{};
    std::ranges::transform(bound.species, legs.begin(), stand_in);
    const Order order = standard_order(legs);
    sums[order.of(legs)].push_back({std::move(bound), order});
  }
  reactions.clear();
  for (auto& [legs, terms] : sums) {
    reactions.push_back(terms.size() == 1 ? std::move(terms.front().bound)
                                          : sum_of(legs, std::move(terms), species));
  }
  return reactions;
}

}  // namespace wallflow::framework
