#include "physics/wall/equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "physics/wall/path.hpp"

namespace wallflow::physics {
namespace {

/// As short as the noise allows. Radiation is quadratic in T², so a longer one costs little.
double t_step_at(const EffectivePotential& potential, const Minimum& minimum) {
  const double noise = potential.noise(minimum.t) / (minimum.t * minimum.entropy);
  return std::clamp(2 * std::pow(noise, 0.25), 2e-4, 0.2);
}

Fluid at_fixed_fields(const EffectivePotential& potential, const Fields& fields, double t,
                      double h) {
  const double colder = potential(fields, t * std::sqrt(1 - h));
  const double here = potential(fields, t);
  const double hotter = potential(fields, t * std::sqrt(1 + h));
  const double enthalpy = (colder - hotter) / h;
  const double heat_capacity = enthalpy + 4 * ((here - colder) + (here - hotter)) / (h * h);
  return {-here, enthalpy, enthalpy / heat_capacity};
}

}  // namespace

double frozen_sound2(const EffectivePotential& potential, const Minimum& minimum) {
  return at_fixed_fields(potential, minimum.fields, minimum.t, t_step_at(potential, minimum))
      .sound2;
}

std::vector<bool> changing_fields(const PhasePair& phases) {
  Fields steps = phases.inside.fields;
  std::ranges::transform(steps, phases.outside.fields, steps.begin(),
                         [](double a, double b) { return std::abs(a - b); });
  const double largest = std::ranges::max(steps);
  const double noise = phases.outside.fields_noise + phases.inside.fields_noise;
  std::vector<bool> changes(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    changes[i] =
        steps[i] == largest || steps[i] > 1e-3 * largest + noise * phases.potential->scale(i);
  }
  return changes;
}

WallPoints points_at(const WallShape& shape, std::size_t fields, const std::vector<double>& z) {
  WallPoints points{shape.points().width, z};
  for (const double at : z) {
    for (std::size_t i = 0; i < fields; ++i) {
      const Sloped phi = shape.field(i, at);
      points.value.push_back(phi.value);
      points.slope.push_back(phi.slope);
    }
  }
  return points;
}

WallEquations::WallEquations(const Kinetics& kinetics, Hydrodynamics& hydrodynamics, double v_w)
    : potential_(&hydrodynamics.potential()),
      kinetics_(&kinetics),
      changes_(changing_fields(hydrodynamics.phases())),
      junction_(hydrodynamics.match(v_w)),
      outside_(hydrodynamics.outside().minimum(junction_.t_plus)),
      inside_(hydrodynamics.inside().minimum(junction_.t_minus)) {
  align(potential(), outside_, inside_);
  const double v = junction_.v_plus;
  energy_flux_ = outside_.t * outside_.entropy * v / (1 - v * v);
  momentum_flux_ = energy_flux_ * v + outside_.pressure;
  t_step_ = std::max(t_step_at(potential(), outside_), t_step_at(potential(), inside_));
  field_step_ =
      std::max(1e-4, std::cbrt(potential().noise(outside_.t) / potential().relief() / 30));
}

WallEquations WallEquations::with(Backreaction extra) const {
  WallEquations changed = *this;
  changed.extra_ = std::move(extra);
  changed.latest_ = {};
  return changed;
}

// V is read at both ends, in the junction and again in the wall. An error in the entropy is one in
// the heat that the wall releases, which acts through the change of T.
double WallEquations::noise() const {
  const double heating = std::abs(outside_.t - 1) + std::abs(outside_.t - inside_.t);
  return 6 * potential().noise(outside_.t) +
         6 * heating * (outside_.entropy_noise + inside_.entropy_noise);
}

double WallEquations::likely_width() const {
  // The width that minimises the tension ∫ (φ′²/2 + V) dz, with the tilt taken out of V.
  const double t = (outside_.t + inside_.t) / 2;
  const double v_out = potential()(outside_.fields, t);
  const double v_in = potential()(inside_.fields, t);
  constexpr int steps = 20;
  double barrier = 0;
  for (int j = 0; j < steps; ++j) {
    const double x = (j + 0.5) / steps;
    const Fields fields = between(outside_.fields, inside_.fields, x);
    const double tilt = std::lerp(v_out, v_in, x * x * (3 - 2 * x));
    barrier += (potential()(fields, t) - tilt) / (2 * x * (1 - x) * steps);
  }
  return separation(outside_.fields, inside_.fields) /
         std::sqrt(6 * std::max(barrier, std::abs(v_in - v_out) / 20));
}

// Each pass takes the sound speed as constant, so that the fluxes give a quadratic for v. That
// tells the two roots apart, however close they are.
Local WallEquations::local(const WallPoints& points, std::size_t j, double t) const {
  const std::size_t count = changes_.size();
  const Fields fields(&points.value[j * count], &points.value[j * count] + count);
  const double z = points.z[j];
  // Behind a hybrid the flow is sonic for fields that follow their minimum. Just past that the
  // field equations have a second, false end, and the tail of δf may leave them none: the true
  // sonic point is then at a finite z. So there the flow is held to that speed, and the momentum
  // flux that this takes counts in the error.
  const bool detonation = junction_.regime == Regime::detonation;
  const double held =
      kinetics_->is_ansatz || detonation ? 0 : (1 + std::tanh(z / points.width - 1)) / 2;
  const double energy = energy_flux_ - extra_.at(Backreaction::energy_flux, z, points.width);
  double momentum = momentum_flux_ - extra_.at(Backreaction::momentum_flux, z, points.width);
  for (const double slope : std::span(points.slope).subspan(j * count, count)) {
    momentum -= slope * slope / 2;
  }
  for (int pass = 0; pass < 30 && energy > 0; ++pass) {
    const Fluid fluid = at_fixed_fields(potential(), fields, t, t_step_);
    if (!(fluid.enthalpy > 0)) {
      break;
    }
    const double c2 = std::clamp(fluid.sound2, 0.01, 0.99);
    const double c = std::sqrt(c2);
    const double power = 1 + 1 / c2;
    // v² − 2 b v + c² = 0
    const double b = (1 + c2) * (momentum - fluid.pressure + fluid.enthalpy / power) / (2 * energy);
    const double fast = b > c ? b + std::sqrt((b - c) * (b + c)) : c;
    const double limit = std::lerp(c, std::min(c, std::sqrt(inside_.sound2())), held);
    const double v = detonation ? std::min(fast, 1 - 1e-6) : std::min(c2 / fast, limit);
    const double ratio = std::pow(energy * (1 - v * v) / (v * fluid.enthalpy), 1 / power);
    t *= std::clamp(ratio, 0.8, 1.25);
    if (std::abs(ratio - 1) < 3e-5) {
      const auto lacking = [&](double speed) {
        return std::max((speed + c2 / speed) / 2 - b, 0.0) * 2 * energy / (1 + c2);
      };
      const double miss = b < c ? (1 - held) * lacking(c) : 0;
      return {t, v, energy * (1 - v * v) / v, c2, miss, held > 0 ? lacking(limit) - miss : 0};
    }
  }
  throw Failure("no_temperature",
                (energy > 0 ? "no temperature carries the wall's fluxes where "
                            : "δf alone carries more than the wall's energy flux where ") +
                    potential().describe(fields));
}

std::vector<Local> WallEquations::plasma(const WallPoints& points) const {
  std::vector<Local> all;
  const bool same_grid = latest_.points.z.size() == points.z.size();
  for (std::size_t j = 0; j < points.z.size(); ++j) {
    const double trend = j < 2 ? 0 : std::clamp(all[j - 1].t - all[j - 2].t, -1e-3, 1e-3);
    all.push_back(local(
        points, j, same_grid ? latest_.plasma[j].t : (j > 0 ? all.back().t : outside_.t) + trend));
  }
  return all;
}

double WallEquations::gradient(Fields& fields, double t, std::size_t i) const {
  const double centre = fields[i];
  const double h = field_step_ * potential().scale(i);
  fields[i] = centre + h;
  const double ahead = potential()(fields, t);
  fields[i] = centre - h;
  const double behind = potential()(fields, t);
  fields[i] = centre;
  return (ahead - behind) / (2 * h);
}

double WallEquations::drag(Fields& fields, double t, std::size_t i, double z, double width) const {
  const double centre = fields[i];
  const double h = 1e-5 * potential().scale(i);
  double sum = 0;
  for (std::size_t s = 0; !extra_.empty() && s < kinetics_->masses.size(); ++s) {
    const auto mass2 = [&](double shift) {
      fields[i] = centre + shift;
      return kinetics_->masses[s](fields, t);
    };
    // A mass such as φ^1.5 ends where its field does.
    const double ahead = mass2(h);
    const double behind = mass2(-h);
    const double slope = std::isnan(behind)  ? (ahead - mass2(0)) / h
                         : std::isnan(ahead) ? (mass2(0) - behind) / h
                                             : (ahead - behind) / (2 * h);
    sum += slope * extra_.at(Backreaction::first_condensate + s, z, width);
  }
  fields[i] = centre;
  return sum;
}

const WallEquations::Weighed& WallEquations::weigh(const WallPoints& points) const {
  const WallPoints& known = latest_.points;
  if (points.width == known.width && points.z == known.z && points.value == known.value &&
      points.slope == known.slope) {
    return latest_;
  }
  Weighed wall{points, plasma(points)};
  Fields fields(changes_.size());
  for (std::size_t j = 0; j < points.z.size(); ++j) {
    std::copy_n(&points.value[j * fields.size()], fields.size(), fields.begin());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      wall.gradient.push_back(gradient(fields, wall.plasma[j].t, i));
      wall.drag.push_back(drag(fields, wall.plasma[j].t, i, points.z[j], points.width));
    }
  }
  return latest_ = std::move(wall);
}

