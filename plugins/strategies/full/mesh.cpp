#include "mesh.hpp"

#include <algorithm>
#include <cmath>
#include "wallflow/internal/text.hpp"

namespace wallflow::full {
namespace {

/// Far more than any smooth wall needs, and few enough to fit in memory.
constexpr std::size_t most_elements = 400;

/// ∫₀ˣ of the nodes' cubics. Two Gauss points are exact.
Nodal integrated_lagrange(double x) {
  const double offset = 0.5 / std::sqrt(3.0);
  return (lagrange(x * (0.5 - offset)) + lagrange(x * (0.5 + offset))) * (x / 2);
}

/// Elements that grow by about `ratio` from the length `first`, as distances from the wall.
std::vector<double> tail(double first, double ratio, double reach, bool exact) {
  std::vector<double> distances{first};
  for (double length = first * ratio; distances.back() < reach; length *= ratio) {
    distances.push_back(distances.back() + length);
  }
  const double shrink = exact ? reach / distances.back() : 1;
  for (double& distance : distances) {
    distance *= shrink;
  }
  return distances;
}

}  // namespace

std::size_t Mesh::element_at(double z) const {
  return static_cast<std::size_t>(std::upper_bound(edges.begin() + 1, edges.end() - 1, z) -
                                  (edges.begin() + 1));
}

Nodal Mesh::interpolation(std::size_t element, double z) const {
  return lagrange(std::clamp((z - edges[element]) / length(element), 0.0, 1.0));
}

double Mesh::in_wall(double z) const { return std::clamp(z, wall_from, wall_to); }

bool Mesh::repeats(std::size_t element) const {
  return element > 0 && outside_wall(element) && outside_wall(element - 1);
}

/// All as shares of a feature's range.
struct WallShape::Demands {
  double misfit;      // of the feature that its slope's cubic adds up to
  double step;        // the largest change within an element
  double negligible;  // what may be left out at the wall's two ends
};

WallShape::WallShape(const Problem& problem, std::span<const std::size_t> species)
    : grid_(problem.grid) {
  for (const std::size_t s : species) {
    add_feature(problem.species[s].mass2, true);
  }
  add_feature([flow = problem.flow](double z) { return flow(z).temperature; }, false);
  add_feature([flow = problem.flow](double z) { return flow(z).velocity; }, false);
}

void WallShape::add_feature(std::function<Sloped(double)> function, bool is_mass) {
  Feature feature{.at = std::move(function), .is_mass = is_mass};
  for (const double z : grid_) {
    feature.values.push_back(feature.at(z).value);
  }
  const auto [least, most] = std::ranges::minmax(feature.values);
  feature.range = most - least;
  if (feature.range > 1e-11 * std::abs(most)) {  // less is round-off
    features_.push_back(std::move(feature));
  }
}

std::vector<double> WallShape::extrema(const Feature& feature, double prominence) const {
  const std::vector<double>& values = feature.values;
  std::vector<double> found;
  double direction = 0;
  std::size_t best = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double change = values[i] - values[best];
    if (change * direction > 0) {
      best = i;
    } else if (std::abs(change) > prominence * feature.range) {
      if (direction != 0) {
        double before = grid_[best - 1];
        double after = grid_[best + 1];
        for (int halving = 0; halving < 30; ++halving) {
          const double middle = (before + after) / 2;
          (feature.at(middle).slope * direction > 0 ? before : after) = middle;
        }
        found.push_back(before);
      }
      direction = change > 0 ? 1 : -1;
      best = i;
    }
  }
  return found;
}

bool WallShape::turns_back() const {
  return std::ranges::any_of(features_, [&](const Feature& feature) {
    return feature.is_mass && !extrema(feature, 0.03).empty();
  });
}

/// The wall's two ends and the masses' extrema, ascending.
std::vector<double> WallShape::landmarks(const Demands& demands) const {
  std::size_t first = grid_.size() - 1;
  std::size_t last = 0;
  std::vector<double> points;
  for (const Feature& feature : features_) {
    const auto differs = [&](std::size_t i, double end) {
      return std::abs(feature.values[i] - end) > demands.negligible * feature.range;
    };
    for (std::size_t i = 1; i + 1 <= grid_.size(); ++i) {
      first = differs(i, feature.values.front()) ? std::min(first, i - 1) : first;
      last = differs(i - 1, feature.values.back()) ? std::max(last, i) : last;
    }
    if (feature.is_mass) {
      const std::vector<double> turns = extrema(feature, 10 * demands.negligible);
      points.insert(points.end(), turns.begin(), turns.end());
    }
  }
  points.push_back(grid_[first]);
  points.push_back(grid_[last]);
  std::ranges::sort(points);
  const double close = 1e-7 * (points.back() - points.front());
  const auto same = [&](double a, double b) { return b - a < close; };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
  return points;
}

