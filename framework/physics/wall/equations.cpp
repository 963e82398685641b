#include "physics/wall/equations.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wallflow::physics {
namespace {

struct Tanh {
  double value, slope, curvature;
};

Tanh kink(double from, double to, double width, double offset) {
  // (1 − tanh|x|)/2, in a form that keeps its relative accuracy in the tails.
  const double tail = 1 / (1 + std::exp(2 * std::abs(offset) / width));
  const double slope = 2 * (to - from) * tail * (1 - tail) / width;
  return {offset < 0 ? from + (to - from) * tail : to - (to - from) * tail, slope,
          -std::copysign(2 * (1 - 2 * tail), offset) * slope / width};
}

/// The nodes are z = centre + scale · sinh x for evenly spaced x up to ±reach. They move smoothly
/// with the shape, and the trapezoid rule on them converges as fast as V's kinks allow.
struct SinhGrid {
  explicit SinhGrid(const Shape& shape) {
    const auto [first, last] = std::ranges::minmax(shape.centres);
    centre = (first + last) / 2;
    scale = 2 * std::ranges::min(shape.widths) + (last - first) / 2;
    reach = std::asinh(((last - first) / 2 + 10 * std::ranges::max(shape.widths)) / scale);
  }
  double centre, scale, reach;
};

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

/// ∫ s dT along an odd number of points, by the trapezoid rule and Richardson's step.
double heat_integral(const std::vector<double>& entropy, const std::vector<double>& t) {
  const auto trapezoid = [&](std::size_t stride) {
    double sum = 0;
    for (std::size_t j = stride; j < t.size(); j += stride) {
      sum += (entropy[j] + entropy[j - stride]) / 2 * (t[j] - t[j - stride]);
    }
    return sum;
  };
  return (4 * trapezoid(1) - trapezoid(2)) / 3;
}

}  // namespace

double frozen_sound2(const EffectivePotential& potential, const Minimum& minimum) {
  return at_fixed_fields(potential, minimum.fields, minimum.t, t_step_at(potential, minimum))
      .sound2;
}

Kinks::Kinks(const PhasePair& phases) {
  Fields steps = phases.inside.fields;
  std::ranges::transform(steps, phases.outside.fields, steps.begin(),
                         [](double a, double b) { return std::abs(a - b); });
  // A field that hardly changes has no shape to speak of, and follows the first that does.
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double noise =
        phases.potential->scale(i) * (phases.outside.fields_noise + phases.inside.fields_noise);
    const double largest = std::ranges::max(steps);
    const bool changes = steps[i] == largest || steps[i] > 1e-3 * largest + noise;
    followed.push_back(changes ? fields.size() : 0);
    if (changes) {
      fields.push_back(i);
    }
  }
}

WallEquations::WallEquations(const std::vector<Mass2>& masses, Hydrodynamics& hydrodynamics,
                             const Kinks& kinks, double v_w)
    : potential_(hydrodynamics.potential()),
      kinks_(kinks),
      masses_(masses),
      junction_(hydrodynamics.match(v_w)),
      outside_(hydrodynamics.outside().minimum(junction_.t_plus)),
      inside_(hydrodynamics.inside().minimum(junction_.t_minus)) {
  align(potential_, outside_, inside_);
  const double v = junction_.v_plus;
  energy_flux_ = outside_.t * outside_.entropy * v / (1 - v * v);
  momentum_flux_ = energy_flux_ * v + outside_.pressure;
  t_step_ = std::max(t_step_at(potential_, outside_), t_step_at(potential_, inside_));
  field_step_ = std::max(1e-4, std::cbrt(potential_.noise(outside_.t) / potential_.relief() / 30));
}

// V is read at both ends, in the junction and again in the wall. An error in the entropy is one in
// the heat that the wall releases, which acts through the change of T.
double WallEquations::noise() const {
  const double heating = std::abs(outside_.t - 1) + std::abs(outside_.t - inside_.t);
  return 6 * potential_.noise(outside_.t) +
         6 * heating * (outside_.entropy_noise + inside_.entropy_noise);
}

