#include "physics/nucleation/history.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "physics/numerics/gsl.hpp"

namespace wallflow::physics {
namespace {

using std::numbers::pi;

constexpr double planck_mass = 1.22089e19;  // GeV
constexpr double negligible_rate = -25;     // ln Γ/H⁴

/// With η = ∫ v_w dt/a, the moments M_k = ∫ dt′ Γ a³ (η − η′)^k obey dM_k = k M_(k−1) dη. So the
/// double integral I = 4πM₃/3 is a chain of ordinary equations in x = ln(T_start/T).
enum Tally { m0, m1, m2, filled, per_hubble_volume, comoving_count, tallies };
using Totals = std::array<double, tallies>;

/// Times are in 1/H at the start, where a = 1.
struct Moment {
  double t = 0, hubble = 0, a = 0, dt_dx = 0, v_w = 0;
  double log_rate = 0;  ///< ln Γ/H⁴
  double growth = 0;    ///< its slope in x
  ActionReading action = {};

  [[nodiscard]] Totals slopes(const Totals& y) const {
    const double births = std::exp(log_rate) * std::pow(hubble, 4) * dt_dx;
    const double d_eta = v_w * dt_dx / a;
    return {births * a * a * a,
            y[m0] * d_eta,
            2 * y[m1] * d_eta,
            4 * pi * y[m2] * d_eta,
            births / std::pow(hubble, 3),
            births * a * a * a * std::exp(-y[filled])};
  }
};

class Universe {
 public:
  Universe(const Descent& descent, const WallSpeed& speed)
      : descent_(descent), route_(*descent.route), speed_(speed) {
    t_start_ = first_temperature();
    hubble_start_ = hubble(route_.outside->at(t_start_));
    sigma_start_ = route_.outside->at(t_start_).sigma;
  }

  [[nodiscard]] double x_of(double t) const { return std::log(t_start_ / t); }

  [[nodiscard]] Moment at(double x) const {
    const double t = t_start_ * std::exp(-x);
    const PhasePoint out = route_.outside->at(t);
    const double h = hubble(out);
    const double attempts = 4 * std::log(t / h);
    const ActionReading action = route_.at(t, attempts + 25);
    const double inverse_sound2 = std::max(1 / out.sound2(), 1.0);
    const double vacuum = 1 - (0.75 * out.enthalpy() + descent_.decoupled * std::pow(t, 4)) /
                                  total_energy(descent_, out, route_.inside->at(t));
    return {.t = t,
            .hubble = h / hubble_start_,
            .a = std::exp(x) * std::cbrt(sigma_start_ / out.sigma),
            .dt_dx = inverse_sound2 * hubble_start_ / (3 * h),
            .v_w = speed_(t),
            .log_rate = attempts + suppression(action.action),
            .growth = action.slope + 4 - 8 * vacuum,
            .action = action};
  }