bool WallShape::resolves(double from, double to, const Demands& demands) const {
  const double length = to - from;
  const auto first =
      static_cast<std::size_t>(std::ranges::upper_bound(grid_, from) - grid_.begin());
  for (const Feature& feature : features_) {
    const double start = feature.at(from).value;
    Nodal slopes{};
    Nodal values{};
    for (std::size_t n = 0; n < node_count; ++n) {
      const Sloped here = feature.at(from + length * gauss_x[n]);
      values[n] = here.value;
      slopes[n] = here.slope;
    }
    const auto fits = [&](double x, double value) {
      const double misfit = start + length * sum(slopes * integrated_lagrange(x)) - value;
      return std::abs(misfit) <= demands.misfit * feature.range &&
             std::abs(value - start) <= demands.step * feature.range;
    };
    bool good = fits(1, feature.at(to).value) && fits(0.5, feature.at(from + length / 2).value);
    for (std::size_t n = 0; good && n < node_count; ++n) {
      good = fits(gauss_x[n], values[n]);
    }
    for (std::size_t i = first; good && i < grid_.size() && grid_[i] < to; ++i) {
      good = fits((grid_[i] - from) / length, feature.values[i]);
    }
    if (!good) {
      return false;
    }
  }
  return true;
}

void WallShape::divide(double from, double to, const Demands& demands,
                       std::vector<double>& edges) const {
  // March on with the longest elements that will do. Each is at most twice the last.
  std::vector<double> marks{from};
  double longest = (to - from) * demands.step;
  while (marks.back() < to) {
    const double start = marks.back();
    double length = longest;
    while (!resolves(start, std::min(start + length, to), demands)) {
      length *= 0.85;
      if (length < 1e-7 * (to - from) || edges.size() + marks.size() > most_elements) {
        throw Failure("rough_wall",
                      "the wall has a jump or noise near z = " + internal::rounded(start, 4) +
                          "/T that the solver cannot follow to this tolerance");
      }
    }
    marks.push_back(start + length);
    longest = std::min(2 * length, (to - from) * demands.step);
  }
  // The last one overshoots. Shrink them all alike, rather than leave a sliver.
  const std::size_t count = marks.size() - 1;
  const double used =
      static_cast<double>(count) - (marks[count] - to) / (marks[count] - marks[count - 1]);
  for (std::size_t i = 1; i < count; ++i) {
    const double place = used * static_cast<double>(i) / static_cast<double>(count);
    const auto whole = static_cast<std::size_t>(place);
    edges.push_back(std::lerp(marks[whole], marks[whole + 1], place - std::floor(place)));
  }
  edges.push_back(to);
}

Mesh WallShape::mesh(int level, const Reach& reach, std::optional<double> box) const {
  // Elements shrink by about 1.45 a level, and the misfit goes as their fifth power.
  const double shrink = std::pow(1.45, -level);
  const Demands demands{.misfit = 1e-3 * std::pow(shrink, 5),
                        .step = 0.45 * shrink,
                        .negligible = 3e-5 * std::pow(0.1, level)};
  std::vector<double> points = landmarks(demands);
  if (box) {
    for (double& z : points) {
      z = std::clamp(z, -*box, *box);
    }
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (points.size() < 2) {
      throw Failure("empty_box", "the wall lies outside the box, which is centred on z = 0");
    }
  }
  std::vector<double> wall{points.front()};
  for (std::size_t i = 1; i < points.size(); ++i) {
    divide(points[i - 1], points[i], demands, wall);
  }

  Mesh mesh{.wall_from = wall.front(), .wall_to = wall.back(), .boxed = box.has_value()};
  const double ratio = std::pow(6, std::pow(0.75, level));
  const auto beyond = [&](double last_length, double distance) {
    // A sliver between the wall and the box would hold nothing.
    return box && distance < 1e-6 * last_length
               ? std::vector<double>{}
               : tail(last_length * std::sqrt(ratio), ratio, box ? distance : distance / shrink,
                      mesh.boxed);
  };
  for (const double distance :
       beyond(wall[1] - wall[0], box ? wall.front() + *box : reach.upstream)) {
    mesh.edges.insert(mesh.edges.begin(), wall.front() - distance);
  }
  mesh.edges.insert(mesh.edges.end(), wall.begin(), wall.end());
  for (const double distance :
       beyond(wall.back() - wall[wall.size() - 2], box ? *box - wall.back() : reach.downstream)) {
    mesh.edges.push_back(wall.back() + distance);
  }
  return mesh;
}

}  // namespace wallflow::full
