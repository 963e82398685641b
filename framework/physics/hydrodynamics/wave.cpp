#include "physics/hydrodynamics/wave.hpp"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include <array>
#include <cmath>

#include "physics/numerics/gsl.hpp"

namespace wallflow::physics {
namespace {

/// ξ, T and the kinetic integral over the wall's w u², as functions of ln u: a slow wall's shock is
/// exponentially weak.
using State = std::array<double, 3>;

class Integrator {
 public:
  Integrator(Phase& phase, double kinetic_unit) : phase_(phase), kinetic_unit_(kinetic_unit) {
    if (!stepper_ || !control_ || !evolver_) {
      throw std::bad_alloc();
    }
  }

  /// One step of GSL's choosing towards `end`, starting with the size `h`.
  void advance(double& log_u, double end, double& h, State& y) {
    check(gsl_odeiv2_evolve_apply(evolver_.get(), control_.get(), stepper_.get(), &system_, &log_u,
                                  end, &h, y.data()));
  }

  State stepped(double log_u, double h, State y) {
    State error;
    check(gsl_odeiv2_step_apply(stepper_.get(), log_u, h, y.data(), error.data(), nullptr, nullptr,
                                &system_));
    return y;
  }

 private:
  static int slopes(double log_u, const double* y, double* dy, void* data) {
    Integrator& self = *static_cast<Integrator*>(data);
    const double u = std::exp(log_u);
    const double xi = y[0];
    if (!(y[1] > 0 && std::abs(xi * u) < 1)) {
      return GSL_EDOM;  // GSL then tries a shorter step
    }
    Fluid fluid;
    if (!self.relay_.attempt([&] { fluid = self.phase_(y[1]); })) {
      return GSL_EBADFUNC;
    }
    const double gamma2 = 1 / (1 - u * u);
    const double mu = relative_speed(xi, u);
    dy[0] = gamma2 * (1 - u * xi) * (mu * mu / fluid.sound2 - 1) * xi / 2;
    dy[1] = u * y[1] * gamma2 * mu;
    dy[2] = fluid.enthalpy * gamma2 * u * u * xi * xi * dy[0] / self.kinetic_unit_;
    return GSL_SUCCESS;
  }

  void check(int status) const {
    relay_.rethrow();
    if (status != GSL_SUCCESS) {
      throw Failure("not_converged", std::string("the flow around the bubble could not be "
                                                 "integrated: ") +
                                         gsl_strerror(status));
    }
  }

  template <class T>
  using Owned = std::unique_ptr<T, void (*)(T*)>;
  static constexpr State tolerances = {1e-8, 1e-11, 1e-7};

  Phase& phase_;
  double kinetic_unit_;
  Relay relay_;
  gsl_odeiv2_system system_{slopes, nullptr, 3, this};
  Owned<gsl_odeiv2_step> stepper_{gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, 3),
                                  gsl_odeiv2_step_free};
  Owned<gsl_odeiv2_control> control_{
      gsl_odeiv2_control_scaled_new(1, 0, 0, 0, tolerances.data(), 3), gsl_odeiv2_control_free};
  Owned<gsl_odeiv2_evolve> evolver_{gsl_odeiv2_evolve_alloc(3), gsl_odeiv2_evolve_free};
};

/// Both fluxes are conserved across a shock only if the speeds on its sides multiply to Δp/Δe.
double past_shock(Phase& phase, double log_u, const State& y) {
  const Fluid ahead = phase(phase.start().t);
  const Fluid behind = phase(y[1]);
  const double product =
      std::abs(y[1] / phase.start().t - 1) < 1e-5
          ? (ahead.sound2 + behind.sound2) / 2
          : (behind.pressure - ahead.pressure) / (behind.energy() - ahead.energy());
  return y[0] * relative_speed(y[0], std::exp(log_u)) - product;
}

}  // namespace

Wave follow_wave(Phase& phase, WavePoint wall, WaveKind kind, bool dense) {
  Wave wave{.points = {wall}};
  if (wall.u <= 0) {
    return wave;
  }
  double log_u = std::log(wall.u);
  State y = {wall.xi, wall.t, 0};
  const auto shocked = [&] {
    return kind == WaveKind::compression && past_shock(phase, log_u, y) >= 0;
  };
  const double kinetic_unit = phase(wall.t).enthalpy * wall.u * wall.u * std::pow(wall.xi, 3);
  Integrator integrator(phase, kinetic_unit);
  const double end = log_u + std::log(1e-7);
  double h = -0.1;
  for (bool done = shocked(); !done && log_u > end;) {
    if (wave.points.size() > 20'000) {
      throw Failure("not_converged", "the flow around the bubble takes too many steps");
    }
    const double from = log_u;
    const State before = y;
    h = std::max(h, dense ? -0.03 / std::sqrt(wave.points.back().u / wall.u) : -2);
    integrator.advance(log_u, end, h, y);
    done = shocked();
    if (done) {
      const auto gap = [&, after = y, to = log_u](double x) {
        return past_shock(phase, x, x == to ? after : integrator.stepped(from, x - from, before));
      };
      log_u = find_root(gap, log_u, from, 1e-10);
      y = integrator.stepped(from, log_u - from, before);
    }
    wave.points.push_back({y[0], std::exp(log_u), y[1]});
  }
  wave.kinetic = std::abs(y[2]) * kinetic_unit;
  return wave;
}

double speed_behind_shock(Phase& phase, double t) {
  const Fluid ahead = phase(phase.start().t);
  const Fluid behind = phase(t);
  const double u2 = (behind.pressure - ahead.pressure) * (behind.energy() - ahead.energy()) /
                    ((behind.energy() + ahead.pressure) * (ahead.energy() + behind.pressure));
  return std::copysign(std::sqrt(std::abs(u2)), t - phase.start().t);
}

}  // namespace wallflow::physics
