// The parameters of the Standard Model with a Z₂ singlet, and their one-loop running in MS-bar.
#pragma once

#include <cmath>
#include <numbers>

namespace wallflow::models {

/// V = μ_h² h²/2 + λ_h h⁴/4 + μ_s² s²/2 + λ_s s⁴/4 + λ_hs h² s²/4. The others are squares.
struct SingletCouplings {
  double mu2_h, mu2_s, lambda_h, lambda_s, lambda_hs, y2_t, g1_2, g2, g3_2;

  /// 16π² d/d ln μ of each.
  [[nodiscard]] SingletCouplings beta() const {
    const double gamma = 3 * y2_t - 9 * g2 / 4 - 3 * g1_2 / 4;  // the Higgs field's dimension
    return {mu2_h * (12 * lambda_h + 2 * gamma) + lambda_hs * mu2_s,
            6 * lambda_s * mu2_s + 4 * lambda_hs * mu2_h,
            lambda_h * (24 * lambda_h + 4 * gamma) + lambda_hs * lambda_hs / 2 - 6 * y2_t * y2_t +
                3 * (2 * g2 * g2 + (g2 + g1_2) * (g2 + g1_2)) / 8,
            18 * lambda_s * lambda_s + 2 * lambda_hs * lambda_hs,
            lambda_hs * (12 * lambda_h + 6 * lambda_s + 4 * lambda_hs + 2 * gamma),
            y2_t * (9 * y2_t - 16 * g3_2 - 9 * g2 / 2 - 17 * g1_2 / 6),
            41 * g1_2 * g1_2 / 3,
            -19 * g2 * g2 / 3,
            -14 * g3_2 * g3_2};
  }

  /// At a scale that is `ratio` times as high, by the midpoint rule.
  [[nodiscard]] SingletCouplings run(double ratio) const {
    constexpr int steps = 200;
    const double step = std::log(ratio) / steps / (16 * std::numbers::pi * std::numbers::pi);
    SingletCouplings now = *this;
    for (int n = 0; step != 0 && n < steps; ++n) {
      now = now.plus(step, now.plus(step / 2, now.beta()).beta());
    }
    return now;
  }

 private:
  [[nodiscard]] SingletCouplings plus(double factor, const SingletCouplings& other) const {
    using Self = SingletCouplings;
    Self sum = *this;
    for (double Self::*one : {&Self::mu2_h, &Self::mu2_s, &Self::lambda_h, &Self::lambda_s,
                              &Self::lambda_hs, &Self::y2_t, &Self::g1_2, &Self::g2, &Self::g3_2}) {
      sum.*one += factor * other.*one;
    }
    return sum;
  }
};

}  // namespace wallflow::models
