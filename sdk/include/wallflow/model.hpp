// A model plugin: the free energy of the whole plasma, from which the wall's velocity follows.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow {

/// The fields in the two phases, in GeV. Each need only lie in the valley of its minimum.
struct PhaseGuess {
  std::vector<double> outside;  ///< the phase that decays
  std::vector<double> inside;   ///< the phase in the bubble
};

/// A coupling that follows from a model's parameters, so that a recipe may not set it.
struct FixedCoupling {
  std::string name;
  double value = 0;
};

/// Where a potential is known, in GeV, bounds included. It is never evaluated elsewhere.
struct Domain {
  Range temperature = {};
  std::vector<Range> fields = {};  ///< empty if they may take any value
  double uncertainty = 0;          ///< GeV⁴: an error of V that is too smooth to show as noise
};

/// Where the recipe gives no temperature, `Context::temperature` is NaN for a model.
class WALLFLOW_API Model : public Plugin {
 public:
  static constexpr Kind kind = Kind::model;
  ~Model() override;

  /// The fields' names, as formulas spell them. Compiled species take the first for the Higgs.
  [[nodiscard]] virtual std::vector<std::string> fields() const { return {"phi"}; }
  /// V(φ, T) in GeV⁴, the radiation's −g π² T⁴/90 included, from fields and a temperature in GeV.
  /// It is differentiated numerically, so it should be smooth to nearly all its digits.
  [[nodiscard]] virtual double potential(std::span<const double> fields,
                                         double temperature) const = 0;
  /// Roughly where the two minima are at this temperature, in GeV. Empty to have them found.
  [[nodiscard]] virtual PhaseGuess phases(double /*temperature*/) const { return {}; }
  /// Valid after `prepare`.
  [[nodiscard]] virtual std::vector<FixedCoupling> fixed_couplings() const { return {}; }
  [[nodiscard]] virtual Domain domain() const { return {}; }
  /// The names that the recipe's other formulas may use: numbers, or formulas of the fields, T, the
  /// couplings and one another. By default, each parameter that is a number. Asked before
  /// `prepare`.
  [[nodiscard]] virtual std::vector<Entry> definitions() const;
  /// The labels under which a species needs no declaration. Asked before `prepare`.
  [[nodiscard]] virtual std::vector<std::string> particle_names() const { return {}; }
  /// Valid after `prepare`.
  [[nodiscard]] virtual std::vector<ModelParticle> particles() const { return {}; }
  /// V for the search for phases and bubbles, which strays far from any wall. It may be NaN there.
  [[nodiscard]] virtual double potential_anywhere(std::span<const double> fields,
                                                  double temperature) const {
    return potential(fields, temperature);
  }
};

}  // namespace wallflow