WallEquations::Weighed WallEquations::with_settled_tails(const WallPoints& points,
                                                         double negligible) const {
  Weighed wall = weigh(points);
  const std::size_t n = changes_.size();
  for (std::size_t j = 0; j < points.z.size(); ++j) {
    const double t = wall.plasma[j].t;
    Fields fields(&points.value[j * n], &points.value[j * n] + n);
    const auto is_pushed = [&] {
      return std::inner_product(&wall.gradient[j * n], &wall.gradient[j * n] + n, &wall.drag[j * n],
                                0.0, std::plus(),
                                [](double a, double b) { return std::abs(a + b); }) > negligible;
    };
    for (int sweep = 0; std::abs(points.z[j]) > 100 * points.width && sweep < 20 && is_pushed();
         ++sweep) {
      for (std::size_t i = 0; i < n; ++i) {
        const double h = 1e-3 * potential_->scale(i);
        const double before = gradient(fields, t, i);
        fields[i] += h;
        const double step = h * (before + wall.drag[j * n + i]) / (gradient(fields, t, i) - before);
        fields[i] -= h + (std::abs(step) < 10 * h ? step : 0);  // a flat direction stays
      }
      for (std::size_t i = 0; i < n; ++i) {
        wall.points.value[j * n + i] = fields[i];
        wall.gradient[j * n + i] = gradient(fields, t, i);
      }
    }
  }
  return wall;
}

