#include "physics/nucleation/route.hpp"

#include <algorithm>

#include "physics/numerics/gsl.hpp"

namespace wallflow::physics {
namespace {

/// V outside less inside. An error in the interpolated fields enters squared.
double drive_at(const FreeEnergy& potential, const Track& outside, const Track& inside, double t) {
  return potential.or_nan(outside.at(t).fields, t) - potential.or_nan(inside.at(t).fields, t);
}

Estimate level_between(const FreeEnergy& potential, const Track& outside, const Track& inside,
                       double a, double b) {
  const double t =
      find_root([&](double x) { return drive_at(potential, outside, inside, x); }, a, b, 1e-12 * a);
  try {
    const PhasePoint out = outside.exactly(potential, t);
    const PhasePoint in = inside.exactly(potential, t);
    const double latent = (out.enthalpy() - in.enthalpy()) / t;
    const double shift = (potential(out.fields, t) - potential(in.fields, t)) / latent;
    if (std::abs(shift) < 1e-3 * t) {
      return {t + shift,
              3 * (out.noise + in.noise) / std::abs(latent) + std::abs(shift) / 100 + 1e-10 * t};
    }
  } catch (const Failure&) {
    // One of them ends right there.
  }
  return {t, std::abs(a - b)};
}

/// Cuts the window where the outside's entropy is lost in noise, or is no longer positive.
void cut_where_unsound(const FreeEnergy& potential, const Track& outside, Route::Window& window) {
  const double usual = outside.at(window.hottest).sigma;
  double last = window.hottest;
  for (auto node = outside.nodes.rbegin();
       node != outside.nodes.rend() && node->t >= window.coldest; ++node) {
    const bool noisy = node->sigma_noise > 0.01 * usual;
    if (node->t < window.hottest && !node->at_leap &&
        (node->sigma < 0.01 * usual || (noisy && node->t < window.hottest / 3))) {
      window.coldest = std::min(last, std::sqrt(node->t * window.hottest));
      window.closes = false;
      window.cut =
          noisy ? Failure("noisy_potential",
                          "below T = " + potential.in_gev(last) +
                              " the rounding of V hides the outside phase's radiation. Write V so "
                              "that its vacuum part is 0 in that phase")
                : Failure("sound_speed",
                          "below T = " + potential.in_gev(last) +
                              " the outside phase has no entropy left, so V does not hold there");
      return;
    }
    last = std::min(last, node->t);
  }
}

std::vector<Route::Window> windows_of(const FreeEnergy& potential, const Track& outside,
                                      const Track& inside) {
  const double low = std::max(outside.coldest(), inside.coldest()) * (1 + 1e-6);
  const double high = std::min(outside.hottest(), inside.hottest()) * (1 - 1e-6);
  std::vector<Route::Window> windows;
  if (low >= high) {
    return windows;
  }
  std::vector<double> ts = {low, high};
  for (const Track* track : {&outside, &inside}) {
    for (const PhasePoint& node : track->nodes) {
      ts.insert(ts.end(), node.t > low && node.t < high ? 1 : 0, node.t);
    }
  }
  std::ranges::sort(ts, std::greater());
  std::vector<double> drives(ts.size());
  std::ranges::transform(ts, drives.begin(),
                         [&](double t) { return drive_at(potential, outside, inside, t); });
  for (std::size_t first = 0, end = 0; first < ts.size(); first = end + 1) {
    for (end = first; end < ts.size() && drives[end] > 0;) {
      ++end;
    }
    if (end == first) {
      continue;
    }
    // Two images of one phase differ by their interpolation alone.
    const double middle = std::sqrt(ts[first] * ts[end - 1]);
    const PhasePoint out = outside.at(middle);
    const PhasePoint in = inside.at(middle);
    const double most = *std::max_element(&drives[first], &drives[end - 1] + 1);
    const double apart = separation(out.fields, in.fields);
    if (most < 100 * (out.noise + in.noise) + 1e-8 * std::pow(apart, 4) ||
        apart < 4e-3 * potential.scale(out.fields, middle) ||
        (first + 1 == end && end < ts.size() && first > 0)) {
      continue;
    }
    Route::Window window{ts[end - 1], ts[first]};
    if (first > 0 && drives[first - 1] <= 0) {
      window.t_c = level_between(potential, outside, inside, ts[first], ts[first - 1]);
      window.hottest = window.t_c.value;
    }
    const TrackEnd& ending = outside.coldest() >= inside.coldest() ? outside.cold : inside.cold;
    if (end < ts.size() && drives[end] <= 0) {
      window.coldest = level_between(potential, outside, inside, ts[end], ts[end - 1]).value;
      window.closes = true;
    } else if (end < ts.size()) {
      window.cut = failure_at(potential, outside.at(ts[end]).fields, ts[end]);
    } else if (ending.kind == TrackEnd::Kind::unknown) {
      window.cut = ending.why;
    } else if (ending.kind != TrackEnd::Kind::open) {
      window.closes = &ending == &outside.cold;
    } else if (low < 1.02 * potential.domain().temperature.min) {
      window.cut = failure_at(potential, out.fields, low / 2);
    }
    cut_where_unsound(potential, outside, window);
    if (window.coldest < window.hottest) {
      windows.push_back(window);
    }
  }
  return windows;
}

}  // namespace

Route::Route(const FreeEnergy& potential, BounceSolver solver, std::shared_ptr<const Track> from,
             std::shared_ptr<const Track> to, Window span)
    : outside(std::move(from)),
      inside(std::move(to)),
      window(std::move(span)),
      potential_(potential),
      solver_(std::move(solver)),
      top_(window.hottest),
      bottom_(window.closes ? window.coldest : 0),
      first_u_(-16),
      last_u_(6) {
  if (std::isnan(window.t_c.value)) {
    top_ += (top_ - bottom_) / 5;
    first_u_ = u_of(window.hottest);
  }
  last_u_ = window.closes ? last_u_ : u_of(window.coldest);
}

std::pair<PhasePoint, PhasePoint> Route::phases(double t) const {
  std::pair pair(outside->exactly(potential_, t), inside->exactly(potential_, t));
  if (pair.first.has_flat || pair.second.has_flat) {
    const Fields zero(potential_.field_count());
    try {
      const PhasePair near =
          find_phases(potential_.in_units_of(t), shifted(zero, 1 / t, pair.first.fields),
                      shifted(zero, 1 / t, pair.second.fields), 1);
      for (auto [point, found] :
           {std::pair(&pair.first, &near.outside), {&pair.second, &near.inside}}) {
        point->fields = point->has_flat ? shifted(zero, t, found->fields) : point->fields;
      }
    } catch (const Failure&) {
      // Only nearly flat, as at a phase's end.
    }
  }
  return pair;
}

ActionReading Route::exactly(double t, int dimensions) const {
  try {
    const auto [out, in] = phases(t);
    const EffectivePotential v = potential_.in_units_of(t);
    const Fields zero(out.fields.size());
    Barrier barrier{.outside = shifted(zero, 1 / t, out.fields),
                    .inside = shifted(zero, 1 / t, in.fields),
                    .noise = out.noise / std::pow(t, 4),
                    .dimensions = dimensions};
    barrier.potential = [&v, level = v(barrier.outside, 1)](std::span<const double> fields) {
      return v(fields, 1) - level;
    };
    const CriticalBubble bubble = solver_(barrier);
    const auto fits = [&](const CriticalBubble::Point& point) {
      return point.fields.size() == zero.size();
    };
    if (!(bubble.action.value > 0 && std::isfinite(bubble.action.value + bubble.action.error)) ||
        bubble.points.empty() || !std::ranges::all_of(bubble.points, fits)) {
      throw Failure("plugin_error",
                    "the bounce plugin must give a positive action, and points with every field");
    }

    // The action is stationary in the profile, so dS₃/dT = ∫ ∂V/∂T at fixed fields.
    const double h = std::clamp(std::cbrt(barrier.noise / out.sigma), 1e-4, 4e-3);
    const auto rate = [&](const Fields& fields) {
      return (v(fields, 1 + h) - v(fields, 1 - h)) / (2 * h);
    };
    const double rate_outside = rate(barrier.outside);
    const double height = separation(bubble.points.front().fields, barrier.outside);
    ActionReading reading{t,
                          bubble.action.value,
                          bubble.action.error,
                          -bubble.action.value,
                          0,
                          shifted(zero, t, bubble.points.front().fields)};
    for (const CriticalBubble::Point& point : bubble.points) {
      const double share = separation(point.fields, barrier.outside) / height;
      reading.slope += share > 1e-6 ? point.volume * (rate(point.fields) - rate_outside) : 0;
      reading.radius = share > 0.5 ? point.r : reading.radius;
    }
    return reading;
  } catch (const Failure& failure) {
    throw Failure(failure.status(),
                  "for the bubble at T = " + potential_.in_gev(t) + ", " + failure.what());
  }
}

ActionReading Route::node(double u) const {
  u = std::clamp(u, first_u_, last_u_);
  const std::scoped_lock lock(mutex_);
  auto known = nodes_.find(u);
  if (known == nodes_.end()) {
    known = nodes_.emplace(u, exactly(t_of(u))).first;
  }
  return known->second;
}

ActionReading Route::interpolated(double t,
                                  const std::function<double(double, double)>& allowed) const {
  const double u = std::clamp(u_of(t), first_u_, last_u_);
  const double cell = std::min(std::floor(u), std::ceil(last_u_) - 1);
  double from = std::max(cell, first_u_);
  double to = std::min(cell + 1, last_u_);
  ActionReading a = node(from);
  ActionReading b = node(to);
  const auto logarithm = [&](const ActionReading& one) {
    return Sloped{std::log(one.action), (to - from) * one.slope / one.action / du_dlnt(one.t)};
  };
  const auto curve = [&](double x) { return hermite(logarithm(a), logarithm(b), x); };
  double miss = 0.3;  // of ln S, until a midpoint has tested it
  for (int depth = 0; depth < 7; ++depth) {
    const double least = std::min({a.action, b.action, std::exp(curve(0.5).value)});
    const double floor = (a.error / a.action + b.error / b.action) / 2;
    if ((miss - floor) * least < allowed(least, std::max(std::abs(a.slope), std::abs(b.slope)))) {
      break;
    }
    const double middle = (from + to) / 2;
    const ActionReading m = node(middle);
    // Halving an interval divides a cubic's error by 16, where V is smooth.
    miss = (std::abs(curve(0.5).value - logarithm(m).value) +
            std::abs(curve(0.5).slope - logarithm(m).slope) / 4) /
           8;
    (u < middle ? to : from) = middle;
    (u < middle ? b : a) = m;
  }
  const Sloped found = curve((u - from) / (to - from));
  const double action = std::exp(found.value);
  return {t, action, action * (miss + std::max(a.error / a.action, b.error / b.action)),
          action * found.slope / (to - from) * du_dlnt(t)};
}

ActionReading Route::at(double t, double ceiling) const {
  return interpolated(t, [&](double least, double slope) {
    return std::clamp(1e-4 * slope, 5e-4, 0.01) + std::max(least - ceiling, 0.0) / 2;
  });
}

ActionReading Route::closely(double t) const {
  return interpolated(t, [](double least, double /*slope*/) { return 5e-5 * least; });
}

std::vector<std::shared_ptr<const Route>> routes_from(const PhaseMap& map,
                                                      const std::shared_ptr<const Track>& outside,
                                                      const BounceSolver& solver) {
  std::vector<std::shared_ptr<const Route>> routes;
  for (const Track& track : map.tracks()) {
    for (const Route::Window& window : windows_of(map.potential(), *outside, track)) {
      const double t = std::max(0.9 * window.hottest, (window.coldest + window.hottest) / 2);
      routes.push_back(std::make_shared<const Route>(
          map.potential(), solver, outside,
          std::make_shared<const Track>(map.nearest_image(track, *outside, t)), window));
    }
  }
  std::ranges::stable_sort(routes, std::greater(),
                           [](const auto& route) { return route->window.hottest; });
  return routes;
}

}  // namespace wallflow::physics
