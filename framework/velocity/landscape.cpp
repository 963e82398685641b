#include "velocity/landscape.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/guard.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"

namespace wallflow::framework::velocity {
namespace {

using internal::Matrix;

/// Of the fourth-order differences. Truncation and rounding then each cost a second derivative
/// about 10⁻⁹ of V.
constexpr double difference_step = 1e-3;

/// Newton's step, turned downhill where the curvature is negative.
struct Move {
  std::vector<double> by;
  double length = 0;
  bool convex = true;
};

Move downhill(const std::vector<double>& gradient, const Matrix& hessian) {
  const std::size_t n = gradient.size();
  const internal::Spectrum modes = internal::symmetric_spectrum(hessian);
  Move move{.by = std::vector<double>(n)};
  for (std::size_t k = 0; k < n; ++k) {
    double slope = 0;
    double lean = 0;
    for (std::size_t i = 0; i < n; ++i) {
      slope += modes.vectors(i, k) * gradient[i];
      lean += modes.vectors(i, k);
    }
    double along = -slope / std::max(std::abs(modes.values[k]), 1e-30);
    if (modes.values[k] <= 0) {  // on a ridge there may be no slope to follow
      move.convex = false;
      const double way = std::abs(along) > 1e-7 ? along : lean;
      along = std::copysign(std::max(std::abs(along), 3 * difference_step), way);
    }
    for (std::size_t i = 0; i < n; ++i) {
      move.by[i] += along * modes.vectors(i, k);
    }
  }
  for (const double by : move.by) {
    move.length = std::max(move.length, std::abs(by));
  }
  return move;
}

}  // namespace

Landscape::Landscape(Use<Model> model, std::vector<std::string> names, double unit)
    : model_(std::move(model)),
      names_(std::move(names)),
      unit_(unit),
      domain_(guarded(model_.who, [&] { return model_.plugin->domain(); })),
      scales_(names_.size(), 1) {
  domain_.fields.resize(names_.size());
}

std::string Landscape::in_gev(double value) const { return rounded(value * unit_, 6) + " GeV"; }

std::string Landscape::describe(std::span<const double> fields) const {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    parts.push_back(names_[i] + " = " + in_gev(fields[i]));
  }
  return join(parts, ", ");
}

void Landscape::refuse_field(std::size_t i, double needed) const {
  const Range& range = domain_.fields[i];
  const bool above = needed > (range.min + range.max) / 2;
  const double with_room = needed + (above ? 0.1 : -0.1) * scales_[i] * unit_;
  throw Failure("table_too_short", "V is known only " + std::string(above ? "up" : "down") +
                                       " to " + names_[i] + " = " +
                                       rounded(above ? range.max : range.min, 6) +
                                       " GeV, which is too short: a phase needs it to about " +
                                       rounded(with_room, 3) + " GeV");
}

double Landscape::operator()(std::span<const double> fields, double t) const {
  std::array<double, limits::fields> gev;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    gev[i] = fields[i] * unit_;
    if (gev[i] < domain_.fields[i].min || gev[i] > domain_.fields[i].max) {
      refuse_field(i, gev[i]);
    }
  }
  const Range& known = domain_.temperature;
  if (t * unit_ < known.min || t * unit_ > known.max) {
    throw Failure("table_too_short", "V is known only for T from " + rounded(known.min, 6) +
                                         " to " + rounded(known.max, 6) +
                                         " GeV, which is too short");
  }
  const double value = guarded(model_.who, [&] {
    return model_.plugin->potential({gev.data(), fields.size()}, t * unit_);
  });
  if (!std::isfinite(value)) {
    throw Failure("not_finite", "the potential is " +
                                    std::string(std::isnan(value) ? "NaN" : "infinite") + " at " +
                                    describe(fields) + ", T = " + in_gev(t));
  }
  return value / (unit_ * unit_) / (unit_ * unit_);
}

double Landscape::gradient(std::span<double> fields, double t, std::size_t i) const {
  const double centre = fields[i];
  const double h = 1e-4 * scales_[i];
  fields[i] = centre + h;
  const double ahead = (*this)(fields, t);
  fields[i] = centre - h;
  const double behind = (*this)(fields, t);
  fields[i] = centre;
  return (ahead - behind) / (2 * h);
}

void Landscape::set_scales(const Fields& outside, const Fields& inside) {
  double largest = 0;
  for (std::size_t i = 0; i < scales_.size(); ++i) {
    scales_[i] = std::abs(inside[i] - outside[i]);
    largest = std::max(largest, scales_[i]);
  }
  // A field that hardly changes has no scale of its own, and takes the others' or else T_n.
  for (double& scale : scales_) {
    scale = std::max(scale, std::min(largest, 1.0) / 4);
  }
}