std::vector<double> WallEquations::forces(const WallPoints& points) const {
  std::vector<double> sum = weigh(points).gradient;
  std::ranges::transform(sum, latest_.drag, sum.begin(), std::plus());
  return sum;
}

// At fixed fluxes, s (1 − v²/c²) dT = (1 + v²)(V_k dφ_k − φ_k′ dφ_k′) − v² T V_kT dφ_k.
std::vector<double> WallEquations::stiffness(const WallPoints& points) const {
  const Weighed& wall = weigh(points);
  const std::size_t n = changes_.size();
  std::vector<double> all(2 * n * points.value.size());
  Fields fields(n);
  Fields with_t(n);
  for (std::size_t j = 0; j < points.z.size(); ++j) {
    std::copy_n(&points.value[j * n], n, fields.begin());
    const Local& here = wall.plasma[j];
    const double v2 = here.v * here.v;
    const double subsonic = std::max(std::abs(1 - v2 / here.sound2), 1e-3) *
                            (junction_.regime == Regime::detonation ? -1 : 1);
    const bool fixed_v = here.miss + here.relief > 0;  // T then keeps the enthalpy as it is
    const double heating = fixed_v ? 0 : here.t / (here.enthalpy * subsonic);
    for (std::size_t i = 0; i < n; ++i) {
      with_t[i] = (gradient(fields, here.t * (1 + t_step_), i) - wall.gradient[j * n + i]) /
                  (here.t * t_step_);
    }
    for (std::size_t k = 0; k < n; ++k) {
      const double by_value =
          fixed_v ? here.t * here.t * here.sound2 * with_t[k] / here.enthalpy
                  : heating * ((1 + v2) * wall.gradient[j * n + k] - v2 * here.t * with_t[k]);
      const double by_slope = -heating * (1 + v2) * points.slope[j * n + k];
      const double h = 2 * field_step_ * potential().scale(k);
      fields[k] += h;
      for (std::size_t i = 0; i < n; ++i) {
        const double moved =
            gradient(fields, here.t, i) + drag(fields, here.t, i, points.z[j], points.width);
        double* row = &all[(j * n + i) * 2 * n];
        row[k] =
            (moved - wall.gradient[j * n + i] - wall.drag[j * n + i]) / h + with_t[i] * by_value;
        row[n + k] = with_t[i] * by_slope;
      }
      fields[k] = points.value[j * n + k];
    }
  }
  return all;
}

std::optional<std::string> WallEquations::lower_minimum_ahead(const WallPoints& points) const {
  const Path path = path_of(points, {nullptr, outside_, inside_});
  const double span = separation(outside_.fields, inside_.fields);
  for (const double x : {0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}) {
    try {
      const std::optional<Minimum> found = descend(potential(), path(x), outside_.t, 3);
      if (found && found->pressure > outside_.pressure &&
          separation(found->fields, outside_.fields) > 0.01 * span &&
          separation(found->fields, inside_.fields) > 0.2 * span) {
        return potential().describe(found->fields);
      }
    } catch (const Failure&) {
      continue;  // V need not be known away from the wall
    }
  }
  return {};
}

std::vector<double> WallEquations::mass_steps() const {
  std::vector<double> steps;
  for (const Mass2& mass : kinetics_->masses) {
    // Along the way too, since a mass may end as it began.
    double before = 0;
    double total = 0;
    for (int j = 0; j <= 4; ++j) {
      const double mass2 = mass(between(outside_.fields, inside_.fields, j / 4.0), outside_.t);
      total += j > 0 ? std::abs(mass2 - before) : 0;
      before = mass2;
    }
    steps.push_back(total);
  }
  return steps;
}

}  // namespace wallflow::physics
