#include "wallflow/collisions.hpp"

#include <cmath>
#include <numbers>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow {
namespace {

using std::numbers::pi;

/// Stieltjes' procedure, on a rule in y = √p̄ that reaches well past the last polynomial's zeros.
RadialBasis orthonormalise(Statistics statistics) {
  internal::Rule rule = internal::gauss(240, 0, 15);
  for (auto& [y, weight] : rule) {
    weight *= std::pow(y, 5) * internal::response(statistics, y * y) / (pi * pi);
  }
  RadialBasis basis;
  std::vector<double> older(rule.size(), 0);
  std::vector<double> old(rule.size(), 0);
  double previous_norm = 0;
  for (std::size_t i = 0; i < RadialBasis::max_size; ++i) {
    double shift = 0;
    for (std::size_t n = 0; n < rule.size(); ++n) {
      shift += rule[n].weight * rule[n].x * old[n] * old[n];
    }
    double norm = 0;
    for (std::size_t n = 0; n < rule.size(); ++n) {
      older[n] = i == 0 ? 1 : (rule[n].x - shift) * old[n] - previous_norm * older[n];
      norm += rule[n].weight * older[n] * older[n];
    }
    norm = std::sqrt(norm);
    for (double& value : older) {
      value /= norm;
    }
    old.swap(older);
    basis.scale.push_back(1 / norm);
    basis.shift.push_back(shift);
    basis.back.push_back(previous_norm / norm);
    previous_norm = norm;
  }
  return basis;
}

}  // namespace

const RadialBasis& RadialBasis::of(Statistics statistics) {
  static const RadialBasis fermion = orthonormalise(Statistics::fermion);
  static const RadialBasis boson = orthonormalise(Statistics::boson);
  return statistics == Statistics::fermion ? fermion : boson;
}

void RadialBasis::evaluate(double p, std::span<double> values) const {
  const double y = std::sqrt(p);
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] =
        i == 0 ? scale[0]
               : scale[i] * (y - shift[i]) * values[i - 1] - (i > 1 ? back[i] * values[i - 2] : 0);
  }
}

std::vector<double> Rates::loss_momenta(std::size_t count) {
  std::vector<double> momenta;
  for (std::size_t n = 0; n < count; ++n) {
    const double x = -std::cos(pi * (static_cast<double>(n) + 0.5) / static_cast<double>(count));
    momenta.push_back(softest * std::pow(hardest / softest, (x + 1) / 2));
  }
  return momenta;
}

}  // namespace wallflow
