#include "report/scale.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace wallflow::framework {
namespace {

Scale fit(const Panel& panel, const Axis& axis, std::vector<double> Curve::*coordinate,
          double margin) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Curve& curve : panel.curves) {
    for (const double value : curve.*coordinate) {
      if (curve.draw != Curve::Draw::guide && std::isfinite(value) &&
          (!axis.logarithmic || value > 0)) {
        low = std::min(low, value);
        high = std::max(high, value);
      }
    }
  }
  if (low > high) {
    low = high = axis.logarithmic ? 1 : 0;
  }
  low = axis.from.value_or(low);
  high = std::max(axis.to.value_or(high), low);

  if (axis.logarithmic) {
    const double first = std::floor(std::log10(low) - margin);
    const double last = std::max(std::ceil(std::log10(high) + margin), first + 1);
    return {std::pow(10, first), std::pow(10, last), std::pow(10, std::ceil((last - first) / 6))};
  }
  if (high - low <= 1e-5 * std::abs(high)) {
    // Nothing varies, and gnuplot refuses an empty range.
    const double half = axis.whole_numbers || high == 0 ? 1 : std::abs(high) / 10;
    return {low - half, high + half, axis.whole_numbers ? 1 : round_step(-half, half)};
  }
  const double pad = margin * (high - low);
  const double step = round_step(low, high);
  return {axis.from ? low : low - pad, axis.to ? high : high + pad,
          axis.whole_numbers ? std::max(1.0, step) : step};
}

}  // namespace

double round_step(double from, double to) {
  const double rough = (to - from) / 6.5;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  for (const double factor : {1, 2, 5}) {
    if (factor * decade >= rough) {
      return factor * decade;
    }
  }
  return 10 * decade;
}

Scale x_scale(const Panel& panel) { return fit(panel, panel.x, &Curve::x, 0.03); }
Scale y_scale(const Panel& panel) { return fit(panel, panel.y, &Curve::y, 0.05); }

}  // namespace wallflow::framework
