#include "physics/thermodynamics/potential.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "base/limits.hpp"
#include "physics/numerics/scatter.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::physics {

using internal::rounded;

Fields between(const Fields& a, const Fields& b, double x) {
  Fields fields(a.size());
  std::ranges::transform(a, b, fields.begin(),
                         [x](double from, double to) { return std::lerp(from, to, x); });
  return fields;
}

double separation(const Fields& a, const Fields& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    sum += (a[i] - b[i]) * (a[i] - b[i]);
  }
  return std::sqrt(sum);
}

EffectivePotential::EffectivePotential(Function function, Domain domain,
                                       std::vector<std::string> names, double unit)
    : function_(std::move(function)),
      domain_(std::move(domain)),
      names_(std::move(names)),
      unit_(unit),
      scales_(names_.size(), 1) {
  domain_.fields.resize(names_.size());
}

std::string EffectivePotential::in_gev(double value) const {
  return rounded(value * unit_, 6) + " GeV";
}

std::string EffectivePotential::describe(std::span<const double> fields) const {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    parts.push_back(names_[i] + " = " + in_gev(fields[i]));
  }
  return internal::join(parts, ", ");
}

void EffectivePotential::refuse_field(std::size_t i, double needed) const {
  const Range& range = domain_.fields[i];
  const bool above = needed * unit_ > (range.min + range.max) / 2;
  const double with_room = (needed + (above ? 0.1 : -0.1) * scales_[i]) * unit_;
  throw Failure("table_too_short", "V is known only " + std::string(above ? "up" : "down") +
                                       " to " + names_[i] + " = " +
                                       rounded(above ? range.max : range.min, 6) +
                                       " GeV, which is too short: a phase needs it to about " +
                                       rounded(with_room, 3) + " GeV");
}

void EffectivePotential::keep_in_domain(Fields& fields, const Fields& room) const {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    fields[i] = std::max(std::min(fields[i], domain_.fields[i].max / unit_ - room[i]),
                         domain_.fields[i].min / unit_ + room[i]);
  }
}

double EffectivePotential::operator()(std::span<const double> fields, double t) const {
  std::array<double, framework::limits::fields> gev;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    gev[i] = fields[i] * unit_;
    if (gev[i] < domain_.fields[i].min || gev[i] > domain_.fields[i].max) {
      refuse_field(i, fields[i]);
    }
  }
  const Range& known = domain_.temperature;
  if (t * unit_ < known.min || t * unit_ > known.max) {
    throw Failure("table_too_short", "V is known only for T from " + rounded(known.min, 6) +
                                         " to " + rounded(known.max, 6) +
                                         " GeV, which is too short");
  }
  const double value = function_({gev.data(), fields.size()}, t * unit_);
  if (!std::isfinite(value)) {
    throw Failure("not_finite", "the potential is " +
                                    std::string(std::isnan(value) ? "NaN" : "infinite") + " at " +
                                    describe(fields) + ", T = " + in_gev(t));
  }
  return value / (unit_ * unit_) / (unit_ * unit_);
}

double EffectivePotential::distance(const Fields& a, const Fields& b) const {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    largest = std::max(largest, std::abs(a[i] - b[i]) / scales_[i]);
  }
  return largest;
}

/// In a window of this half width in T and in every field, which starts `offset` toward another
/// point.
double EffectivePotential::scatter_near(const Fields& fields, const Fields& toward, double t,
                                        double offset, double half_width) const {
  const auto along = [&](double x) {
    Fields moved = fields;
    for (std::size_t i = 0; i < moved.size(); ++i) {
      moved[i] += std::copysign(std::min(scales_[i], t), toward[i] - fields[i]) * (offset + x);
    }
    return (*this)(moved, t * (1 + x));
  };
  // A V of few digits is a staircase, and a window must reach the next step.
  while (half_width < 0.05 && along(-half_width) == along(half_width)) {
    half_width *= 4;
  }
  return scatter([&](double x) { return along(half_width * x); });
}