Shape WallEquations::first_guess() const {
  // The width that minimises the tension ∫ (φ′²/2 + V) dz, with the tilt taken out of V.
  const double t = (outside_.t + inside_.t) / 2;
  const double v_out = potential_(outside_.fields, t);
  const double v_in = potential_(inside_.fields, t);
  constexpr int steps = 20;
  double barrier = 0;
  for (int j = 0; j < steps; ++j) {
    const double x = (j + 0.5) / steps;
    const Fields fields = between(outside_.fields, inside_.fields, x);
    const double tilt = std::lerp(v_out, v_in, x * x * (3 - 2 * x));
    barrier += (potential_(fields, t) - tilt) / (2 * x * (1 - x) * steps);
  }
  const double width = separation(outside_.fields, inside_.fields) /
                       std::sqrt(6 * std::max(barrier, std::abs(v_in - v_out) / 20));
  const std::size_t count = kinks_.fields.size();
  return {std::vector<double>(count, width), std::vector<double>(count)};
}

std::size_t WallEquations::node_count(const Shape& shape, double per_width) {
  const SinhGrid grid(shape);
  const double count = 2 * grid.reach * grid.scale * per_width / std::ranges::min(shape.widths);
  return static_cast<std::size_t>(std::min(count, 50 * per_width));
}

void WallEquations::read(const Shape& shape, double z, Slice& slice) const {
  const std::size_t count = outside_.fields.size();
  for (Fields* part : {&slice.value, &slice.slope, &slice.curvature}) {
    part->resize(count);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t k = kinks_.followed[i];
    const Tanh phi =
        kink(outside_.fields[i], inside_.fields[i], shape.widths[k], z - shape.centres[k]);
    slice.value[i] = phi.value;
    slice.slope[i] = phi.slope;
    slice.curvature[i] = phi.curvature;
  }
}

std::function<Sloped(double)> WallEquations::field(const Shape& shape, std::size_t i) const {
  const std::size_t k = kinks_.followed[i];
  return [from = outside_.fields[i], to = inside_.fields[i], width = shape.widths[k],
          centre = shape.centres[k]](double z) {
    const Tanh phi = kink(from, to, width, z - centre);
    return Sloped{phi.value, phi.slope};
  };
}

Path WallEquations::path(const PhasePair& phases, const Kinks& kinks, const Shape& shape) {
  return [=, grid = SinhGrid(shape)](double x) {
    const double z = grid.centre + grid.scale * std::sinh((2 * x - 1) * grid.reach);
    Fields fields = phases.outside.fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const std::size_t k = kinks.followed[i];
      fields[i] =
          kink(fields[i], phases.inside.fields[i], shape.widths[k], z - shape.centres[k]).value;
    }
    return fields;
  };
}

// Each pass takes the sound speed as constant, so that the fluxes give a quadratic for v. That
// tells the two roots apart, however close they are.
Local WallEquations::local(const Slice& slice, const Backreaction& extra, double z, double width,
                           double t) const {
  const double energy = energy_flux_ - extra.at(Backreaction::energy_flux, z, width);
  double momentum = momentum_flux_ - extra.at(Backreaction::momentum_flux, z, width);
  for (const double slope : slice.slope) {
    momentum -= slope * slope / 2;
  }
  for (int pass = 0; pass < 30 && energy > 0; ++pass) {
    const Fluid fluid = at_fixed_fields(potential_, slice.value, t, t_step_);
    if (!(fluid.enthalpy > 0)) {
      break;
    }
    const double c2 = std::clamp(fluid.sound2, 0.01, 0.99);
    const double c = std::sqrt(c2);
    const double power = 1 + 1 / c2;
    // v² − 2 b v + c² = 0
    const double b = (1 + c2) * (momentum - fluid.pressure + fluid.enthalpy / power) / (2 * energy);
    const double fast = b > c ? b + std::sqrt((b - c) * (b + c)) : c;
    const double v = junction_.regime == Regime::detonation ? std::min(fast, 1 - 1e-6) : c2 / fast;
    const double ratio = std::pow(energy * (1 - v * v) / (v * fluid.enthalpy), 1 / power);
    t *= std::clamp(ratio, 0.8, 1.25);
    if (std::abs(ratio - 1) < 3e-5) {
      return {t, v, std::max(c - b, 0.0) * 2 * energy / (1 + c2)};
    }
  }
  throw Failure("no_temperature",
                (energy > 0 ? "no temperature carries the wall's fluxes where "
                            : "δf alone carries more than the wall's energy flux where ") +
                    potential_.describe(slice.value));
}

std::vector<Local> WallEquations::plasma(const Shape& shape, const Backreaction& extra,
                                         const std::vector<double>& z) const {
  std::vector<Local> all;
  Slice slice;
  for (const double point : z) {
    read(shape, point, slice);
    all.push_back(
        local(slice, extra, point, shape.widths[0], all.empty() ? outside_.t : all.back().t));
  }
  return all;
}

