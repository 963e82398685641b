#include "velocity/hydrodynamics.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "velocity/numerics.hpp"

namespace wallflow::framework::velocity {
namespace {

constexpr double coldest = 0.02;
constexpr double hottest = 50;
constexpr double precision = 1e-13;  // of a temperature

Failure no_flow(double v_w) {
  return {"no_flow", "no flow around the bubble has v_w = " + rounded(v_w, 5)};
}

/// The first temperature beyond `from` at which f has changed sign, in steps that start small and
/// that stop at the phase's end. Nothing if it has not by `limit`.
std::optional<double> first_root(const std::function<double(double)>& f, Phase& phase, double from,
                                 double limit) {
  const bool was_positive = f(from) > 0;
  for (double step = 2e-3; from != limit; step = std::min(2 * step, from < 0.8 ? 0.2 : 0.03)) {
    double to =
        limit > from ? std::min(from * (1 + step), limit) : std::max(from / (1 + step), limit);
    if (phase.exists(from) && phase.limited(to) != from) {
      to = phase.limited(to);
    }
    if ((f(to) > 0) != was_positive) {
      return find_root(f, from, to, precision);
    }
    from = to;
  }
  return {};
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

Hydrodynamics::Start Hydrodynamics::find_phases(const Case& one) {
  const auto landscape = std::make_shared<Landscape>(one.model, one.fields, one.temperature);
  auto [outside, inside] =
      guarded(one.model.who, [&] { return one.model.plugin->phases(one.temperature); });
  for (Fields* guess : {&outside, &inside}) {
    if (guess->size() != one.fields.size() ||
        !std::ranges::all_of(*guess, [](double x) { return std::isfinite(x); })) {
      throw Failure("plugin_error", one.model.who + " must guess a finite value for each field");
    }
    std::ranges::for_each(*guess, [&](double& x) { x /= one.temperature; });
  }
  const auto only_one = [&](const Fields& where) {
    return Failure("one_minimum", "at T = " + landscape->in_gev(1) +
                                      " both phases lead to one minimum, near " +
                                      landscape->describe(where) + ", so there is no wall");
  };
  if (outside == inside) {
    throw only_one(outside);
  }
  const auto settle = [&](const Fields& guess) {
    const std::optional<Minimum> minimum = landscape->descend(guess, 1, 1e3);
    if (!minimum) {
      throw Failure("no_minimum", "at T = " + landscape->in_gev(1) +
                                      " the potential has no minimum downhill from " +
                                      landscape->describe(guess));
    }
    return *minimum;
  };
  // The second pass takes its scales from the phases, so that the guesses leave no trace.
  Start start{.landscape = landscape};
  for (int pass = 0; pass < 2; ++pass) {
    landscape->set_scales(outside, inside);
    start.outside = settle(outside);
    start.inside = settle(inside);
    outside = start.outside.fields;
    inside = start.inside.fields;
    if (landscape->distance(outside, inside) < 1e-3) {
      throw only_one(inside);
    }
  }
  return start;
}

Hydrodynamics::Hydrodynamics(const Case& one) : Hydrodynamics(find_phases(one)) {}

Hydrodynamics::Hydrodynamics(const Start& start)
    : landscape_(start.landscape),
      outside_(landscape_, start.outside, "the outside phase"),
      inside_(landscape_, start.inside, "the inside phase"),
      driving_pressure_(start.inside.pressure - start.outside.pressure) {}

// With Δ = inside − outside, the two fluxes give v₊v₋ = Δp/Δe and v₊/v₋ = (e₋ + p₊)/(e₊ + p₋).
const Junction& Hydrodynamics::jouguet() {
  if (jouguet_) {
    return *jouguet_;
  }
  const Fluid out = outside_(1);
  const auto supersonic = [&](double t) {
    const Fluid in = inside_(t);
    return (in.pressure - out.pressure) * (out.energy() + in.pressure) -
           in.sound2 * (in.energy() - out.energy()) * (in.energy() + out.pressure);
  };
  const std::optional<double> t = inside_(1).energy() < out.energy()
                                      ? first_root(supersonic, inside_, 1, hottest)
                                      : std::nullopt;
  if (!t) {
    throw Failure("no_flow",
                  "the transition releases no energy, so its flow is none of a "
                  "deflagration, a hybrid and a detonation");
  }
  const Fluid in = inside_(*t);
  const double v_minus = std::sqrt(in.sound2);
  const double v_plus = v_minus * (in.energy() + out.pressure) / (out.energy() + in.pressure);
  return jouguet_.emplace(Junction{Regime::detonation, v_plus, v_plus, v_minus, 1, *t});
}

Junction Hydrodynamics::detonation(double v_w) {
  const Fluid out = outside_(1);
  const auto too_fast = [&](double t) {
    const Fluid in = inside_(t);
    return (in.pressure - out.pressure) * (in.energy() + out.pressure) -
           v_w * v_w * (in.energy() - out.energy()) * (out.energy() + in.pressure);
  };
  const std::optional<double> t = first_root(too_fast, inside_, 1, jouguet().t_minus);
  if (!t) {
    throw no_flow(v_w);
  }
  const double flux = out.enthalpy * v_w / (1 - v_w * v_w);
  return {Regime::detonation, v_w, v_w, speed_for_flux(inside_(*t).enthalpy, flux), 1, *t};
}

/// The subsonic state outside that carries the fluxes of this state inside, if there is one.
std::optional<Junction> Hydrodynamics::behind_wave(double v_w, double t_minus) {
  const Fluid in = inside_(t_minus);
  const double v_minus = std::min(v_w, std::sqrt(in.sound2));
  const double flux = in.enthalpy * v_minus / (1 - v_minus * v_minus);
  const auto excess = [&](double t) {
    const Fluid out = outside_(t);
    const double v = speed_for_flux(out.enthalpy, flux);
    return Sloped{flux * (v - v_minus) + (out.pressure - in.pressure),
                  out.enthalpy / t * (1 - v * v / out.sound2) / (1 + v * v)};
  };
  // The excess is convex with its minimum at the sound speed, so Newton's method from the hot side
  // cannot pass the subsonic root, however close the other one is.
  double t = std::max(t_minus, 1.0);
  while (t < hottest && (excess(t).value < 0 || excess(t).slope <= 0)) {
    t *= 1.02;
  }
  for (int step = 0; step < 100; ++step) {
    const Sloped here = excess(t);
    const double next = t - here.value / here.slope;
    if (here.slope <= 0 || next < coldest) {
      return {};
    }
    if (t - next < precision) {
      break;
    }
    if (excess(next).value < 0) {  // not convex after all, as next to a phase's end
      t = find_root([&](double x) { return excess(x).value; }, next, t, precision);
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
    return 1;
  }
  const WavePoint wall{v_w, relative_speed(v_w, junction->v_plus), junction->t_plus};
  const WavePoint shock = follow_wave(outside_, wall, WaveKind::compression).points.back();
  return speed_behind_shock(outside_, shock.t) - shock.u;
}

Junction Hydrodynamics::deflagration(double v_w) {
  const auto excess = [&](double t) { return excess_heat(v_w, t); };
  const std::optional<double> t = first_root(excess, inside_, 1, excess(1) > 0 ? coldest : hottest);
  const std::optional<Junction> junction = t ? behind_wave(v_w, *t) : std::nullopt;
  if (junction && std::abs(excess(junction->t_minus)) < 1e-6) {
    return *junction;
  }
  if (junction) {  // a jump, which is where the continuation of a phase begins
    inside_.require(junction->t_minus * (1 + 1e-3));
    outside_.require(junction->t_plus * (1 + 1e-3));
  }
  throw no_flow(v_w);
}

Junction Hydrodynamics::estimate(double v_w) {
  if (const auto found = known_.find(v_w); found != known_.end()) {
    return found->second;
  }
  return known_[v_w] = v_w > jouguet().v_w ? detonation(v_w) : deflagration(v_w);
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
    return {.kinetic = not_a_number};
  }
  Surroundings all{{{0, 0, t_centre}}, 3 * (behind.kinetic + ahead.kinetic) / std::pow(v_w, 3)};
  all.points.insert(all.points.end(), behind.points.rbegin(), behind.points.rend());
  all.points.insert(all.points.end(), ahead.points.begin(), ahead.points.end());
  all.points.push_back({ahead.points.back().xi, 0, 1});
  all.points.push_back({1, 0, 1});
  return all;
}

}  // namespace wallflow::framework::velocity
