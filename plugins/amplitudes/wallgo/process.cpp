#include "process.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "wallflow/internal/text.hpp"

namespace wallflow::wallgo {
namespace {

using internal::Formula;

struct Image {
  Legs legs;
  bool swaps_t_and_u = false;
};

std::array<Image, 8> images(const Legs& legs) {
  const auto& [a, b, c, d] = legs;
  return {{{{a, b, c, d}, false},
           {{a, b, d, c}, true},
           {{b, a, c, d}, true},
           {{b, a, d, c}, false},
           {{c, d, a, b}, false},
           {{c, d, b, a}, true},
           {{d, c, a, b}, true},
           {{d, c, b, a}, false}}};
}

/// The one order of its legs that a process is known by: elastic ones as a b → a b.
Legs standard_order(const Legs& legs) {
  return std::ranges::min(images(legs), {}, &Image::legs).legs;
}

std::string name_of(const Legs& legs) {
  return legs[0] + " " + legs[1] + " → " + legs[2] + " " + legs[3];
}

/// ΣK over `sides`, in the invariants of `legs`, averaged over the ways of matching them.
Formula total(const std::vector<const Side*>& sides, const Legs& legs, double factor) {
  std::vector<Formula::Term> terms;
  for (const Side* side : sides) {
    const std::array<Image, 8> all = images(side->legs);
    const auto matches = static_cast<double>(std::ranges::count(all, legs, &Image::legs));
    for (const Image& image : all) {
      if (image.legs == legs) {
        const std::size_t t = image.swaps_t_and_u ? 2 : 1;
        terms.push_back({factor * side->states / matches, &side->squared, {0, t, 3 - t}});
      }
    }
  }
  return Formula::sum(terms);
}

/// At thermal energies, from nearly forward to nearly backward.
std::vector<double> probe(const Formula& squared) {
  std::vector<double> values;
  for (const double s : {1.3, 11.0, 47.0}) {
    for (const double x : {0.01, 0.13, 0.47, 0.83, 0.99}) {
      values.push_back(squared(std::array{s, -x * s, (x - 1) * s}));
    }
  }
  return values;
}

/// The largest difference between what two legs' entries say of K/n, as a share of the larger.
double disagreement(const std::vector<const Side*>& sides, const Legs& legs,
                    const std::set<std::string>& listed) {
  // A leg's entries start with it and its partner.
  std::map<std::array<std::string, 2>, int> legs_alike;
  for (std::size_t i = 0; i < 4; ++i) {
    if (listed.contains(legs[i])) {
      ++legs_alike[{legs[i], legs[i ^ 1U]}];
    }
  }
  std::vector<std::vector<double>> views;
  for (const auto& [pair, count] : legs_alike) {
    std::vector<const Side*> own;
    for (const Side* side : sides) {
      if (side->legs[0] == pair[0] && side->legs[1] == pair[1]) {
        own.push_back(side);
      }
    }
    views.push_back(probe(total(own, legs, 1.0 / count)));
  }
  double largest = 0;
  for (std::size_t i = 0; i < views.front().size(); ++i) {
    const auto [low, high] = std::ranges::minmax(views, {}, [&](const auto& v) { return v[i]; });
    const double size = std::max(std::abs(low[i]), std::abs(high[i]));
    largest = std::max(largest, size > 0 ? (high[i] - low[i]) / size : 0);
  }
  return largest;
}

void add_warning(Merged& merged, const std::string& text, const std::vector<std::string>& items) {
  if (!items.empty()) {
    merged.warnings.push_back(text + ": " + internal::listed(items));
  }
}

}  // namespace

Merged merge_sides(const std::vector<Side>& sides, const std::vector<SpeciesInfo>& species) {
  std::map<Legs, std::vector<const Side*>> processes;
  std::set<Legs> seen;
  std::vector<std::string> repeated;
  for (const Side& side : sides) {
    processes[standard_order(side.legs)].push_back(&side);
    if (!seen.insert(side.legs).second) {
      repeated.push_back(side.place);
    }
  }
  Merged merged;
  std::vector<std::string> unbalanced;
  std::vector<std::string> one_sided;
  std::vector<std::string> hidden_negative;
  for (const auto& [legs, own] : processes) {
    std::set<std::string> listed;
    for (const Side* side : own) {
      listed.insert(side->legs[0]);
    }
    double listed_legs = 0;
    bool side_missing = false;
    for (const SpeciesInfo& one : species) {
      const auto count = static_cast<double>(std::ranges::count(legs, one.label));
      listed_legs += listed.contains(one.label) ? count : 0;
      side_missing = side_missing || (count > 0 && one.perturbed && !listed.contains(one.label));
    }
    const double states = std::ranges::find(species, legs[0], &SpeciesInfo::label)->states;
    const Formula squared = total(own, legs, 1 / states);
    merged.channels.push_back({.legs = legs,
                               .squared =
                                   [squared](const Invariants& batch, std::span<double> result) {
                                     squared(std::array{batch.s, batch.t, batch.u}, result);
                                   },
                               .symmetry_factor = 2 * listed_legs,
                               .name = name_of(legs)});

    if (const double gap = disagreement(own, legs, listed); gap > 1e-4) {
      unbalanced.push_back(name_of(legs) + " (by " + internal::rounded(100 * gap, 3) + "%)");
    }
    if (side_missing) {
      one_sided.push_back(name_of(legs));
    }
    // The framework warns of a negative channel, but cannot see an entry that others outweigh.
    const auto negative = [](const Formula& f) { return std::ranges::min(probe(f)) < 0; };
    for (const Side* side : own) {
      if (negative(side->squared) && !negative(squared)) {
        hidden_negative.push_back(side->place);
      }
    }
  }
  add_warning(merged,
              "the file's sides disagree, so their mean is used, each weighted by its species' "
              "states; check `states` against the file's model, or set `collision_states`",
              unbalanced);
  add_warning(merged,
              "the file lacks a perturbed species' side of these processes, so it is derived from "
              "the others; if it is to differ, add it to the file",
              one_sided);
  add_warning(merged,
              "these entries repeat earlier ones' particles, and are added to them; if that is not "
              "meant, remove them",
              repeated);
  add_warning(merged, "these entries are negative for some collisions; check their signs",
              hidden_negative);
  return merged;
}

}  // namespace wallflow::wallgo
