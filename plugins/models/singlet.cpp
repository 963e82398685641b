#include <algorithm>
#include <cmath>

#include "common/electroweak.hpp"
#include "wallflow/internal/references.hpp"
#include "wallflow/thermal.hpp"

namespace {

using namespace wallflow;
using models::v0;
using std::numbers::pi;

constexpr double m_h = 125, m_w = 80.379, m_z = 91.1876, m_t = 173;  // GeV
constexpr double lambda_h = m_h * m_h / (2 * v0 * v0);
constexpr double mu2_h = -m_h * m_h / 2;

class Singlet final : public Model {
  Parameter<double> m_s{this,
                        "m_s",
                        "the singlet's tree-level mass in the electroweak vacuum",
                        {.fallback = 120, .range = positive, .unit = "GeV"}};
  Parameter<double> lambda_hs{this, "lambda_hs", "the portal coupling", {.fallback = 0.9}};
  Parameter<double> lambda_s{
      this, "lambda_s", "the singlet's self-coupling", {.fallback = 1, .range = positive}};

  double mu2_s() const { return m_s * m_s - lambda_hs * v0 * v0 / 2; }

  std::vector<std::string> fields() const override { return {"h", "s"}; }
  std::vector<FixedCoupling> fixed_couplings() const override {
    return models::couplings_for(m_t, m_w);
  }

  double potential(std::span<const double> fields, double T) const override {
    const double h2 = fields[0] * fields[0];
    const double s2 = fields[1] * fields[1];
    const double tree = mu2_h * h2 / 2 + lambda_h * h2 * h2 / 4 + mu2_s() * s2 / 2 +
                        lambda_s * s2 * s2 / 4 + lambda_hs * h2 * s2 / 4;
    const double massless = -(15 + 78 * 7.0 / 8) * pi * pi * T * T * T * T / 90;

    const double goldstone = mu2_h + lambda_h * h2 + lambda_hs * s2 / 2;
    const double hh = goldstone + 2 * lambda_h * h2;
    const double ss = mu2_s() + 3 * lambda_s * s2 + lambda_hs * h2 / 2;
    const double split = std::sqrt((hh - ss) * (hh - ss) / 4 + lambda_hs * lambda_hs * h2 * s2);
    const double x2 = h2 / (v0 * v0);
    const auto loop = [T](Statistics statistics, double mass2, double c) {
      return vacuum_potential(statistics, mass2, m_h, c) + thermal_potential(statistics, mass2, T);
    };
    using enum Statistics;
    return tree + massless + loop(boson, (hh + ss) / 2 + split, 1.5) +
           loop(boson, (hh + ss) / 2 - split, 1.5) + 3 * loop(boson, goldstone, 1.5) +
           6 * loop(boson, m_w * m_w * x2, 5.0 / 6) + 3 * loop(boson, m_z * m_z * x2, 5.0 / 6) +
           12 * loop(fermion, m_t * m_t * x2, 1.5);
  }

  PhaseGuess phases(double T) const override {
    const auto along_h = [&](double h) { return potential(std::array{h, 0.0}, T); };
    const auto along_s = [&](double s) { return potential(std::array{0.0, s}, T); };
    const double s_tree = std::sqrt(std::max(-mu2_s(), 0.0) / lambda_s);
    return {.outside = {0, models::minimum_off_origin(along_s, 2 * s_tree + T)},
            .inside = {models::minimum_off_origin(along_h, 2 * v0), 0}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(Singlet, .name = "singlet",
                .summary = "The Standard Model with a real Z₂ scalar, from (0, s) to (h, 0)",
                .formula =
                    "V = μ_h² h²/2 + λ_h h⁴/4 + μ_s² s²/2 + λ_s s⁴/4 + λ_hs h² s²/4 + one "
                    "loop in MS-bar at μ = m_h, with no resummation",
                .references = {internal::ekstedt_2024()})