double WallEquations::gradient(Fields& fields, double t, std::size_t i) const {
  const double centre = fields[i];
  const double h = field_step_ * potential_.scale(i);
  fields[i] = centre + h;
  const double ahead = potential_(fields, t);
  fields[i] = centre - h;
  const double behind = potential_(fields, t);
  fields[i] = centre;
  return (ahead - behind) / (2 * h);
}

double WallEquations::drag(Fields& fields, double t, std::size_t i,
                           const std::vector<double>& condensates) const {
  const double centre = fields[i];
  const double h = 1e-5 * potential_.scale(i);
  double sum = 0;
  for (std::size_t s = 0; s < condensates.size(); ++s) {
    const auto mass2 = [&](double shift) {
      fields[i] = centre + shift;
      return masses_[s](fields, t);
    };
    // A mass such as φ^1.5 ends where its field does.
    const double ahead = mass2(h);
    const double behind = mass2(-h);
    const double slope = std::isnan(behind)  ? (ahead - mass2(0)) / h
                         : std::isnan(ahead) ? (mass2(0) - behind) / h
                                             : (ahead - behind) / (2 * h);
    sum += slope * condensates[s];
  }
  fields[i] = centre;
  return sum;
}

Balance WallEquations::balance(const Shape& shape, const Backreaction& extra,
                               std::size_t nodes) const {
  nodes |= 1U;
  const std::vector<double> zeros(kinks_.fields.size());
  Balance sums{zeros, zeros, zeros};
  const SinhGrid grid(shape);
  const double width = shape.widths[0];
  const double dx = 2 * grid.reach / static_cast<double>(nodes);
  Slice slice;
  std::vector<double> condensates(extra.empty() ? 0 : masses_.size());
  const double mean_enthalpy = (outside_.t * outside_.entropy + inside_.t * inside_.entropy) / 2;
  double curvatures = 0;
  double t = outside_.t;
  double t_before = t;
  std::vector<double> temperatures;
  std::vector<double> entropies;
  for (std::size_t j = 0; j < nodes; ++j) {
    const double u = (static_cast<double>(j) + 0.5) * dx - grid.reach;
    const double z = grid.centre + grid.scale * std::sinh(u);
    const double dz = grid.scale * std::cosh(u) * dx;
    read(shape, z, slice);
    const Local here = local(slice, extra, z, width, t + std::clamp(t - t_before, -1e-3, 1e-3));
    t_before = std::exchange(t, here.t);
    sums.miss = std::max(sums.miss, here.miss);
    // The net pressure is a small difference, and V's kinks are milder in V than in its slope. So
    // it takes ∫ (∂V/∂φ) dφ as ΔV + ∫ s dT.
    temperatures.push_back(t);
    entropies.push_back((energy_flux_ - extra.at(Backreaction::energy_flux, z, width)) *
                        (1 - here.v * here.v) / (here.v * t));
    if (j == 0 || j + 1 == nodes) {
      sums.pressure += (j == 0 ? -1 : 1) * potential_(slice.value, t);
    }
    for (std::size_t s = 0; s < condensates.size(); ++s) {
      condensates[s] = extra.at(Backreaction::first_condensate + s, z, width);
    }
    for (std::size_t i = 0; i < slice.value.size(); ++i) {
      const std::size_t k = kinks_.followed[i];
      const double friction = drag(slice.value, t, i, condensates);
      const double r = -slice.curvature[i] + gradient(slice.value, t, i) + friction;
      sums.push[k] += r * slice.slope[i] * dz;
      sums.squeeze[k] += r * slice.slope[i] * (z - shape.centres[k]) * dz;
      sums.inertia[k] += slice.slope[i] * slice.slope[i] * dz;
      sums.pressure += friction * slice.slope[i] * dz;
      sums.residual += r * r * dz;
      sums.spurious += r * slice.slope[i] * (mean_enthalpy / (t * entropies.back()) - 1) * dz;
      curvatures += slice.curvature[i] * slice.curvature[i] * dz;
    }
  }
  sums.pressure += heat_integral(entropies, temperatures);
  if (!std::isfinite(sums.pressure)) {
    throw Failure("not_finite", "a mass is not finite on the wall");
  }
  sums.residual = std::sqrt(sums.residual / curvatures);
  return sums;
}

std::vector<double> WallEquations::mass_steps() const {
  std::vector<double> steps;
  for (const Mass2& mass : masses_) {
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
