#include "wallflow/internal/heat.hpp"

#include <array>
#include <cmath>
#include <mutex>

#include "wallflow/internal/equilibrium.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::internal {
namespace {

HeatedBasis orthonormalise(Statistics statistics, int heat) {
  HeatedBasis basis{.statistics = statistics};
  if (heat > 0) {
    // The tail holds about as many particles, by their flux, as a wall can turn back.
    basis.tail_energy = std::pow(2, (heat + 3) / 2.0);
    basis.tail_weight = 1 / (basis.tail_energy * basis.tail_energy);
  }
  Rule measure = momentum_rule(heat > 0 ? 400 : 240,
                               std::max(225.0, 1.5 * basis.tail_reach(RadialBasis::max_size)));
  for (auto& [x, weight] : measure) {
    weight *= basis.weight(x);
    x = std::sqrt(x);
  }
  basis.in_root_p = Orthonormal(measure, RadialBasis::max_size);
  return basis;
}

}  // namespace

const HeatedBasis& HeatedBasis::of(Statistics statistics, int heat) {
  struct Slot {
    std::once_flag once;
    HeatedBasis basis;
  };
  static std::array<std::array<Slot, max_heat + 1>, 2> slots;
  Slot& slot =
      slots.at(statistics == Statistics::fermion ? 0 : 1).at(static_cast<std::size_t>(heat));
  std::call_once(slot.once, [&] { slot.basis = orthonormalise(statistics, heat); });
  return slot.basis;
}

void HeatedBasis::evaluate(double p, std::span<double> values) const {
  in_root_p.evaluate(std::sqrt(p), values);
}

double HeatedBasis::weight(double energy) const {
  const double ratio = tail_weight > 0 ? energy / tail_energy : 0;
  return response(statistics, energy) + tail_weight * std::exp(-ratio * ratio);
}

double HeatedBasis::tail_reach(std::size_t count) const {
  return tail_energy * std::sqrt(8 + static_cast<double>(count));
}

std::vector<std::shared_ptr<const Rates>> HeatedCollisions::along(
    const Problem& problem, std::span<const double> z, const Resolution& resolution) const {
  return heated_along(problem, z, {resolution});
}

std::vector<std::shared_ptr<const Rates>> rates_along(const Problem& problem,
                                                      std::span<const double> z,
                                                      const HeatedResolution& resolution) {
  const Collisions& collisions = *problem.collisions;
  return resolution.heat == 0 ? collisions.along(problem, z, resolution)
                              : dynamic_cast<const HeatedCollisions&>(collisions)
                                    .heated_along(problem, z, resolution);
}

}  // namespace wallflow::internal
