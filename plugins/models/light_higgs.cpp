#include <cmath>

#include "common/electroweak.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using models::v0;
using std::numbers::pi;

constexpr double squared(double x) { return x * x; }

constexpr double w2 = squared(80.4), z2 = squared(91.2), t2 = squared(174);  // masses², GeV²
constexpr double v2 = v0 * v0;
constexpr double g2 = 4 * w2 / v2;
constexpr double a_b = 49.7801925, a_f = 3.111262032;
constexpr double D = (2 * w2 + z2 + 2 * t2) / (8 * v2);

class LightHiggs final : public Model {
  Parameter<double> m_h{
      this, "m_h", "the Higgs's mass", {.fallback = 34, .range = non_negative, .unit = "GeV"}};

  std::vector<std::string> fields() const override { return {"h"}; }
  std::vector<FixedCoupling> fixed_couplings() const override {
    return models::couplings_for(std::sqrt(t2), std::sqrt(w2));
  }

  double potential(std::span<const double> fields, double T) const override {
    const double h = std::abs(fields[0]);
    const double T2 = T * T;
    const double T0_2 =
        (m_h * m_h - 3 * (2 * w2 * w2 + z2 * z2 - 4 * t2 * t2) / (8 * pi * pi * v2)) / (4 * D);
    const double logarithms = 2 * w2 * w2 * std::log(w2 / (a_b * T2)) +
                              z2 * z2 * std::log(z2 / (a_b * T2)) -
                              4 * t2 * t2 * std::log(t2 / (a_f * T2));
    const double lambda = m_h * m_h / (2 * v2) - 3 * logarithms / (16 * pi * pi * v2 * v2);
    const double C = (1.42 * g2 * g2 + 4.8 * g2 * lambda - 6 * lambda * lambda) / (16 * pi * pi);
    const double E = ((4 * w2 * std::sqrt(w2) + 2 * z2 * std::sqrt(z2)) / (v2 * v0) +
                      (3 + 3 * std::numbers::sqrt3) * lambda * std::sqrt(lambda)) /
                     (12 * pi);
    const double log_h = h > 0 ? std::log(h / T) : 0;
    return D * (T2 - T0_2) * h * h - C * T2 * h * h * log_h - E * T * h * h * h +
           lambda * h * h * h * h / 4 - 106.75 * pi * pi * T2 * T2 / 90;
  }

  PhaseGuess phases(double T) const override {
    const auto along_h = [&](double h) { return potential({&h, 1}, T); };
    return {.outside = {0}, .inside = {models::minimum_off_origin(along_h, 2 * v0)}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(LightHiggs, .name = "light_higgs",
                .summary = "Moore and Prokopec's Standard Model, with a light Higgs",
                .formula =
                    "V = D (T² − T₀²) h² − C T² h² ln(h/T) − E T h³ + λ_T h⁴/4 − 106.75 π² "
                    "T⁴/90",
                .references = {internal::moore_prokopec_1995()})
