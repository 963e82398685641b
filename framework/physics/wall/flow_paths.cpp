#include "physics/wall/flow_paths.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace wallflow::physics {

std::vector<double> barriers(const std::vector<double>& mass2) {
  if (mass2.size() < 2) {
    return {};
  }
  const auto [lightest, heaviest] = std::ranges::minmax(mass2);
  const double noise = 1e-6 * (heaviest - lightest);
  std::vector<double> levels{mass2.front(), mass2.back()};
  for (std::size_t n = 1; n + 1 < mass2.size(); ++n) {
    if (mass2[n] > mass2[n - 1] && mass2[n] >= mass2[n + 1]) {
      levels.push_back(mass2[n]);
    }
  }
  std::erase_if(levels, [&, floor = lightest](double level) { return !(level > floor + noise); });
  std::ranges::sort(levels, std::greater());
  const auto same = [&](double higher, double lower) { return higher - lower <= noise; };
  levels.erase(std::unique(levels.begin(), levels.end(), same), levels.end());
  levels.resize(std::min<std::size_t>(levels.size(), 4));
  return levels;
}

std::vector<Stretch> stretches(const std::vector<double>& z, const std::vector<double>& mass2,
                               double k2) {
  std::vector<Stretch> found;
  for (std::size_t n = 0; n < z.size(); ++n) {
    const bool allowed = k2 > mass2[n];
    if (n == 0 ? allowed : allowed != (k2 > mass2[n - 1])) {
      if (allowed) {
        found.push_back({.turns_left = n > 0});
      }
      found.back().turns_right = !allowed;
      if (n > 0) {
        const double share = (k2 - mass2[n - 1]) / (mass2[n] - mass2[n - 1]);
        found.back().z.push_back(std::lerp(z[n - 1], z[n], share));
        found.back().p_z.push_back(0);
      }
    }
    if (allowed) {
      found.back().z.push_back(z[n]);
      found.back().p_z.push_back(std::sqrt(k2 - mass2[n]));
    }
  }
  return found;
}

}  // namespace wallflow::physics
