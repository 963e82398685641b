// A species plugin: a kind of particle, its antiparticles included.
#pragma once

#include <span>

#include "wallflow/plugin.hpp"

namespace wallflow {

class WALLFLOW_API Species : public Plugin {
 public:
  static constexpr Kind kind = Kind::species;
  ~Species() override;

  [[nodiscard]] virtual Statistics statistics() const = 0;
  /// N: spins × colours × particles and antiparticles.
  [[nodiscard]] virtual double states() const = 0;
  /// m² in GeV², from the wall's fields and the temperature, both in GeV.
  [[nodiscard]] virtual double mass2(std::span<const double> fields, double temperature) const = 0;
  /// What holds when the recipe does not say `perturbed`.
  [[nodiscard]] virtual bool perturbed_by_default() const { return true; }
};

}  // namespace wallflow
