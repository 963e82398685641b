#include "results/barriers.hpp"

#include <algorithm>
#include <functional>

namespace wallflow::framework {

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

}  // namespace wallflow::framework
