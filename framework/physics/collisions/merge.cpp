#include "physics/collisions/merge.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace wallflow::framework {
namespace {

using LegSpecies = std::array<std::size_t, 4>;

/// A reaction, as one term of a sum.
struct Summand {
  BoundReaction bound;
  bool crossed = false;  // the sum's t is its u
  double weight = 1;
};

/// The least of the eight orders of the legs, and whether it exchanges t and u.
std::pair<LegSpecies, bool> standard_order(const LegSpecies& legs) {
  const auto [a, b, c, d] = legs;
  return std::min<std::pair<LegSpecies, bool>>({{{a, b, c, d}, false},
                                                {{b, a, d, c}, false},
                                                {{c, d, a, b}, false},
                                                {{d, c, b, a}, false},
                                                {{a, b, d, c}, true},
                                                {{b, a, c, d}, true},
                                                {{d, c, a, b}, true},
                                                {{c, d, b, a}, true}});
}

void add_up(const std::vector<Summand>& terms, const Invariants& at, std::span<double> result) {
  const Invariants crossed{at.s, at.u, at.t, at.true_s, at.true_u, at.true_t};
  thread_local std::vector<double> one;
  one.resize(std::max(one.size(), result.size()));
  std::ranges::fill(result, 0);
  for (const Summand& term : terms) {
    term.bound.reaction.channel.squared(term.crossed ? crossed : at,
                                        std::span(one).first(result.size()));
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
    term.weight = term.bound.prefactor(species) / sum.reaction.scale;
    sum.reaction.name += (sum.reaction.name.empty() ? "" : " or ") + reaction.name;
    sum.reaction.key += reaction.key + (term.crossed ? "|crossed|" : "|direct|") +
                        std::to_string(std::bit_cast<std::uint64_t>(term.weight)) + "|";
    sum.survey.contact += term.weight * survey.contact;
    sum.survey.t_screening =
        std::min(sum.survey.t_screening, term.crossed ? survey.u_screening : survey.t_screening);
    sum.survey.u_screening =
        std::min(sum.survey.u_screening, term.crossed ? survey.t_screening : survey.u_screening);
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
    const auto [standard, crossed] = standard_order(legs);
    sums[standard].push_back({std::move(bound), crossed});
  }
  reactions.clear();
  for (auto& [legs, terms] : sums) {
    reactions.push_back(terms.size() == 1 ? std::move(terms.front().bound)
                                          : sum_of(legs, std::move(terms), species));
  }
  return reactions;
}

}  // namespace wallflow::framework
