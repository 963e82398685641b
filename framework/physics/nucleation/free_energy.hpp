// V(φ, T) over many decades of the fields and of T. All here is in GeV.
#pragma once

#include <cmath>
#include <optional>

#include "physics/thermodynamics/phase_pair.hpp"

namespace wallflow::physics {

/// A minimum, in quantities that are constant for radiation and a vacuum energy.
struct PhasePoint {
  double t = 0;
  Fields fields = {};
  Fields drift = {};                                    ///< dφ/dln T
  double theta = 0;                                     ///< (w − 4p)/4
  double sigma = 0;                                     ///< s/T³
  double sigma_slope = 0;                               ///< dσ/dln T
  double noise = 0, sigma_noise = 0, fields_noise = 0;  ///< of V, σ and the fields
  bool has_flat = false;
  bool at_leap = false;  ///< its phase is not smooth on one side

  [[nodiscard]] double enthalpy() const { return sigma * t * t * t * t; }
  [[nodiscard]] double free_energy() const { return theta - enthalpy() / 4; }
  [[nodiscard]] double energy() const { return theta + 3 * enthalpy() / 4; }
  [[nodiscard]] double sound2() const { return 1 / (3 + sigma_slope / sigma); }
};

double length(const Fields& fields);
/// a + factor · b
Fields shifted(Fields a, double factor, const Fields& b);

class FreeEnergy {
 public:
  FreeEnergy(EffectivePotential::Function function, Domain domain, std::vector<std::string> names);

  /// Throws Failure where V is not finite or not known.
  double operator()(std::span<const double> fields, double t) const { return in_gev_(fields, t); }
  /// NaN there.
  [[nodiscard]] double or_nan(const Fields& fields, double t) const;
  [[nodiscard]] EffectivePotential in_units_of(double unit) const;

  [[nodiscard]] std::size_t field_count() const { return names_.size(); }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] std::string describe(const Fields& fields) const {
    return in_gev_.describe(fields);
  }
  [[nodiscard]] std::string in_gev(double value) const { return in_gev_.in_gev(value); }

  /// The distance over which V changes its shape near these fields.
  [[nodiscard]] double scale(const Fields& fields, double t) const;
  /// Of the cold vacua. Above that temperature the scale stops growing.
  void set_size(double size) { size_ = size; }

  /// V with its noise and its steps measured at one place, which is dear. They hold nearby.
  class Patch {
   public:
    Patch(const FreeEnergy& whole, const Fields& fields, double t);
    [[nodiscard]] bool covers(const Fields& fields, double t) const;
    /// The minimum downhill, if one lies within `reach` scales.
    [[nodiscard]] std::optional<PhasePoint> minimum(const Fields& start, double t,
                                                    double reach) const;

   private:
    Fields centre_;
    double scale_;
    EffectivePotential potential_;
  };

  /// The minimum downhill, however far. Nothing if V falls without end.
  [[nodiscard]] std::optional<PhasePoint> roll(Fields start, double t) const;

 private:
  EffectivePotential::Function function_;
  Domain domain_;
  std::vector<std::string> names_;
  EffectivePotential in_gev_;
  double size_ = HUGE_VAL;
};

}  // namespace wallflow::physics
