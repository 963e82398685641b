#include "wallflow/collisions.hpp"

#include <array>
#include <cmath>
#include <mutex>
#include <numbers>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow {
namespace {

using std::numbers::pi;

/// Stieltjes' procedure, on a rule in y = √p̄ that reaches well past the last polynomial's zeros.
RadialBasis orthonormalise(Statistics statistics, int heat) {
  RadialBasis basis{.statistics = statistics};
  if (heat > 0) {
    // The tail holds about as many particles, by their flux, as a wall can turn back.
    basis.tail_energy = std::pow(2, (heat + 3) / 2.0);
    basis.tail_weight = 1 / (basis.tail_energy * basis.tail_energy);
  }
  const double reach = std::max(225.0, 1.5 * basis.tail_reach(RadialBasis::max_size));
  internal::Rule rule = internal::gauss(heat > 0 ? 400 : 240, 0, std::sqrt(reach));
  for (auto& [y, weight] : rule) {
    weight *= std::pow(y, 5) * basis.weight(y * y) / (pi * pi);
  }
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

const RadialBasis& RadialBasis::of(Statistics statistics, int heat) {
  struct Slot {
    std::once_flag once;
    RadialBasis basis;
  };
  static std::array<std::array<Slot, max_heat + 1>, 2> slots;
  Slot& slot =
      slots.at(statistics == Statistics::fermion ? 0 : 1).at(static_cast<std::size_t>(heat));
  std::call_once(slot.once, [&] { slot.basis = orthonormalise(statistics, heat); });
  return slot.basis;
}

double RadialBasis::weight(double energy) const {
  const double ratio = tail_weight > 0 ? energy / tail_energy : 0;
  return internal::response(statistics, energy) + tail_weight * std::exp(-ratio * ratio);
}

double RadialBasis::tail_reach(std::size_t count) const {
  return tail_energy * std::sqrt(8 + static_cast<double>(count));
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
