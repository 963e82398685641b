#include "survey.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::profiles {
namespace {

/// Marks the points that one field needs, and returns its width, or zero if it is constant.
double mark(std::span<const Sloped> field, std::span<const double> z, std::vector<bool>& keep) {
  const auto [low, high] = std::ranges::minmax(field, {}, &Sloped::value);
  const double range = high.value - low.value;
  if (range <= 1e-13 * std::abs(high.value)) {
    return 0;
  }
  const auto steepest =
      std::ranges::max_element(field, {}, [](const Sloped& f) { return std::abs(f.slope); });
  const double centre = z[steepest - field.begin()];
  const double slope = std::abs(steepest->slope);
  const double scale = range / (2 * slope);

  const auto at_rest = [&](std::size_t i, const Sloped& end) {
    return std::abs(field[i].value - end.value) <= 1e-10 * range;
  };
  std::size_t first = 0;
  std::size_t last = z.size() - 1;
  while (at_rest(first + 1, field.front())) {
    ++first;
  }
  while (at_rest(last - 1, field.back())) {
    --last;
  }

  keep[first] = keep[last] = true;
  double travelled = 0;
  for (std::size_t kept = first, i = first + 1; i <= last; ++i) {
    const double change = std::abs(field[i].value - field[kept].value);
    const double step = z[i] - z[kept];
    // Noise in a dense table has large slopes over tiny steps, which are no feature.
    const bool bends =
        std::abs(field[i].slope - field[kept].slope) > slope / 16 && change > 1e-3 * range;
    if (i == last || change > range / 32 || bends ||
        step > std::max(scale, std::abs(z[i] - centre) / 4) / 16) {
      keep[i] = true;
      kept = i;
      travelled += change;
    }
  }
  return travelled / (2 * slope);
}

}  // namespace

Survey survey(const Profile& profile, std::span<const double> z) {
  Survey result;
  std::vector<bool> keep(z.size());
  std::vector<Sloped> field(z.size());
  const std::size_t count = profile.fields().size();
  for (std::size_t index = 0; index < count; ++index) {
    std::ranges::transform(z, field.begin(), [&](double at) { return profile.field(index, at); });
    const double width = mark(field, z, keep);
    result.width = result.width > 0 ? result.width : width;
  }
  for (std::size_t i = 0; i < z.size(); ++i) {
    if (keep[i]) {
      result.grid.push_back(z[i]);
    }
  }
  return result;
}

}  // namespace wallflow::profiles
