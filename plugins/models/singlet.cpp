#include <algorithm>
#include <cmath>

#include "common/electroweak.hpp"
#include "common/loop.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::models;
using std::numbers::pi;

constexpr double m_h = 125, m_w = 80.379, m_z = 91.1876, m_t = 173;  // GeV
constexpr double lambda_h = m_h * m_h / (2 * v0 * v0);
constexpr double mu2_h = -m_h * m_h / 2;
constexpr double g2 = 4 * m_w * m_w / (v0 * v0), g1_2 = 4 * m_z * m_z / (v0 * v0) - g2;
constexpr double y2_t = 2 * m_t * m_t / (v0 * v0);

class Singlet final : public Model {
  Parameter<double> m_s{this,
                        "m_s",
                        "the singlet's tree-level mass in the electroweak vacuum",
                        {.fallback = 120, .range = positive, .unit = "GeV"}};
  Parameter<double> lambda_hs{this, "lambda_hs", "the portal coupling", {.fallback = 0.9}};
  Parameter<double> lambda_s{
      this, "lambda_s", "the singlet's self-coupling", {.fallback = 1, .range = positive}};
  LoopKeys keys{this};
  Loop loop;

  void prepare(const Context& /*context*/) override { loop = keys.loop(); }

  double mu2_s() const { return m_s * m_s - lambda_hs * v0 * v0 / 2; }

  std::vector<std::string> fields() const override { return {"h", "s"}; }
  std::vector<FixedCoupling> fixed_couplings() const override { return couplings_for(m_t, m_w); }

  double potential(std::span<const double> fields, double T) const override {
    const double h2 = fields[0] * fields[0];
    const double s2 = fields[1] * fields[1];
    const double tree = mu2_h * h2 / 2 + lambda_h * h2 * h2 / 4 + mu2_s() * s2 / 2 +
                        lambda_s * s2 * s2 / 4 + lambda_hs * h2 * s2 / 4;
    const double massless = -(15 + 78 * 7.0 / 8) * pi * pi * T * T * T * T / 90;

    const double pi_h =
        (3 * g2 / 16 + g1_2 / 16 + y2_t / 4 + lambda_h / 2 + lambda_hs / 24) * T * T;
    const double pi_s = (lambda_s / 4 + lambda_hs / 6) * T * T;
    const double goldstone = mu2_h + lambda_h * h2 + lambda_hs * s2 / 2;
    const double hh = goldstone + 2 * lambda_h * h2;
    const double hs2 = lambda_hs * lambda_hs * h2 * s2;
    const double ss = mu2_s() + 3 * lambda_s * s2 + lambda_hs * h2 / 2;
    const Pair scalars(hh, hs2, ss);
    const Pair hot_scalars(hh + pi_h, hs2, ss + pi_s);
    const auto [light, heavy] = std::minmax(m_h, *m_s);

    const double x2 = h2 / (v0 * v0);
    const double debye = 11.0 / 6 * T * T;  // times a gauge coupling²
    const Pair hot_neutral(g2 * (h2 / 4 + debye), g2 * g1_2 * h2 * h2 / 16,
                           g1_2 * (h2 / 4 + debye));

    const auto state = [&](Spin spin, Masses masses) { return loop(spin, masses, m_h, T); };
    // The photon is among the massless states, but its longitudinal part has a thermal mass.
    const double photon =
        loop.resummation == Resummation::none
            ? 0
            : 3 * (state(Spin::one, {0, hot_neutral.light}) - state(Spin::one, {}));
    return tree + massless + state(Spin::zero, {scalars.heavy, hot_scalars.heavy, heavy * heavy}) +
           state(Spin::zero, {scalars.light, hot_scalars.light, light * light}) +
           3 * state(Spin::zero, {goldstone, goldstone + pi_h, 0}) +
           6 * state(Spin::one, {m_w * m_w * x2, m_w * m_w * x2 + g2 * debye, m_w * m_w}) +
           3 * state(Spin::one, {m_z * m_z * x2, hot_neutral.heavy, m_z * m_z}) +
           12 * state(Spin::half, {.bare = m_t * m_t * x2, .vacuum = m_t * m_t}) + photon;
  }

  PhaseGuess phases(double T) const override {
    const auto along_h = [&](double h) { return potential(std::array{h, 0.0}, T); };
    const auto along_s = [&](double s) { return potential(std::array{0.0, s}, T); };
    const double s_tree = std::sqrt(std::max(-mu2_s(), 0.0) / lambda_s);
    return {.outside = {0, minimum_off_origin(along_s, 2 * s_tree + T)},
            .inside = {minimum_off_origin(along_h, 2 * v0), 0}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(Singlet, .name = "singlet",
                .summary = "The Standard Model with a real Z₂ scalar, from (0, s) to (h, 0)",
                .formula =
                    "V = μ_h² h²/2 + λ_h h⁴/4 + μ_s² s²/2 + λ_s s⁴/4 + λ_hs h² s²/4 + one "
                    "loop in MS-bar at μ = m_h, or on shell",
                .references = {internal::ekstedt_2024()})
