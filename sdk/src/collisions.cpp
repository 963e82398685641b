#include "wallflow/collisions.hpp"

#include <cmath>
#include <numbers>

#include "wallflow/internal/heat.hpp"

namespace wallflow {

const RadialBasis& RadialBasis::of(Statistics statistics) {
  static const RadialBasis fermion(Statistics::fermion, {});
  static const RadialBasis boson(Statistics::boson, {});
  return statistics == Statistics::fermion ? fermion : boson;
}

RadialBasis RadialBasis::shaped(Statistics statistics, RadialShape shape) {
  return {statistics, shape};
}

void RadialBasis::evaluate(double p, std::span<double> values) const {
  if (values.size() > max_size) {
    throw std::out_of_range("a RadialBasis has " + std::to_string(max_size) + " functions");
  }
  internal::HeatedBasis::of(statistics_, shape_).evaluate(p, values);
}

double RadialBasis::weight(double energy) const {
  return internal::HeatedBasis::of(statistics_, shape_).weight(energy);
}

double RadialBasis::taper(double p) const {
  return internal::HeatedBasis::of(statistics_, shape_).taper(p);
}

std::vector<double> Rates::loss_momenta(std::size_t count) {
  std::vector<double> momenta;
  for (std::size_t n = 0; n < count; ++n) {
    const double x =
        -std::cos(std::numbers::pi * (static_cast<double>(n) + 0.5) / static_cast<double>(count));
    momenta.push_back(softest * std::pow(hardest / softest, (x + 1) / 2));
  }
  return momenta;
}

}  // namespace wallflow
