#include "physics/collisions/mass_interpolation.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::framework {
namespace {

/// Where just one mass varies, the nodes come from a rounded range. They then serve nearby walls.
std::vector<Masses> rounded_range(const std::vector<Masses>& curve, std::size_t leg, double scale) {
  const auto [light, heavy] =
      std::ranges::minmax(curve, {}, [&](const Masses& masses) { return masses.at(leg); });
  const double from = std::floor(4 * std::asinh(light.at(leg) / scale)) / 4;
  const double to = std::ceil(4 * std::asinh(heavy.at(leg) / scale)) / 4;
  constexpr int steps = 128;
  std::vector<Masses> range(steps + 1, light);
  for (int i = 0; i <= steps; ++i) {
    for (std::size_t other = 0; other < 4; ++other) {
      if (light.at(other) != heavy.at(other)) {
        range[static_cast<std::size_t>(i)].at(other) =
            scale * std::sinh(from + (to - from) * i / steps);
      }
    }
  }
  return range;
}

}  // namespace

MassInterpolation::MassInterpolation(std::vector<Masses> curve, int refinement, double scale)
    : scale_(scale) {
  for (std::size_t leg = 0; leg < 4; ++leg) {
    const auto constant = [&](const Masses& masses) { return masses.at(leg) == curve[0].at(leg); };
    const auto repeats = [&](std::size_t other) {
      return std::ranges::all_of(
          curve, [&](const Masses& masses) { return masses.at(leg) == masses.at(other); });
    };
    if (!std::ranges::all_of(curve, constant) && std::ranges::none_of(varying_, repeats)) {
      varying_.push_back(leg);
    }
  }
  if (varying_.size() == 1) {
    curve = rounded_range(curve, varying_[0], scale);
  }

  // The variance cannot be followed below round-off, so the last refinements share their nodes.
  const double enough = std::max(1e-6 * std::pow(1e-2, refinement), 1e-13);
  std::vector<double> variance(curve.size(), 1);
  std::vector<std::vector<double>> columns;
  std::vector<std::size_t> pivots;
  for (std::size_t pivot = 0; variance[pivot] > enough;
       pivot = static_cast<std::size_t>(std::ranges::max_element(variance) - variance.begin())) {
    const double norm = std::sqrt(variance[pivot]);
    std::vector<double> column;
    for (std::size_t n = 0; n < curve.size(); ++n) {
      double value = kernel(curve[n], curve[pivot]);
      for (const auto& earlier : columns) {
        value -= earlier[n] * earlier[pivot];
      }
      column.push_back(value / norm);
      variance[n] -= column[n] * column[n];
    }
    columns.push_back(std::move(column));
    pivots.push_back(pivot);
    nodes_.push_back(curve[pivot]);
  }
  factor_ = internal::Matrix(pivots.size(), pivots.size());
  for (std::size_t j = 0; j < pivots.size(); ++j) {
    for (std::size_t i = j; i < pivots.size(); ++i) {
      factor_(i, j) = columns[j][pivots[i]];
    }
  }
}

double MassInterpolation::kernel(const Masses& one, const Masses& other) const {
  double distance2 = 0;
  for (const std::size_t leg : varying_) {
    const double step = std::asinh(one.at(leg) / scale_) - std::asinh(other.at(leg) / scale_);
    distance2 += step * step;
  }
  return std::exp(-distance2 / 2);
}

std::vector<double> MassInterpolation::weights(const Masses& masses) const {
  std::vector<double> result;
  result.reserve(nodes_.size());
  for (const Masses& node : nodes_) {
    result.push_back(kernel(masses, node));
  }
  solve_lower(factor_, internal::Take::plain, result);
  solve_lower(factor_, internal::Take::transposed, result);
  return result;
}

}  // namespace wallflow::framework
