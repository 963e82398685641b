#include "setup/theory.hpp"

#include <algorithm>

#include "base/guard.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {

Channel guarded_channel(const std::string& who, Channel channel) {
  channel.squared = [who, squared = std::move(channel.squared)](const Invariants& batch,
                                                                std::span<double> result) {
    guarded(who, [&] { squared(batch, result); });
  };
  return channel;
}

Splitting guarded_splitting(const std::string& who, Splitting splitting) {
  splitting.rate = [who, rate = std::move(splitting.rate)](double x, std::span<const double> p,
                                                           std::span<double> result) {
    guarded(who, [&] { rate(x, p, result); });
  };
  return splitting;
}

Derived PreparedTheory::among(std::vector<SpeciesInfo> species) const {
  std::vector<std::string> labels = owners;
  for (const Statistics statistics : {Statistics::fermion, Statistics::boson}) {
    SpeciesInfo rest{statistics == Statistics::fermion ? "other_fermions" : "other_bosons",
                     statistics};
    while (std::ranges::count(species, rest.label, &SpeciesInfo::label) > 0) {
      rest.label += "_";
    }
    for (std::size_t n = 0; n < states.size(); ++n) {
      if (owners[n].empty() && states[n].statistics == statistics) {
        labels[n] = rest.label;
        rest.states += states[n].count;
      }
    }
    species.insert(species.end(), rest.states > 0 ? 1 : 0, rest);
  }
  return derive(std::move(species), labels);
}

Derived PreparedTheory::among_fields() const {
  std::vector<SpeciesInfo> species;
  std::vector<std::string> labels;
  for (const FieldState& state : states) {
    if (std::ranges::count(species, state.field, &SpeciesInfo::label) == 0) {
      species.push_back({state.field, state.statistics, 0, true});
    }
    std::ranges::find(species, state.field, &SpeciesInfo::label)->states += state.count;
    labels.push_back(state.field);
  }
  return derive(std::move(species), labels);
}

Derived PreparedTheory::derive(std::vector<SpeciesInfo> species,
                               const std::vector<std::string>& labels) const {
  std::vector<std::size_t> places;
  std::string grouping;
  for (const std::string& owner : labels) {
    places.push_back(std::ranges::find(species, owner, &SpeciesInfo::label) - species.begin());
    grouping += std::to_string(places.back()) + (species[places.back()].perturbed ? "+" : "-");
  }
  Interactions all = guarded(who, [&] { return plugin->interactions(species, places); });
  all.splittings.resize(splitting ? all.splittings.size() : 0);
  Derived derived{std::move(species), std::move(all)};
  const std::string stem = key + " " + fingerprint(grouping) + " ";
  for (const DerivedProcess& process : derived.interactions.processes) {
    const auto& [a, b, c, d] = process.channel.legs;
    derived.reactions.push_back({join({"theory:", a, b, "→", c, d}, " "),
                                 guarded_channel(who, process.channel), plugin, 1,
                                 stem + std::to_string(derived.reactions.size()), true});
  }
  for (const Splitting& one : derived.interactions.splittings) {
    const auto& [a, b, c] = one.legs;
    derived.splits.push_back({join({"theory:", a, "→", b, c}, " "), guarded_splitting(who, one),
                              plugin, 1, stem + std::to_string(derived.splits.size())});
  }
  return derived;
}

}  // namespace wallflow::framework