/// Noise that varies slowly, as that of an interpolated function does. So wide a window often holds
/// a kink of V, which would pass for noise, so only what every window shows counts.
double EffectivePotential::ripple(const Fields& outside, const Fields& inside, double t) const {
  double least = HUGE_VAL;
  for (const double x : {0.0, 0.15, 0.3, 0.5, 0.7, 0.85}) {
    try {
      least = std::min(least, scatter_near(between(outside, inside, x), inside, t, 0.1, 0.025));
    } catch (const Failure&) {
      continue;  // V need not be known so far off
    }
  }
  return std::isfinite(least) ? least : 0;
}

// The windows are as wide as the narrowest differences, so they see what those would. One may hold
// a kink, so there are three, and the middle one counts.
EffectivePotential::NoiseSample EffectivePotential::measure_noise(const Fields& fields,
                                                                  const Fields& toward, double t,
                                                                  double least) const {
  constexpr double half_width = 2e-3;
  std::array scatters = {0.05, 0.1, 0.15};
  std::ranges::transform(scatters, scatters.begin(), [&](double offset) {
    return scatter_near(fields, toward, t, offset, half_width);
  });
  std::ranges::sort(scatters);
  const double value = (*this)(fields, t);
  const double thermal = std::abs((*this)(fields, t * (1 + half_width)) - value) / (4 * half_width);
  const double rounding = std::numeric_limits<double>::epsilon() * (std::abs(value) + thermal) / 2;
  // So few points may fall short of the true scatter by a third.
  return {fields, t, std::max({1.5 * scatters[1], 1.5 * least, rounding, 1e-30}),
          thermal > 0 ? thermal / std::max(thermal, std::abs(value)) : 0};
}

double EffectivePotential::NoiseSample::at(double other_t) const {
  return noise * std::max(1.0, thermal_share * std::pow(other_t / t, 4));
}

void EffectivePotential::survey(const Fields& outside, const Fields& inside, double t) {
  double largest = 0;
  for (std::size_t i = 0; i < scales_.size(); ++i) {
    scales_[i] = std::abs(inside[i] - outside[i]);
    largest = std::max(largest, scales_[i]);
  }
  // A field that hardly changes has no scale of its own, and takes the others' or else T.
  for (double& scale : scales_) {
    scale = std::max(scale, std::min(largest, t) / 4);
  }

  Fields from = outside;
  Fields to = inside;
  const Fields room = between(Fields(scales_.size()), scales_, 1e-9);
  keep_in_domain(from, room);
  keep_in_domain(to, room);
  const double least = std::max(ripple(from, to, t), domain_.uncertainty / std::pow(unit_, 4));
  noises_ = {measure_noise(from, to, t, least), measure_noise(to, from, t, least),
             measure_noise(between(from, to, 0.4), to, t, least)};
  std::array<double, 9> line{};
  for (std::size_t j = 0; j < line.size(); ++j) {
    line[j] = (*this)(between(from, to, static_cast<double>(j) / (line.size() - 1)), t);
  }
  relief_ = std::ranges::max(line) - std::ranges::min(line);
}

double EffectivePotential::noise(const Fields& fields, double t) const {
  return std::ranges::min_element(
             noises_, {}, [&](const NoiseSample& one) { return distance(one.fields, fields); })
      ->at(t);
}

double EffectivePotential::noise(double t) const {
  double largest = 0;
  for (const NoiseSample& one : noises_) {
    largest = std::max(largest, one.at(t));
  }
  return largest;
}

std::string EffectivePotential::noise_remark() const {
  const double t = noises_.front().t;
  const double t4 = std::pow(t, 4);
  if (noise(t) < 1e-6 * std::clamp(relief_, 1e-4 * t4, t4)) {
    return {};
  }
  return "V has a noise of " + rounded(noise(t) / t4, 2) + " T⁴, and changes by " +
         rounded(relief_ / t4, 2) + " T⁴ between the phases";
}

}  // namespace wallflow::physics
