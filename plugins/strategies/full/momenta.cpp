#include "momenta.hpp"

#include <algorithm>
#include <numbers>

namespace wallflow::full {
namespace {

using std::numbers::pi;

/// A value of m² at an edge. δf jumps between the paths on either side of a summit.
struct Threshold {
  double mass2 = 0;
  double slope = 0;  // |(m²)′|
  bool extreme = false;
};

/// The values of k² that bound the bands of paths that turn. One band turns in one element, so no
/// kink falls inside a band. Bands thinner than `thinnest` are merged.
std::vector<Threshold> band_edges(const Medium& medium, double thinnest) {
  std::vector<Threshold> all;
  for (std::size_t edge = 0; edge < medium.edge_mass2().size(); ++edge) {
    const std::size_t element = std::min(edge, medium.mesh().size() - 1);
    if (all.empty() || all.back().mass2 != medium.edge_mass2()[edge]) {
      all.push_back({medium.edge_mass2()[edge],
                     std::abs(medium.mass2(element, medium.mesh().edges[edge]).slope)});
    }
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].extreme = i == 0 || i + 1 == all.size() ||
                     (all[i].mass2 - all[i - 1].mass2) * (all[i + 1].mass2 - all[i].mass2) < 0;
  }
  std::ranges::sort(all, {}, &Threshold::mass2);

  std::vector<Threshold> kept{all.front()};
  for (const Threshold& next : all) {
    if (next.extreme && !kept.back().extreme && next.mass2 - kept.back().mass2 < thinnest) {
      kept.pop_back();
    }
    if (next.mass2 - kept.back().mass2 > (next.extreme ? 1e-2 : 1) * thinnest) {
      kept.push_back(next);
    }
  }
  kept.back() = all.back();
  return kept;
}

/// The share of a band's k² at x in [0, 1]. It is even in the square root of the turning point's
/// distance from the lower edge, taking (m²)′ as an exponential of at most `bend` e-folds: few
/// nodes cannot follow more. Below a summit, where the time spent in turning is singular, the nodes
/// crowd toward the upper edge too.
Sloped share_of_band(const Threshold& lower, const Threshold& upper, double x, double bend) {
  if (upper.extreme) {
    return {x * x * (3 - 2 * x), 6 * x * (1 - x)};
  }
  const double growth = std::clamp(std::log(upper.slope / lower.slope), -bend, bend);
  if (lower.extreme || !(std::abs(growth) > 1e-6)) {
    return {x * x, 2 * x};
  }
  return {std::expm1(growth * x * x) / std::expm1(growth),
          2 * growth * x * std::exp(growth * x * x) / std::expm1(growth)};
}

/// The k² at which a boson is at rest in the plasma, on either side of the wall. Under massless
/// kinematics δf has a spike there, which must lie between two rules and not inside one.
std::vector<double> spikes(const Medium& medium) {
  std::vector<double> k2;
  if (medium.kinematics() == Kinematics::massless &&
      medium.particle().statistics == Statistics::boson) {
    for (const std::size_t e : {std::size_t{0}, medium.mesh().size() - 1}) {
      const Stations& at = medium.nodes(e);
      k2.push_back(at.mass2[0] * std::pow(at.beta_gamma[0] * at.temperature[0], 2));
    }
  }
  std::ranges::sort(k2);
  return k2;
}

/// Splits the band that holds k², unless that would leave a sliver.
void split_band(std::vector<Threshold>& bands, double k2) {
  const auto upper = std::ranges::upper_bound(bands, k2, {}, &Threshold::mass2);
  if (upper != bands.begin() && upper != bands.end()) {
    const Threshold& lower = *(upper - 1);
    const double share = (k2 - lower.mass2) / (upper->mass2 - lower.mass2);
    if (share > 0.01 && share < 0.97) {
      bands.insert(upper, {k2, std::lerp(lower.slope, upper->slope, share)});
    }
  }
}

std::size_t round_up(double count) { return static_cast<std::size_t>(std::ceil(count)); }

}  // namespace