double Landscape::distance(const Fields& a, const Fields& b) const {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    largest = std::max(largest, std::abs(a[i] - b[i]) / scales_[i]);
  }
  return largest;
}

Landscape::Derivatives Landscape::derivatives(const Fields& fields, double t, bool with_t) const {
  const std::size_t n = fields.size();
  const std::size_t size = n + (with_t ? 1 : 0);
  Derivatives d{(*this)(fields, t), std::vector<double>(size), Matrix(size, size)};
  std::vector<double> x(n + 1);
  const auto rise = [&](std::size_t i, double a, std::size_t j, double b) {
    std::ranges::copy(fields, x.begin());
    x[n] = t;
    x[i] += a * difference_step * (i < n ? scales_[i] : t);
    x[j] += b * difference_step * (j < n ? scales_[j] : t);
    return (*this)({x.data(), n}, x[n]) - d.value;
  };
  for (std::size_t i = 0; i < size; ++i) {
    const std::array v = {rise(i, -2, i, 0), rise(i, -1, i, 0), rise(i, 1, i, 0), rise(i, 2, i, 0)};
    d.first[i] = (8 * (v[2] - v[1]) - (v[3] - v[0])) / (12 * difference_step);
    d.second(i, i) =
        (16 * (v[2] + v[1]) - (v[3] + v[0])) / (12 * difference_step * difference_step);
    for (std::size_t j = 0; j < i; ++j) {
      const auto twist = [&](double a) {
        return (rise(i, a, j, a) - rise(i, a, j, -a)) - (rise(i, -a, j, a) - rise(i, -a, j, -a));
      };
      d.second(i, j) = d.second(j, i) =
          (16 * twist(1) - twist(2)) / (48 * difference_step * difference_step);
    }
  }
  return d;
}

Minimum Landscape::measure(const Fields& fields, double t) const {
  const std::size_t n = fields.size();
  const Derivatives d = derivatives(fields, t, true);
  Matrix hessian(n, n);
  Fields drift(n);
  for (std::size_t i = 0; i < n; ++i) {
    drift[i] = -d.second(i, n);
    for (std::size_t j = 0; j < n; ++j) {
      hessian(i, j) = d.second(i, j);
    }
  }
  internal::LU(hessian).solve(drift);
  double curvature = d.second(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    curvature += d.second(i, n) * drift[i];
    drift[i] *= scales_[i] / t;
  }
  return {t, fields, drift, -d.value, -d.first[n] / t, -curvature / (t * t)};
}

void Landscape::keep_in_domain(Fields& fields) const {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const double room = 2.1 * difference_step * scales_[i];
    fields[i] = std::max(std::min(fields[i], domain_.fields[i].max / unit_ - room),
                         domain_.fields[i].min / unit_ + room);
  }
}

std::optional<Minimum> Landscape::descend(Fields start, double t, double reach) const {
  keep_in_domain(start);
  Fields x = start;
  double previous = 1;
  for (int iteration = 0; iteration < 300 && distance(x, start) <= reach; ++iteration) {
    const Derivatives d = derivatives(x, t, false);
    const Move move = downhill(d.first, d.second);
    const bool at_noise = move.length < 1e-5 && move.length > previous / 2;
    if (move.convex && (move.length < 1e-9 || at_noise)) {
      for (std::size_t i = 0; i < x.size(); ++i) {
        x[i] = std::abs(x[i]) < 1e-8 * scales_[i] ? 0 : x[i];
      }
      return measure(x, t);
    }
    // Short steps, so as not to leap a barrier. Below the differences' own step V cannot
    // judge them.
    double length = std::min(move.length, 0.05 * std::max(1.0, distance(x, start)));
    if (move.length < difference_step && move.length > 0.7 * previous) {
      length /= 2;  // on a kink, full steps swing to and fro
    }
    previous = move.length;
    Fields next(x.size());
    for (bool lower = false; !lower; length /= 2) {
      for (std::size_t i = 0; i < x.size(); ++i) {
        next[i] = x[i] + move.by[i] * scales_[i] * length / move.length;
      }
      const Fields wanted = next;
      keep_in_domain(next);
      for (std::size_t i = 0; i < x.size(); ++i) {
        if (next[i] != wanted[i] && next[i] == x[i]) {
          refuse_field(i, (x[i] + std::clamp(move.by[i], -2.0, 2.0) * scales_[i]) * unit_);
        }
      }
      lower = length < difference_step || (*this)(next, t) < d.value;
    }
    x = next;
  }
  return {};
}

}  // namespace wallflow::framework::velocity
