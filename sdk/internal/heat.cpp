#include "wallflow/internal/heat.hpp"

#include <array>
#include <cmath>
#include <mutex>

#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::internal {
namespace {

HeatedBasis orthonormalise(Statistics statistics, const RadialShape& shape) {
  const int heat = shape.heat;
  HeatedBasis basis{.statistics = statistics};
  if (heat > 0) {
    // The tail holds about as many particles, by their flux, as a wall can turn back.
    basis.tail_energy = std::pow(2, (heat + 3) / 2.0);
    basis.tail_weight = 1 / (basis.tail_energy * basis.tail_energy);
  }
  constexpr std::array<double, 4> soft_scales{0, 0.7, 0.25, 0.3};
  constexpr std::array<double, 4> cutoffs{0, 0, 0.07, 0.2};
  basis.soft_scale = soft_scales.at(static_cast<std::size_t>(shape.softness));
  basis.cutoff = cutoffs.at(static_cast<std::size_t>(shape.softness));
  Rule measure = momentum_rule(shape != RadialShape{} ? 400 : 240,
                               std::max(225.0, 1.5 * basis.tail_reach(RadialBasis::max_size)));
  for (auto& [x, weight] : measure) {
    weight *= basis.weight(x);
    x = basis.coordinate(x);
  }
  basis.polynomials = Orthonormal(measure, RadialBasis::max_size);
  return basis;
}

}  // namespace

const HeatedBasis& HeatedBasis::of(Statistics statistics, RadialShape shape) {
  struct Slot {
    std::once_flag once;
    HeatedBasis basis;
  };
  static std::array<std::array<Slot, RadialShape::max_heat + 1>, 5> slots;
  const bool boson = statistics == Statistics::boson;
  shape.softness = boson ? shape.softness : Softness::plain;
  shape.screened = false;
  Slot& slot = slots.at(boson ? 1 + static_cast<std::size_t>(shape.softness) : 0)
                   .at(static_cast<std::size_t>(shape.heat));
  std::call_once(slot.once, [&] { slot.basis = orthonormalise(statistics, shape); });
  return slot.basis;
}

void HeatedBasis::evaluate(double p, std::span<double> values) const {
  polynomials.evaluate(coordinate(p), values);
}

double HeatedBasis::weight(double energy) const {
  const double ratio = tail_weight > 0 ? energy / tail_energy : 0;
  const double softness = cutoff > 0 ? cutoff / energy : 0;
  return response(statistics, energy) / (1 + softness * softness) +
         tail_weight * std::exp(-ratio * ratio);
}

double HeatedBasis::tail_reach(std::size_t count) const {
  return tail_energy * std::sqrt(8 + static_cast<double>(count));
}

}  // namespace wallflow::internal
