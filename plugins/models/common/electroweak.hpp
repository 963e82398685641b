// What the models with the Standard Model's Higgs share.
#pragma once

#include <numbers>
#include <vector>

#include "wallflow/model.hpp"

namespace wallflow::models {

inline constexpr double v0 = 246;  // GeV

/// Those that give the top and the W these masses at h = v₀.
inline std::vector<FixedCoupling> couplings_for(double m_t, double m_w) {
  const double g = 2 * m_w / v0;
  return {{couplings::y_t.name, std::numbers::sqrt2 * m_t / v0},
          {couplings::alpha_w.name, g * g / (4 * std::numbers::pi)}};
}

/// Roughly the deepest minimum of f between 0 and `reach`, or 0 if there is none but the origin.
template <class Function>
double minimum_off_origin(const Function& f, double reach) {
  constexpr int steps = 400;
  double best = 0;
  double before = f(0.0);
  double here = f(reach / steps);
  for (int i = 1; i < steps; ++i) {
    const double next = f(reach * (i + 1) / steps);
    if (here < before && here <= next && (best == 0 || here < f(best))) {
      best = reach * i / steps;
    }
    before = here;
    here = next;
  }
  return best;
}

}  // namespace wallflow::models
