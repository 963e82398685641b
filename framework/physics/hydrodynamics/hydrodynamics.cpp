#include "physics/hydrodynamics/hydrodynamics.hpp"

#include <algorithm>
#include <cmath>

#include "physics/numerics/gsl.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::physics {
namespace {

// In units of T_n.
constexpr double coldest = 0.02;
constexpr double hottest = 1e4;
constexpr double precision = 1e-13;

Failure no_flow(double v_w) {
  return {"no_flow", "no flow around the bubble has v_w = " + internal::rounded(v_w, 5)};
}

/// The first temperature beyond `from` at which f has changed sign, in steps that start small and
/// that stop at the phase's end. Nothing if it has not by `limit`.
std::optional<double> first_root(const std::function<double(double)>& f, Phase& phase, double from,
                                 double limit) {
  const bool was_positive = f(from) > 0;
  const double t_n = phase.start().t;
  for (double step = 2e-3; from != limit;
       step = std::min(2 * step, from < 0.8 * t_n ? 0.2 : 0.03)) {
    double to =
        limit > from ? std::min(from * (1 + step), limit) : std::max(from / (1 + step), limit);
    if (phase.exists(from) && phase.limited(to) != from) {
      to = phase.limited(to);
    }
    // Toward a phase's end its sound speed falls to zero, and f may turn back.
    while (phase.exists(from) && phase.exists(to) && std::abs(to / from - 1) > 1e-7 &&
           std::abs(phase(to).sound2 - phase(from).sound2) > 0.01) {
      to = (from + to) / 2;
    }
    if ((f(to) > 0) != was_positive) {
      return find_root(f, from, to, precision * to);
    }
    from = to;
  }
  return {};
}

double energy_flux(const Fluid& fluid, double v) { return fluid.enthalpy * v / (1 - v * v); }

/// How much more momentum flux `fluid` has than `other` at speed v, when it carries the same energy
/// flux. Against T this is convex, and least where the fluid moves at the speed of sound.
double excess_momentum(const Fluid& fluid, const Fluid& other, double v) {
  const double flux = energy_flux(other, v);
  return flux * (speed_for_flux(fluid.enthalpy, flux) - v) + (fluid.pressure - other.pressure);
}

}  // namespace

const char* name_of(Regime regime) {
  return regime == Regime::deflagration ? "deflagration"
         : regime == Regime::hybrid     ? "hybrid"
                                        : "detonation";
}

double speed_for_flux(double enthalpy, double flux) {
  return 2 * flux / (enthalpy + std::sqrt(enthalpy * enthalpy + 4 * flux * flux));
}

Hydrodynamics::Hydrodynamics(const PhasePair& phases)
    : phases_(phases),
      outside_(phases.potential, phases.outside, "the outside phase"),
      inside_(phases.potential, phases.inside, "the inside phase") {
  outside_.never_cool();
}

double Hydrodynamics::alpha(double sound2) const {
  const double enthalpy = t_n() * phases_.outside.entropy;
  const double released = enthalpy - t_n() * phases_.inside.entropy + driving_pressure();  // Δe
  return (released + driving_pressure() / sound2) / (3 * enthalpy);
}

const Junction& Hydrodynamics::jouguet() {
  if (jouguet_) {
    return *jouguet_;
  }
  // Where the inside has the outside's enthalpy, the plasma crosses the wall at one speed. If its
  // pressure is then the higher, the wall pushes the plasma outward, and otherwise sucks it in.
  const Fluid out = outside_(t_n());
  const auto surplus = [&](double t) { return inside_(t).enthalpy - out.enthalpy; };
  const std::optional<double> level =
      first_root(surplus, inside_, t_n(), t_n() * (surplus(t_n()) > 0 ? coldest : hottest));
  if (!level || inside_(*level).pressure <= out.pressure) {
    throw Failure("inverse_transition",
                  "this is an inverse transition, with α = " +
                      internal::rounded(alpha(phases_.inside.sound2()), 3) +
                      ": the wall sucks the plasma in, so its flow is none of a deflagration, a "
                      "hybrid and a detonation");
  }
  const auto excess = [&](double t) {
    const Fluid in = inside_(t);
    return excess_momentum(out, in, std::sqrt(in.sound2));
  };
  t_level_ = *level;
  const std::optional<double> t = first_root(excess, inside_, t_level_, t_n() * hottest);
  if (!t) {
    throw Failure("not_converged", "the slowest detonation heats the plasma over 10⁴ times");
  }
  const Fluid in = inside_(*t);
  // In a form that keeps its digits as v_J → 1, and that no error in c² disturbs.
  const double product = (in.pressure - out.pressure) / (in.energy() - out.energy());  // v₊v₋
  const double v_plus = std::sqrt(1 - (1 - product) * out.enthalpy / (out.energy() + in.pressure));
  const double v_minus = product / v_plus;
  return jouguet_.emplace(Junction{Regime::detonation, v_plus, v_plus, v_minus, t_n(), *t});
}

