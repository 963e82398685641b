#include <algorithm>
#include <cmath>

#include "common/electroweak.hpp"
#include "common/loop.hpp"
#include "common/singlet_running.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::models;
using std::numbers::pi;

constexpr double m_h = 125, m_w = 80.379, m_z = 91.1876, m_t = 173;  // GeV
constexpr double alpha_s = 0.113;  // at m_h; it enters only the running of y_t

class Singlet final : public Model {
  Parameter<double> m_s{this,
                        "m_s",
                        "the singlet's tree-level mass in the electroweak vacuum",
                        {.fallback = 120, .range = positive, .unit = "GeV"}};
  Parameter<double> portal{this, "lambda_hs", "the portal coupling", {.fallback = 0.9}};
  Parameter<double> quartic{
      this, "lambda_s", "the singlet's self-coupling", {.fallback = 1, .range = positive}};
  Parameter<double> mu{this,
                       "mu",
                       "the MS-bar scale, to which the parameters are run from m_h",
                       {.fallback = m_h,
                        .range = {.min = 10, .max = 1e4},
                        .unit = "GeV",
                        .role = ParameterRole::scale}};
  LoopKeys keys{this};
  Loop loop;
  SingletCouplings at_mu{};

  void prepare(const Context& /*context*/) override {
    loop = keys.loop();
    if (loop.scheme == Scheme::on_shell && mu != m_h) {
      throw InputError("on shell there is no scale `mu` to change");
    }
    at_mu = SingletCouplings{.mu2_h = -m_h * m_h / 2,
                             .mu2_s = m_s * m_s - portal * v0 * v0 / 2,
                             .lambda_h = m_h * m_h / (2 * v0 * v0),
                             .lambda_s = quartic,
                             .lambda_hs = portal,
                             .y2_t = 2 * m_t * m_t / (v0 * v0),
                             .g1_2 = 4 * (m_z * m_z - m_w * m_w) / (v0 * v0),
                             .g2 = 4 * m_w * m_w / (v0 * v0),
                             .g3_2 = 4 * pi * alpha_s}
                .run(mu / m_h);
    if (!(at_mu.lambda_s > 0 && std::isfinite(at_mu.lambda_s))) {
      throw InputError("the couplings cannot be run as far as `mu`, since they are too large");
    }
  }

  std::vector<std::string> fields() const override { return {"h", "s"}; }
  std::vector<FixedCoupling> fixed_couplings() const override {
    return couplings_for(v0 * std::sqrt(at_mu.y2_t / 2), v0 * std::sqrt(at_mu.g2) / 2);
  }

  double potential(std::span<const double> fields, double T) const override {
    const auto [mu2_h, mu2_s, lambda_h, lambda_s, lambda_hs, y2_t, g1_2, g2, g3_2] = at_mu;
    const double h2 = fields[0] * fields[0];
    const double s2 = fields[1] * fields[1];
    const double tree = mu2_h * h2 / 2 + lambda_h * h2 * h2 / 4 + mu2_s * s2 / 2 +
                        lambda_s * s2 * s2 / 4 + lambda_hs * h2 * s2 / 4;
    const double massless = -(15 + 78 * 7.0 / 8) * pi * pi * T * T * T * T / 90;

    const double pi_h =
        (3 * g2 / 16 + g1_2 / 16 + y2_t / 4 + lambda_h / 2 + lambda_hs / 24) * T * T;
    const double pi_s = (lambda_s / 4 + lambda_hs / 6) * T * T;
    const double goldstone = mu2_h + lambda_h * h2 + lambda_hs * s2 / 2;
    const double hh = goldstone + 2 * lambda_h * h2;
    const double hs2 = lambda_hs * lambda_hs * h2 * s2;
    const double ss = mu2_s + 3 * lambda_s * s2 + lambda_hs * h2 / 2;
    const Pair scalars(hh, hs2, ss);
    const Pair hot_scalars(hh + pi_h, hs2, ss + pi_s);
    const auto [light, heavy] = std::minmax(m_h, *m_s);

    const double debye = 11.0 / 6 * T * T;  // times a gauge coupling²
    const Pair hot_neutral(g2 * (h2 / 4 + debye), g2 * g1_2 * h2 * h2 / 16,
                           g1_2 * (h2 / 4 + debye));

    const auto state = [&](Spin spin, Masses masses) { return loop(spin, masses, mu, T); };
    // The photon is among the massless states, but its longitudinal part has a thermal mass.
    const double photon =
        loop.resummation == Resummation::none
            ? 0
            : 3 * (state(Spin::one, {0, hot_neutral.light}) - state(Spin::one, {}));
    return tree + massless + state(Spin::zero, {scalars.heavy, hot_scalars.heavy, heavy * heavy}) +
           state(Spin::zero, {scalars.light, hot_scalars.light, light * light}) +
           3 * state(Spin::zero, {goldstone, goldstone + pi_h, 0}) +
           6 * state(Spin::one, {g2 * h2 / 4, g2 * h2 / 4 + g2 * debye, m_w * m_w}) +
           3 * state(Spin::one, {(g2 + g1_2) * h2 / 4, hot_neutral.heavy, m_z * m_z}) +
           12 * state(Spin::half, {.bare = y2_t * h2 / 2, .vacuum = m_t * m_t}) + photon;
  }

  PhaseGuess phases(double T) const override {
    const auto along_h = [&](double h) { return potential(std::array{h, 0.0}, T); };
    const auto along_s = [&](double s) { return potential(std::array{0.0, s}, T); };
    const double s_tree = std::sqrt(std::max(-at_mu.mu2_s, 0.0) / at_mu.lambda_s);
    return {.outside = {0, minimum_off_origin(along_s, 2 * s_tree + T)},
            .inside = {minimum_off_origin(along_h, 2 * v0), 0}};
  }
};

}  // namespace

WALLFLOW_PLUGIN(Singlet, .name = "singlet",
                .summary = "The Standard Model with a real Z₂ scalar, from (0, s) to (h, 0)",
                .formula =
                    "V = μ_h² h²/2 + λ_h h⁴/4 + μ_s² s²/2 + λ_s s⁴/4 + λ_hs h² s²/4 + one "
                    "loop in MS-bar at the scale μ, or on shell",
                .references = {internal::ekstedt_2024()})
