#include "momenta.hpp"

#include <algorithm>
#include <numbers>

namespace wallflow::full {
namespace {

using std::numbers::pi;

/// A value of m² at an edge. δf jumps between the paths on either side of a summit.
struct Threshold {
  double mass2 = 0;
  bool extreme = false;
};

/// The values of k² that bound the bands of paths that turn. One band turns in one element, so no
/// kink falls inside a band. Bands thinner than `thinnest` are merged.
std::vector<Threshold> band_edges(std::span<const double> mass2, double thinnest) {
  std::vector<double> distinct(mass2.begin(), mass2.end());
  distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
  std::vector<Threshold> all;
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    const bool end = i == 0 || i + 1 == distinct.size();
    all.push_back({distinct[i],
                   end || (distinct[i] - distinct[i - 1]) * (distinct[i + 1] - distinct[i]) < 0});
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

std::size_t round_up(double count) { return static_cast<std::size_t>(std::ceil(count)); }

}  // namespace

Momenta choose_momenta(const Medium& medium, int level) {
  // Slow particles hardly collide, so δf has a spike at p̄ = 0. Each level also closes in on it.
  const double density = std::pow(1.25, level);
  const double focus = std::pow(0.7, level);
  const auto [lightest, heaviest] = std::ranges::minmax(medium.edge_mass2());
  // The momentum that the wall can turn back. Less than this is lost in the round-off of k².
  const bool turns = heaviest - lightest > 1e-9 * heaviest;
  const double barrier = turns ? std::sqrt(heaviest - lightest) : 1;
  Momenta result{.grading = (level + 1) / 2};

  const auto bands = band_edges(medium.edge_mass2(), std::pow(0.08 * barrier / density, 2));
  for (std::size_t b = 1; turns && b < bands.size(); ++b) {
    // In q, the momentum left at the band's lower edge. Below a summit also in the deficit.
    const double top = std::sqrt(bands[b].mass2 - bands[b - 1].mass2);
    // It takes four to follow the element's cubics, and more where the band is wider than T.
    const std::size_t count =
        round_up(level * (1 + top / 2) + (top < 0.2 * barrier ? 3 : std::max(3.5, 2.5 * top + 1)));
    for (const auto& [x, weight] : internal::gauss(count, 0, 1)) {
      const double share = bands[b].extreme ? x * x * (3 - 2 * x) : x * x;
      const double slope = bands[b].extreme ? 6 * x * (1 - x) : 2 * x;
      result.labels.push_back(
          {bands[b - 1].mass2 + top * top * share, top * top * slope * weight / 2});
    }
  }

  // The paths that cross, by their momentum q over the summit, out to where the plasma is empty.
  const double mass = std::sqrt(heaviest);
  double reach = 0;
  double inward = 0;
  double outward = 0;
  for (std::size_t e = 0; e < medium.mesh().size(); ++e) {
    const Stations& here = medium.nodes(e);
    const double temperature = here.temperature[0];
    const double gamma = here.beta_gamma[0] * temperature;
    const double gamma_v = here.beta_gamma_v[0] * temperature;
    const double energy =
        std::max(14.0 + 2 * level,
                 medium.radial_basis().tail_reach(4 + 2 * static_cast<std::size_t>(level))) *
            temperature +
        mass;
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
    const std::size_t count =
        round_up(density * (direction > 0 ? 2.3 * boosted : 2.3) * std::asinh(top / scale));
    for (const auto& [q, dq] : internal::gauss_asinh(count, scale, top)) {
      result.labels.push_back({heaviest + q * q, q * dq, direction});
    }
  }

  // The friction weighs δf with 1/E, and a boson's occupation grows as well, down to p ≈ m.
  const bool boson = medium.particle().statistics == Statistics::boson;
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
