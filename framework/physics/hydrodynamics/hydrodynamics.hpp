// The plasma on the two sides of a wall that moves at a given speed. + is outside and − inside.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "physics/hydrodynamics/wave.hpp"
#include "physics/thermodynamics/phase_pair.hpp"

namespace wallflow::physics {

enum class Regime { deflagration, hybrid, detonation };
const char* name_of(Regime regime);

/// v₊ and v₋ are in the wall's frame.
struct Junction {
  Regime regime = Regime::deflagration;
  double v_w = 0;
  double v_plus = 0, v_minus = 0;
  double t_plus = 0, t_minus = 0;
};

/// The v at which a fluid of this enthalpy carries the flux w γ² v.
double speed_for_flux(double enthalpy, double flux);

/// Like its phases, it learns as it is asked: each thread needs its own copy.
class Hydrodynamics {
 public:
  /// The pair's temperature is T_n, that of the plasma far ahead. Throws Failure unless both phases
  /// have a sound speed.
  explicit Hydrodynamics(const PhasePair& phases);

  [[nodiscard]] const PhasePair& phases() const { return phases_; }
  [[nodiscard]] const EffectivePotential& potential() const { return *phases_.potential; }
  [[nodiscard]] double t_n() const { return phases_.outside.t; }
  Phase& outside() { return outside_; }
  Phase& inside() { return inside_; }

  /// V outside − V inside, at T_n. The members below need it to be positive.
  [[nodiscard]] double driving_pressure() const {
    return phases_.inside.pressure - phases_.outside.pressure;
  }
  /// The strength Δ(e − p/c²)/3w at T_n, for a given c².
  [[nodiscard]] double alpha(double sound2) const;

  /// The slowest detonation. The inside phase may not exist at its T₋: it then only divides the
  /// speeds that are tried as deflagrations from those that are tried as detonations.
  /// Throws Failure for an inverse transition.
  const Junction& jouguet();
  /// Throws Failure if no flow has this speed, or if a phase ends too soon for it.
  Junction match(double v_w);
  /// With the phases continued past their ends, to tell the user what a table lacks.
  Junction estimate(double v_w);

  struct Surroundings {
    std::vector<WavePoint> points;  ///< by ascending ξ, from 0 to 1
    double kinetic = 0;             ///< the fluid's kinetic energy over the bubble's volume, or NaN
  };
  Surroundings surroundings(const Junction& junction);

 private:
  std::optional<Junction> behind_wave(double v_w, double t_minus);
  double excess_heat(double v_w, double t_minus);
  Junction deflagration(double v_w);
  Junction detonation(double v_w);

  PhasePair phases_;
  Phase outside_, inside_;
  std::optional<Junction> jouguet_;
  double t_level_ = 0;  ///< at which the inside has the enthalpy of the outside at T_n
  std::map<double, Junction> known_;
};

}  // namespace wallflow::physics
