// The free energy V(φ, T) of the whole plasma, with the scales of its fields and its noise.
// All of the physics works in one unit of energy, usually T_n, so that no step has a dimension.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "wallflow/model.hpp"

namespace wallflow::physics {

using Fields = std::vector<double>;

/// The point a share x of the way from a to b.
Fields between(const Fields& a, const Fields& b, double x);
/// The distance that the kinetic term measures.
double separation(const Fields& a, const Fields& b);

class EffectivePotential {
 public:
  /// V in GeV⁴, from fields and a temperature in GeV.
  using Function = std::function<double(std::span<const double> fields, double temperature)>;

  /// `unit` is in GeV.
  EffectivePotential(Function function, Domain domain, std::vector<std::string> names, double unit);

  /// Throws Failure where V is not finite or lies outside its domain.
  [[nodiscard]] double operator()(std::span<const double> fields, double t) const;

  /// Takes the fields' scales from two phases, and measures V's noise beside and between them.
  void survey(const Fields& outside, const Fields& inside, double t);
  [[nodiscard]] std::size_t field_count() const { return names_.size(); }
  [[nodiscard]] double scale(std::size_t i) const { return scales_[i]; }
  /// The largest difference in any field, in units of its scale.
  [[nodiscard]] double distance(const Fields& a, const Fields& b) const;
  /// V's highest less its lowest value, on the line between the phases.
  [[nodiscard]] double relief() const { return relief_; }

  /// The standard deviation of V's error, from rounding or from anything else, near these fields.
  [[nodiscard]] double noise(const Fields& fields, double t) const;
  /// The largest anywhere between the phases.
  [[nodiscard]] double noise(double t) const;
  /// "V has a noise of …", if that is enough to mislead the methods. Otherwise empty.
  [[nodiscard]] std::string noise_remark() const;

  /// Moves each field to where `room(i)` on both sides lies in the domain.
  void keep_in_domain(Fields& fields, const Fields& room) const;
  /// Throws the Failure for a field that is needed beyond the domain.
  [[noreturn]] void refuse_field(std::size_t i, double needed) const;

  [[nodiscard]] double unit() const { return unit_; }
  /// "h = 195 GeV, s = 0 GeV"
  [[nodiscard]] std::string describe(std::span<const double> fields) const;
  /// "104.2 GeV"
  [[nodiscard]] std::string in_gev(double value) const;

 private:
  struct NoiseSample {
    Fields fields;
    double t = 0;
    double noise = 0;
    double thermal_share = 0;  ///< of V, which grows as T⁴

    [[nodiscard]] double at(double other_t) const;
  };
  [[nodiscard]] double scatter_near(const Fields& fields, const Fields& toward, double t,
                                    double offset, double half_width) const;
  [[nodiscard]] double ripple(const Fields& outside, const Fields& inside, double t) const;
  [[nodiscard]] NoiseSample measure_noise(const Fields& fields, const Fields& toward, double t,
                                          double least) const;

  Function function_;
  Domain domain_;
  std::vector<std::string> names_;
  double unit_;
  Fields scales_;
  double relief_ = 0;
  std::vector<NoiseSample> noises_;
};

}  // namespace wallflow::physics