Junction Hydrodynamics::detonation(double v_w) {
  const Fluid out = outside_(t_n());
  const auto excess = [&](double t) { return excess_momentum(inside_(t), out, v_w); };
  const double t_sonic = jouguet().t_minus;
  const std::optional<double> t = first_root(excess, inside_, t_level_, t_sonic);
  if (!t) {
    throw no_flow(v_w);
  }
  const double v_minus = speed_for_flux(inside_(*t).enthalpy, energy_flux(out, v_w));
  return {Regime::detonation, v_w, v_w, v_minus, t_n(), *t};
}

/// The subsonic state outside that carries the fluxes of this state inside, if there is one.
std::optional<Junction> Hydrodynamics::behind_wave(double v_w, double t_minus) {
  const Fluid in = inside_(t_minus);
  const double v_minus = std::min(v_w, std::sqrt(in.sound2));
  const double flux = energy_flux(in, v_minus);
  const auto excess = [&](double t) {
    const Fluid out = outside_(t);
    const double v = speed_for_flux(out.enthalpy, flux);
    return Sloped{excess_momentum(out, in, v_minus),
                  out.enthalpy / t * (1 - v * v / out.sound2) / (1 + v * v)};
  };
  // Newton's method from the hot side cannot pass the subsonic root, however close the other is.
  double t = std::max(t_minus, t_n());
  while (t < t_n() * hottest && (excess(t).value < 0 || excess(t).slope <= 0)) {
    t *= 1.02;
  }
  for (int step = 0; step < 100; ++step) {
    const Sloped here = excess(t);
    const double next = t - here.value / here.slope;
    if (here.slope <= 0 || next < t_n() * coldest) {
      return {};
    }
    if (t - next < precision * t) {
      break;
    }
    if (excess(next).value < 0) {  // not convex after all, as next to a phase's end
      t = find_root([&](double x) { return excess(x).value; }, next, t, precision * t);
      break;
    }
    t = next;
  }
  return Junction{v_minus < v_w ? Regime::hybrid : Regime::deflagration,
                  v_w,
                  speed_for_flux(outside_(t).enthalpy, flux),
                  v_minus,
                  t,
                  t_minus};
}

/// Positive if the wave ahead of this wall is too hot to end in a shock into T_n.
double Hydrodynamics::excess_heat(double v_w, double t_minus) {
  const std::optional<Junction> junction = behind_wave(v_w, t_minus);
  if (!junction) {
    return t_minus > t_n() ? 1 : -1;
  }
  const WavePoint wall{v_w, relative_speed(v_w, junction->v_plus), junction->t_plus};
  const WavePoint shock = follow_wave(outside_, wall, WaveKind::compression).points.back();
  return speed_behind_shock(outside_, shock.t) - shock.u;
}

Junction Hydrodynamics::deflagration(double v_w) {
  const auto excess = [&](double t) { return excess_heat(v_w, t); };
  const std::optional<double> t =
      first_root(excess, inside_, t_n(), t_n() * (excess(t_n()) > 0 ? coldest : hottest));
  std::optional<Junction> junction = t ? behind_wave(v_w, *t) : std::nullopt;
  if (junction && std::abs(excess(junction->t_minus)) < 1e-6) {
    junction->t_plus = std::max(junction->t_plus, t_n());  // against rounding
    return *junction;
  }
  if (junction) {  // a jump, which is where the continuation of a phase begins
    inside_.require(junction->t_minus * (1 + 1e-3));
    outside_.require(std::max(junction->t_plus, t_n()) * (1 + 1e-3));
  }
  throw no_flow(v_w);
}

Junction Hydrodynamics::estimate(double v_w) {
  if (!known_.contains(v_w)) {
    known_.emplace(v_w, v_w > jouguet().v_w ? detonation(v_w) : deflagration(v_w));
  }
  return known_.at(v_w);
}

Junction Hydrodynamics::match(double v_w) {
  const Junction junction = estimate(v_w);
  outside_.require(junction.t_plus);
  inside_.require(junction.t_minus);
  return junction;
}

Hydrodynamics::Surroundings Hydrodynamics::surroundings(const Junction& junction) {
  const double v_w = junction.v_w;
  const Wave behind =
      follow_wave(inside_, {v_w, relative_speed(v_w, junction.v_minus), junction.t_minus},
                  WaveKind::rarefaction, true);
  const Wave ahead =
      follow_wave(outside_, {v_w, relative_speed(v_w, junction.v_plus), junction.t_plus},
                  WaveKind::compression, true);
  const double t_centre = behind.points.back().t;
  if (!inside_.exists(t_centre)) {
    return {.kinetic = std::nan("")};
  }
  Surroundings all{{{0, 0, t_centre}}, 3 * (behind.kinetic + ahead.kinetic) / std::pow(v_w, 3)};
  all.points.insert(all.points.end(), behind.points.rbegin(), behind.points.rend());
  all.points.insert(all.points.end(), ahead.points.begin(), ahead.points.end());
  all.points.push_back({ahead.points.back().xi, 0, t_n()});
  all.points.push_back({1, 0, t_n()});
  return all;
}

}  // namespace wallflow::physics
