#include "physics/wall/path.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wallflow::physics {
namespace {

std::vector<Fields> places_of(const WallPoints& points) {
  const std::size_t count = points.value.size() / points.z.size();
  std::vector<Fields> places;
  for (std::size_t n = 0; n < points.value.size(); n += count) {
    places.emplace_back(&points.value[n], &points.value[n] + count);
  }
  return places;
}

}  // namespace

Path path_of(const WallPoints& points, const PhasePair& phases) {
  const std::vector<Fields> places = places_of(points);
  std::vector<double> length = {0};
  for (std::size_t j = 1; j < places.size(); ++j) {
    length.push_back(length.back() + separation(places[j - 1], places[j]));
  }
  return [=](double x) {
    const double wanted = x * length.back();
    const auto j = static_cast<std::size_t>(
        std::lower_bound(length.begin() + 1, length.end() - 1, wanted) - length.begin());
    const double step = length[j] - length[j - 1];
    Fields fields =
        between(places[j - 1], places[j], step > 0 ? (wanted - length[j - 1]) / step : 0);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      fields[i] += std::lerp(phases.outside.fields[i] - places.front()[i],
                             phases.inside.fields[i] - places.back()[i], x);
    }
    return fields;
  };
}

Plane plane_around(const EffectivePotential& potential, const WallPoints& points, double t) {
  const std::vector<Fields> places = places_of(points);
  Fields low = places.front();
  Fields high = low;
  const double start = potential(places.front(), t);
  Plane plane;
  for (const Fields& place : places) {
    std::ranges::transform(low, place, low.begin(), std::ranges::min);
    std::ranges::transform(high, place, high.begin(), std::ranges::max);
    plane.barrier = std::max(plane.barrier, potential(place, t) - start);
  }
  std::vector<std::size_t> order(low.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return low[i] - high[i]; });
  const std::size_t a = plane.x_field = std::min(order[0], order[1]);
  const std::size_t b = plane.y_field = std::max(order[0], order[1]);

  constexpr int steps = 40;
  const double margin = 0.15 * (high[order[0]] - low[order[0]]);
  for (int n = 0; n <= steps; ++n) {
    plane.x.push_back(std::lerp(low[a] - margin, high[a] + margin, 1.0 * n / steps));
    plane.y.push_back(std::lerp(low[b] - margin, high[b] + margin, 1.0 * n / steps));
  }
  for (const double x : plane.x) {
    for (const double y : plane.y) {
      Fields fields = places.front();
      if (fields.size() > 2) {
        fields = std::ranges::min(places, {}, [&](const Fields& place) {
          return std::hypot(place[a] - x, place[b] - y);
        });
      }
      fields[a] = x;
      fields[b] = y;
      try {
        plane.heights.push_back(potential(fields, t) - start);
      } catch (const Failure&) {  // no wall goes there, so V need not be known
        plane.heights.push_back(NAN);
      }
    }
  }
  return plane;
}

}  // namespace wallflow::physics