  /// One step of Runge and Kutta's.
  [[nodiscard]] std::pair<Totals, Moment> step(const Moment& from, double x, const Totals& y,
                                               double h) const {
    const auto plus = [](Totals a, double factor, const Totals& b) {
      std::ranges::transform(a, b, a.begin(), [=](double p, double q) { return p + factor * q; });
      return a;
    };
    const Moment middle = at(x + h / 2);
    const Moment end = at(x + h);
    const Totals k1 = from.slopes(y);
    const Totals k2 = middle.slopes(plus(y, h / 2, k1));
    const Totals k3 = middle.slopes(plus(y, h / 2, k2));
    const Totals k4 = end.slopes(plus(y, h, k3));
    return {plus(plus(plus(plus(y, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4), end};
  }

 private:
  static double suppression(double action) { return 1.5 * std::log(action / (2 * pi)) - action; }

  [[nodiscard]] double hubble(const PhasePoint& out) const {
    return std::sqrt(8 * pi / 3 * total_energy(descent_, out, route_.inside->at(out.t))) /
           planck_mass;
  }

  /// Toward T_c the action grows without bound, so all above some node can be left out.
  [[nodiscard]] double first_temperature() const {
    const double top = std::min(descent_.t_start, route_.t_of(route_.first_u()));
    for (double u = std::min(-2.0, std::floor(route_.last_u()));
         route_.window.t_c.value > 0 && route_.t_of(u) < top; --u) {
      const ActionReading node = route_.node(u);
      if (node.slope > 0 &&
          4 * std::log(node.t / hubble(route_.outside->at(node.t))) + suppression(node.action) <
              negligible_rate) {
        return node.t * (1 - 1e-13);
      }
    }
    return top;
  }

  const Descent& descent_;
  const Route& route_;
  const WallSpeed& speed_;
  double t_start_ = 0, hubble_start_ = 0, sigma_start_ = 0;
};

}  // namespace

double total_energy(const Descent& descent, const PhasePoint& outside, const PhasePoint& inside) {
  return outside.energy() - inside.theta + descent.decoupled * std::pow(outside.t, 4);
}

History history_of(const Descent& descent, const WallSpeed& speed, double t_stop) {
  const Route& route = *descent.route;
  const Universe expansion(descent, speed);
  const double x_end = expansion.x_of(route.t_of(route.last_u()));
  History history;
  Moment now = expansion.at(0);
  Moment at_percolation;
  Totals y{};
  const double first_step = 0.02 * std::exp(-std::max(now.log_rate, 0.0) / 4);
  double peak = now.log_rate;
  for (double x = 0; y[filled] < 16;) {
    history.t.push_back(now.t);
    history.share.push_back(std::exp(-y[filled]));
    history.least = now.action.action < history.least.action ? now.action : history.least;
    peak = std::max(peak, now.log_rate);
    const double below = std::max(negligible_rate, peak - 25) - now.log_rate;
    const double filling = now.slopes(y)[filled];
    history.is_rising = now.growth > 0 || filling > 1e-3 * std::max(y[filled], 0.1);
    if (x >= x_end || (now.t < t_stop && !history.percolation.reached()) ||
        (!history.is_rising && below > 0 && now.t < route.window.hottest / 30)) {
      break;
    }
    if (!std::isfinite(now.log_rate + filling) || history.t.size() > 100'000) {
      throw Failure("not_converged",
                    "the expansion cannot be followed, since the energy density or the entropy is "
                    "not positive");
    }
    const double h = std::min({std::max(0.15, below / 4) / std::abs(now.growth),
                               0.02 / (now.dt_dx * now.hubble), -0.1 / route.du_dlnt(now.t),
                               x + first_step, 0.1 * (1 + y[filled]) / filling, x_end - x + 1e-15});
    const auto [next, then] = expansion.step(now, x, y, h);

    const auto reach = [&, &after = next](Tally tally, double level, History::Event& event) {
      std::optional<std::pair<Totals, Moment>> found;
      if (y[tally] < level && after[tally] >= level) {
        found = expansion.step(
            now, x, y,
            find_root(
                [&](double part) { return expansion.step(now, x, y, part).first[tally] - level; },
                0, h, 1e-7 * h));
        // The interpolated H and the steps add under 10⁻³ to the action's error.
        event = {found->second.t, found->second.slopes(found->first)[tally] / level,
                 found->second.action.error + 1e-3};
      }
      return found;
    };
    reach(per_hubble_volume, 1, history.nucleation);
    reach(filled, -std::log(0.01), history.finish);
    if (const auto found = reach(filled, -std::log(0.71), history.percolation)) {
      at_percolation = found->second;
      const double expansion_rate = at_percolation.hubble * at_percolation.dt_dx;
      history.shrinks = at_percolation.slopes(found->first)[filled] > 3 * expansion_rate;
      history.spacing =
          at_percolation.hubble * at_percolation.a / std::cbrt(found->first[comoving_count]);
    }
    history.t_early = y[filled] < 3e-3 ? now.t : history.t_early;
    x += h;
    y = next;
    now = then;
  }
  history.bubbles = y[per_hubble_volume];
  if (history.percolation.reached()) {
    history.final_spacing = at_percolation.hubble * at_percolation.a / std::cbrt(y[comoving_count]);
  }
  return history;
}

}  // namespace wallflow::physics