Momenta choose_momenta(const Medium& medium, const Levels& levels) {
  const int level = std::max(levels.paths, 0);
  // The basis is made orthonormal on the paths, so they must cover its highest function too.
  const double radial = std::max(static_cast<double>(levels.basis_size().radial), served_radial);
  // Slow particles hardly collide, so δf has a spike at p̄ = 0. Each level also closes in on it.
  const double density = std::pow(1.25, levels.paths) * std::sqrt(radial / served_radial);
  const double focus = std::pow(0.7, levels.paths);
  const double lightest = std::ranges::min(medium.edge_mass2());
  const double heaviest = std::ranges::max(medium.edge_mass2());
  // The momentum that the wall can turn back. Less than this is lost in the round-off of k².
  const bool turns = heaviest - lightest > 1e-9 * heaviest;
  const double barrier = turns ? std::sqrt(heaviest - lightest) : 1;
  const bool boson = medium.particle().statistics == Statistics::boson;
  Momenta result{.grading = (level + 1) / 2};

  auto bands = band_edges(medium, std::pow(0.08 * barrier / density, 2));
  for (const double k2 : spikes(medium)) {
    split_band(bands, k2);
  }
  for (std::size_t b = 1; turns && b < bands.size(); ++b) {
    const double top = std::sqrt(bands[b].mass2 - bands[b - 1].mass2);
    // It takes four to follow the element's cubics, and more where the band is wider than T or its
    // nodes crowd toward both ends.
    const double needed = top < 0.2 * barrier ? 3 : std::max(3.5, 2.5 * top + 1);
    // Closed paths hold the slowest particles, among which a boson's higher functions lie.
    const bool closed =
        bands[b].mass2 <= std::min(medium.edge_mass2().front(), medium.edge_mass2().back());
    const double soft = boson ? (radial - served_radial) * (closed ? 0.8 : 0.2) : 0;
    const std::size_t count =
        round_up(needed + soft + level * (1 + top / 2) + (bands[b].extreme ? 1 : 0));
    for (const auto& [x, weight] : internal::gauss(count, 0, 1)) {
      const auto [share, slope] = share_of_band(bands[b - 1], bands[b], x, level > 0 ? 2 : 0.5);
      result.labels.push_back(
          {bands[b - 1].mass2 + top * top * share, top * top * slope * weight / 2});
    }
  }

  // The paths that cross, by their momentum q over the summit, out to where the plasma is empty.
  const double mass = std::sqrt(heaviest);
  const double kinetic =
      std::max(14 + 2 * level + 3 * (radial - served_radial),
               medium.radial_basis().tail_reach(static_cast<std::size_t>(radial) + level - 3));
  double reach = 0;
  double inward = 0;
  double outward = 0;
  for (std::size_t e = 0; e < medium.mesh().size(); ++e) {
    const Stations& here = medium.nodes(e);
    const double temperature = here.temperature[0];
    const double gamma = here.beta_gamma[0] * temperature;
    const double gamma_v = here.beta_gamma_v[0] * temperature;
    const double energy = kinetic * temperature + mass;
    const double p = std::sqrt(energy * energy - heaviest);
    reach = std::max(reach, p);
    inward = std::max(inward, gamma * p + gamma_v * energy);
    outward = std::max(outward, p / (gamma + gamma_v));
  }
  // The basis must be resolved in the plasma's frame. That takes more paths where they are boosted,
  // and more again where the basis has a hot tail.
  const double hot = medium.radial_basis().tail_weight > 0 ? 1.5 : 1;
  const double boosted = hot * (1 + std::log(inward / reach) / 5);
  for (const int direction : {1, -1}) {
    const double top = direction > 0 ? inward : outward;
    const double scale = 0.5 * focus * std::min({barrier, 1.0, top / 10});
    double from = 0;
    const auto add_up_to = [&](double to, double least) {
      const double nodes =
          density * (direction > 0 ? 2.3 * boosted : 2.3) * std::asinh((to - from) / scale);
      for (const auto& [x, dq] : internal::gauss_asinh(round_up(nodes + least), scale, to - from)) {
        result.labels.push_back({heaviest + (from + x) * (from + x), (from + x) * dq, direction});
      }
      from = to;
    };
    for (const double k2 : spikes(medium)) {
      if (direction > 0 && k2 > heaviest + std::pow(from + scale / 10, 2)) {
        add_up_to(std::sqrt(k2 - heaviest), 1.5 + level / 2.0);
      }
    }
    add_up_to(top, 0);
  }

  // The friction weighs δf with 1/E, and a boson's occupation grows as well, down to p ≈ m.
  const double scale =
      (boson ? 0.3 * std::min(barrier, 1.0) : std::min(0.1 + 0.6 * barrier, 0.6)) * focus;
  result.transverse = internal::gauss_asinh(
      round_up(density * 2.3 * hot * std::asinh(reach / scale)), scale, reach);
  for (auto& [p_perp, weight] : result.transverse) {
    weight *= p_perp / (4 * pi * pi);
  }
  return result;
}

}  // namespace wallflow::full
