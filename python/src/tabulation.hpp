// A potential that is quick on arrays and slow on single points. The solver asks for one point at
// a time, so it is served from grids.
#pragma once

#include "grid.hpp"

namespace wallflow::python {

class Tabulation {
 public:
  /// A point is its fields and then T, in GeV.
  using Single = std::function<double(std::span<const double> point)>;

  Tabulation(Single single, const Grid::Many& many, const PhaseGuess& guess, double temperature)
      : single_(std::move(single)),
        many_(many),
        guess_(guess),
        t_(temperature),
        fields_(guess.outside.size()),
        grids_{Grid(many, guess, temperature, 1), Grid(many, guess, temperature, 4),
               Grid(many, guess, temperature, 16)} {}

  /// Whether arrays give the same values as single points, and V is smooth enough for the grid.
  bool probe() {
    // Each count of points is above that of the fields, so that no index means either.
    const std::vector<double> few = across_the_wall(7);
    std::vector<double> singles;
    for (std::size_t n = 0; n < few.size(); n += fields_ + 1) {
      singles.push_back(single_({&few[n], fields_ + 1}));
    }
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-12 * std::abs(a); };
    if (!std::ranges::equal(singles, many_(few), same)) {
      return false;
    }
    constexpr std::size_t count = 64;
    const std::vector<double> points = across_the_wall(count, 0.003);
    const std::vector<double> values = many_(points);
    std::vector<double> misses;
    for (std::size_t n = 0; n < values.size(); ++n) {
      misses.push_back(
          std::abs(grids_[0].read({&points[n * (fields_ + 1)], fields_ + 1}).value - values[n]));
      if (!std::isfinite(misses.back())) {
        return false;
      }
    }
    std::vector<double> heights = many_(across_the_wall(count, 0));
    if (misses.empty() || heights.empty() ||
        !std::ranges::all_of(heights, [](double v) { return std::isfinite(v); })) {
      return false;
    }
    std::ranges::sort(heights);
    std::ranges::sort(misses);
    // Medians, since a guess may be far uphill, and noise is everywhere while a kink is not.
    const double range = heights[count / 2] - heights.front();
    tolerance_ = std::max(3e-7 * range, 5 * misses[count / 2]);
    return tolerance_ < 1e-5 * range;
  }

  /// Of V near a minimum, in GeV⁴.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// The speed depends on V in the phases, and far less on V's shape between them. So on a slope
  /// a grid may also err by what a slight shift of the fields would make. Where it may err by more,
  /// a finer one takes over, and at last the function itself: gradually, so that V has no step.
  double operator()(std::span<const double> point) {
    double sum = 0;
    double left = 1;  // the share that falls to what is finer
    for (Grid& grid : grids_) {
      const Grid::Reading reading = grid.read(point);
      if (!std::isfinite(reading.value)) {
        break;
      }
      const double x =
          std::clamp(2 * reading.doubt / (tolerance_ + 3e-3 * reading.slope) - 1, 0.0, 1.0);
      if (x == 0) {
        return sum + left * reading.value;
      }
      const double passed_on = left * x * x * (3 - 2 * x);
      sum += (left - passed_on) * reading.value;
      left = passed_on;
    }
    return sum + left * single_(point);
  }

 private:
  /// Points between the guesses, with the fields and T scattered by this share.
  [[nodiscard]] std::vector<double> across_the_wall(std::size_t count,
                                                    double scatter = 0.02) const {
    std::vector<double> points;
    for (std::size_t n = 0; n < count; ++n) {
      const auto off = [&] {
        return scatter * std::abs(std::sin(2.4 * static_cast<double>(points.size() + 1)));
      };
      for (std::size_t i = 0; i < fields_; ++i) {
        const double share = (static_cast<double>(n) + 0.5) / static_cast<double>(count);
        points.push_back(std::lerp(guess_.outside[i], guess_.inside[i], share) +
                         off() * grids_[0].width(i));
      }
      points.push_back(t_ * (1 + off()));
    }
    return points;
  }

  Single single_;
  Grid::Many many_;
  PhaseGuess guess_;
  double t_;
  std::size_t fields_;
  std::array<Grid, 3> grids_;
  double tolerance_ = 0;
};

}  // namespace wallflow::python
