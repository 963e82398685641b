#include "physics/nucleation/free_energy.hpp"

#include <algorithm>
#include <numeric>

namespace wallflow::physics {
namespace {

/// Just past a second-order step the new minimum is nearer than the differences' steps, and the old
/// one seems merely flat.
std::optional<Fields> lower_beside(const EffectivePotential& potential, const Minimum& minimum) {
  std::optional<Fields> lowest;
  double level = -minimum.pressure - 30 * potential.noise(minimum.fields, minimum.t) -
                 1e-14 * std::abs(minimum.pressure);
  for (const Fields& direction : minimum.flat) {
    for (double share = 1e-3; share < 0.1; share *= 1.5) {
      for (const double sign : {1, -1}) {
        const Fields near = shifted(minimum.fields, sign * share * potential.scale(0), direction);
        Fields known = near;
        potential.keep_in_domain(known, Fields(near.size()));
        if (const double value = known == near ? potential(near, minimum.t) : level;
            value < level) {
          level = value;
          lowest = near;
        }
      }
    }
  }
  return lowest;
}

}  // namespace

double length(const Fields& fields) {
  return std::sqrt(std::inner_product(fields.begin(), fields.end(), fields.begin(), 0.0));
}

Fields shifted(Fields a, double factor, const Fields& b) {
  std::ranges::transform(a, b, a.begin(), [=](double x, double y) { return x + factor * y; });
  return a;
}

FreeEnergy::FreeEnergy(EffectivePotential::Function function, Domain domain,
                       std::vector<std::string> names)
    : function_(std::move(function)),
      domain_(std::move(domain)),
      names_(std::move(names)),
      in_gev_(in_units_of(1)) {
  domain_.fields.resize(names_.size());
}

EffectivePotential FreeEnergy::in_units_of(double unit) const {
  return {function_, domain_, names_, unit};
}

double FreeEnergy::or_nan(const Fields& fields, double t) const {
  const auto within = [](double x, const Range& range) { return x >= range.min && x <= range.max; };
  try {
    const double value =
        within(t, domain_.temperature) && std::ranges::equal(fields, domain_.fields, within)
            ? function_(fields, t)
            : HUGE_VAL;
    return std::isfinite(value) ? value : std::nan("");
  } catch (const Failure&) {
    return std::nan("");
  }
}

double FreeEnergy::scale(const Fields& fields, double t) const {
  return std::max(length(fields), std::min(t, size_));
}

FreeEnergy::Patch::Patch(const FreeEnergy& whole, const Fields& fields, double t)
    : centre_(fields), scale_(whole.scale(fields, t)), potential_(whole.in_units_of(t)) {
  const Fields here = shifted(Fields(fields.size()), 1 / t, fields);
  const double span = scale_ / t / 2;
  Fields there = here;
  for (std::size_t i = 0; i < there.size(); ++i) {  // where V is most likely to be known
    const bool down = here[i] > span || (here[i] > -span && whole.domain_.fields[i].max <
                                                                -whole.domain_.fields[i].min);
    there[i] += down ? -span : span;
  }
  potential_.survey(here, there, 1);
}

bool FreeEnergy::Patch::covers(const Fields& fields, double t) const {
  return std::abs(std::log(t / potential_.unit())) < 0.35 &&
         separation(fields, centre_) < 0.4 * scale_;
}

std::optional<PhasePoint> FreeEnergy::Patch::minimum(const Fields& start, double t,
                                                     double reach) const {
  const double unit = potential_.unit();
  const Fields zero(start.size());
  std::optional<Minimum> found =
      descend(potential_, shifted(zero, 1 / unit, start), t / unit, 2 * reach);
  if (const std::optional<Fields> lower = found ? lower_beside(potential_, *found) : std::nullopt) {
    found = descend(potential_, *lower, t / unit, 2 * reach);
    if (found && potential_.distance(found->fields, shifted(zero, 1 / unit, start)) > 2 * reach) {
      return {};
    }
  }
  if (!found) {
    return {};
  }
  const double x = found->t;
  const double sigma = found->entropy / (x * x * x);
  return PhasePoint{
      .t = t,
      .fields = shifted(zero, unit, found->fields),
      .drift = shifted(zero, t, found->drift),
      .theta = (x * found->entropy / 4 - found->pressure) * std::pow(unit, 4),
      .sigma = sigma,
      .sigma_slope = found->entropy_slope / (x * x) - 3 * sigma,
      .noise = std::max(potential_.noise(found->fields, x), 2e-16 * std::abs(found->pressure)) *
               std::pow(unit, 4),
      .sigma_noise = found->entropy_noise / (x * x * x) + found->slope_noise / (100 * x * x),
      .fields_noise = found->fields_noise * scale_ / 2,
      .has_flat = !found->flat.empty()};
}

std::optional<PhasePoint> FreeEnergy::roll(Fields start, double t) const {
  std::optional<PhasePoint> found;
  for (int pass = 0; pass < 20; ++pass) {
    const Patch patch(*this, start, t);
    found = patch.minimum(start, t, 30 * std::max(1.0, std::min(size_ / scale(start, t), 1e15)));
    if (!found || patch.covers(found->fields, t)) {
      break;
    }
    start = found->fields;
  }
  return found;
}

}  // namespace wallflow::physics
