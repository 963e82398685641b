// V on a grid of the fields and T, which is filled in blocks wherever it is read.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "wallflow/model.hpp"

namespace wallflow::python {

class Grid {
 public:
  /// With more fields, a grid would cost more than the single points.
  static constexpr std::size_t max_fields = 2;

  /// V at points that are listed end to end, each as its fields and T in GeV. Empty if that fails.
  using Many = std::function<std::vector<double>(std::span<const double> points)>;

  struct Reading {
    double value = 0;
    double doubt = 0;  ///< the change from a polynomial of two degrees less
    double slope = 0;  ///< V's change with the fields, over one step of the coarsest grid
  };

  Grid(Many many, const PhaseGuess& guess, double temperature, double fineness)
      : many_(std::move(many)),
        t_(temperature),
        fineness_(fineness),
        fields_(guess.outside.size()) {
    double largest = 0;
    for (std::size_t i = 0; i < fields_; ++i) {
      largest = std::max(largest, std::abs(guess.inside[i] - guess.outside[i]));
    }
    for (std::size_t i = 0; i < fields_; ++i) {
      const auto [low, high] = std::minmax(guess.outside[i], guess.inside[i]);
      const double scale = std::max(high - low, largest / 4);
      centres_[i] = std::clamp(0.0, low - scale, high + scale);
      widths_[i] = std::min(scale, 2 * temperature);
    }
  }

  /// Of a field, in GeV: the nodes are evenly spaced within this, and spread out beyond it.
  [[nodiscard]] double width(std::size_t field) const { return widths_[field]; }

  /// NaN where the function failed on arrays, or is not finite nearby.
  Reading read(std::span<const double> point) {
    Index corner{};
    std::array<Weights, max_fields + 1> fine{}, coarse{}, linear{}, rise{};
    for (std::size_t axis = 0; axis <= fields_; ++axis) {
      const double at = fineness_ * position(axis, point[axis]);
      if (!std::isfinite(at)) {
        return {at - at, at - at};
      }
      const double x = at - std::floor(at);
      corner[axis] = static_cast<int>(std::floor(at)) - side / 2 + 1;
      fine[axis] = polynomial(x, side);
      coarse[axis] = polynomial(x, side - 2);
      linear[axis] = polynomial(x, 2);
      rise[axis] = {0, 0, (x - 1) / 2, -x / 2, (1 - x) / 2, x / 2};
    }
    const std::scoped_lock lock(mutex_);
    auto known = cubes_.find(corner);
    if (known == cubes_.end()) {
      if (cubes_.size() > 5000) {
        cubes_.clear();
      }
      known = cubes_.emplace(corner, cube(corner)).first;
    }
    const std::vector<double>& values = known->second;
    const double near = values[(values.size() - 1) / (side - 1) * (side / 2)];
    const double change = weighed(values, fine, near);
    Reading reading{near + change, std::abs(weighed(values, coarse, near) - change)};
    for (std::size_t axis = 0; axis < fields_; ++axis) {
      auto weights = linear;
      weights[axis] = rise[axis];
      reading.slope = std::hypot(reading.slope, fineness_ * weighed(values, weights, near));
    }
    return reading;
  }

 private:
  static constexpr int side = 8;  ///< of a block, and of the nodes that one point is read from
  static constexpr double field_step = 1.0 / 48;  ///< in asinh of the field over its width
  static constexpr double t_step = 1.0 / 64;      ///< in ln T
  using Index = std::array<int, max_fields + 1>;
  using Weights = std::array<double, side>;

  [[nodiscard]] double position(std::size_t axis, double gev) const {
    return axis < fields_ ? std::asinh((gev - centres_[axis]) / widths_[axis]) / field_step
                          : std::log(gev / t_) / t_step;
  }
  [[nodiscard]] double node(std::size_t axis, double index) const {
    return axis < fields_ ? centres_[axis] + widths_[axis] * std::sinh(index * field_step)
                          : t_ * std::exp(index * t_step);
  }

  [[nodiscard]] std::size_t block_size() const {
    return fields_ == 1 ? side * side : side * side * side;
  }
  /// The nth node of the cube that starts at `corner`. The first axis runs fastest.
  [[nodiscard]] Index within(Index corner, std::size_t n) const {
    for (std::size_t axis = 0; axis <= fields_; ++axis, n /= side) {
      corner[axis] += static_cast<int>(n % side);
    }
    return corner;
  }

  /// V on the cube of nodes from `corner`. The blocks that it lacks are made in one call.
  std::vector<double> cube(const Index& corner) {
    std::vector<std::pair<Index, std::size_t>> places(
        block_size());  // each node's block, and number there
    std::vector<Index> missing;
    std::vector<double> points;
    for (std::size_t n = 0; n < places.size(); ++n) {
      auto& [block, number] = places[n];
      block = within(corner, n);
      for (std::size_t axis = fields_ + 1; axis-- > 0;) {
        // Zero, where symmetric phases lie, is in the middle of a block.
        const int offset = ((block[axis] + side / 2) % side + side) % side;
        block[axis] -= offset;
        number = number * side + offset;
      }
      if (blocks_.try_emplace(block, block_size(), std::nan("")).second) {
        missing.push_back(block);
        for (std::size_t m = 0; m < block_size(); ++m) {
          const Index index = within(block, m);
          for (std::size_t axis = 0; axis <= fields_; ++axis) {
            points.push_back(node(axis, index[axis] / fineness_));
          }
        }
      }
    }
    const std::vector<double> made = missing.empty() ? points : many_(points);
    for (std::size_t n = 0; n < made.size(); ++n) {
      blocks_[missing[n / block_size()]][n % block_size()] = made[n];
    }
    std::vector<double> values(places.size());
    std::ranges::transform(places, values.begin(),
                           [&](const auto& place) { return blocks_[place.first][place.second]; });
    return values;
  }

  /// Lagrange's, for the middle `count` nodes, at x between the two innermost.
  static Weights polynomial(double x, int count) {
    Weights weights{};
    const int first = (side - count) / 2;
    for (int i = first; i < first + count; ++i) {
      weights[i] = 1;
      for (int j = first; j < first + count; ++j) {
        weights[i] *= j == i ? 1 : (x + 0.5 * side - 1 - j) / (i - j);
      }
    }
    return weights;
  }

  /// Less a nearby value, which keeps the weights' rounding out of the result.
  [[nodiscard]] double weighed(const std::vector<double>& values,
                               const std::array<Weights, max_fields + 1>& weights,
                               double less) const {
    double sum = 0;
    for (std::size_t n = 0; n < values.size(); n += side) {
      const double weight =
          weights[1][n / side % side] * (fields_ == 1 ? 1 : weights[2][n / side / side]);
      for (std::size_t i = 0; weight != 0 && i < side; ++i) {
        sum += weight * weights[0][i] * (values[n + i] - less);
      }
    }
    return sum;
  }

  Many many_;
  double t_;
  double fineness_;
  std::size_t fields_;
  std::array<double, max_fields> centres_{}, widths_{};
  std::mutex mutex_;
  std::map<Index, std::vector<double>> blocks_;  ///< by their first node
  std::map<Index, std::vector<double>> cubes_;   ///< recent ones, since gathering them is slow
};

}  // namespace wallflow::python
