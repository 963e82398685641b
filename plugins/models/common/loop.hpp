// One state's share of a one-loop potential, in each scheme and resummation. See docs/models.md.
#pragma once

#include <cmath>
#include <numbers>
#include <string>

#include "wallflow/plugin.hpp"
#include "wallflow/thermal.hpp"

namespace wallflow::models {

enum class Spin { zero, half, one };
enum class Scheme { msbar, on_shell };
enum class Resummation { none, parwani, arnold_espinosa };

inline Statistics statistics_of(Spin spin) {
  return spin == Spin::half ? Statistics::fermion : Statistics::boson;
}

/// A state's masses², in GeV².
struct Masses {
  double bare = 0;
  double dressed = 0;  ///< with its thermal mass; for a vector, that of its longitudinal part
  double vacuum = 0;   ///< `bare` in the vacuum, for the on-shell scheme
};

struct Loop {
  Scheme scheme = Scheme::msbar;
  Resummation resummation = Resummation::none;

  /// In GeV⁴. On shell, `mu` serves only a state that is massless in the vacuum.
  double operator()(Spin spin, const Masses& m2, double mu, double T) const {
    if (resummation == Resummation::none || spin == Spin::half) {
      return unresummed(spin, m2.bare, m2.vacuum, mu, T);
    }
    const double share = spin == Spin::one ? 1.0 / 3 : 1;  // transverse vectors get no thermal mass
    if (resummation == Resummation::arnold_espinosa) {
      const auto cubed = [](double x) { return x > 0 ? x * std::sqrt(x) : 0; };  // the real part
      return unresummed(spin, m2.bare, m2.vacuum, mu, T) -
             share * T * (cubed(m2.dressed) - cubed(m2.bare)) / (12 * std::numbers::pi);
    }
    return share * unresummed(spin, m2.dressed, m2.vacuum, mu, T) +
           (share < 1 ? (1 - share) * unresummed(spin, m2.bare, m2.vacuum, mu, T) : 0);
  }

 private:
  [[nodiscard]] double unresummed(Spin spin, double m2, double m0_2, double mu, double T) const {
    using std::numbers::pi;
    const Statistics statistics = statistics_of(spin);
    const double thermal = thermal_potential(statistics, m2, T);
    if (scheme == Scheme::msbar) {
      return vacuum_potential(statistics, m2, mu, spin == Spin::one ? 5.0 / 6 : 1.5) + thermal;
    }
    return vacuum_potential(statistics, m2, m0_2 > 0 ? std::sqrt(m0_2) : mu, 1.5) +
           (spin == Spin::half ? -2 : 2) * m0_2 * m2 / (64 * pi * pi) + thermal;
  }
};

/// The two keys that choose a Loop.
class LoopKeys {
 public:
  explicit LoopKeys(Plugin* owner)
      : scheme_(owner, "scheme", "how the loop is renormalised",
                {.fallback = "msbar", .choices = {"msbar", "on_shell"}}),
        resummation_(owner, "resummation", "how the bosons' thermal masses enter",
                     {.fallback = "none", .choices = {"none", "parwani", "arnold_espinosa"}}) {}

  [[nodiscard]] Loop loop() const {
    return {*scheme_ == "msbar" ? Scheme::msbar : Scheme::on_shell,
            *resummation_ == "none"      ? Resummation::none
            : *resummation_ == "parwani" ? Resummation::parwani
                                         : Resummation::arnold_espinosa};
  }

 private:
  Parameter<std::string> scheme_, resummation_;
};

/// The eigenvalues of [[a, b], [b, d]], from b².
struct Pair {
  Pair(double a, double b2, double d) {
    const double split = std::sqrt((a - d) * (a - d) / 4 + b2);
    light = (a + d) / 2 - split;
    heavy = (a + d) / 2 + split;
  }
  double light, heavy;
};

}  // namespace wallflow::models
