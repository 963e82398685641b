// A model's potential and its minima. Here and in all of this module the unit is T_n, and each step
// in a field is a share of the distance between the phases, so that no step has a dimension.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "setup/plan.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::framework::velocity {

using Fields = std::vector<double>;

/// A minimum of V at one temperature, and how it changes with that.
struct Minimum {
  double t = 0;
  Fields fields;
  Fields drift;  ///< dφ/dT
  double pressure = 0;
  double entropy = 0;        ///< dp/dT
  double entropy_slope = 0;  ///< d²p/dT², with the fields following their minimum

  [[nodiscard]] double sound2() const { return entropy / (t * entropy_slope); }
};

class Landscape {
 public:
  /// `unit` is T_n in GeV.
  Landscape(Use<Model> model, std::vector<std::string> names, double unit);

  /// Throws Failure where V is not finite or lies outside the model's domain.
  [[nodiscard]] double operator()(std::span<const double> fields, double t) const;
  /// ∂V/∂φ_i. `fields` is left as it was found.
  [[nodiscard]] double gradient(std::span<double> fields, double t, std::size_t i) const;
  /// The minimum that lies downhill from `start`, if there is one within `reach` in `distance`.
  [[nodiscard]] std::optional<Minimum> descend(Fields start, double t, double reach) const;

  void set_scales(const Fields& outside, const Fields& inside);
  [[nodiscard]] double scale(std::size_t i) const { return scales_[i]; }
  /// The largest difference in any field, in units of its scale.
  [[nodiscard]] double distance(const Fields& a, const Fields& b) const;

  [[nodiscard]] double unit() const { return unit_; }
  /// "h = 195 GeV, s = 0 GeV"
  [[nodiscard]] std::string describe(std::span<const double> fields) const;
  /// "104.2 GeV"
  [[nodiscard]] std::string in_gev(double value) const;

 private:
  /// In the fields over their scales and, as the last coordinate if asked for, T/t.
  struct Derivatives {
    double value = 0;
    std::vector<double> first;
    internal::Matrix second;
  };
  [[nodiscard]] Derivatives derivatives(const Fields& fields, double t, bool with_t) const;
  [[nodiscard]] Minimum measure(const Fields& fields, double t) const;
  void keep_in_domain(Fields& fields) const;
  [[noreturn]] void refuse_field(std::size_t i, double needed) const;

  Use<Model> model_;
  std::vector<std::string> names_;
  double unit_;
  Domain domain_;
  Fields scales_;
};

}  // namespace wallflow::framework::velocity
