#include "physics/nucleation/track.hpp"

#include <algorithm>
#include <numeric>

namespace wallflow::physics {
namespace {

double cosine(const Fields& a, const Fields& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / (length(a) * length(b));
}

/// Extends a track in one direction of temperature.
class Follower {
 public:
  Follower(const FreeEnergy& potential, const TrackLimits& limits, Track& track, bool upward)
      : potential_(potential), limits_(limits), track_(track), sign_(upward ? 1 : -1) {}

  TrackEnd run() {
    const double limit = sign_ > 0 ? limits_.hottest : limits_.coldest;
    double step = 0.02;
    for (int attempt = 0; sign_ * (limit - last().t) > 0; ++attempt) {
      const double scale = potential_.scale(last().fields, last().t);
      // V cannot tell temperatures apart that are closer than this, in ln T.
      const double blur = std::clamp(10 * std::sqrt(last().noise) / (scale * scale), 1e-5, 3e-3);
      step = std::min({step, last().t > limits_.hottest / 30 ? 0.15 : 0.8,
                       std::max(0.1 * scale / length(last().drift), blur / 20)});
      try {
        if (attempt > 5000) {
          step = 0;
          throw Failure("not_converged", "V is too rough to follow its minimum past T = " +
                                             potential_.in_gev(last().t));
        }
        if (step < blur / 10) {
          if (const std::optional<TrackEnd> end = leap(blur)) {
            return *end;
          }
          step = 8 * blur;
        } else if (advance(std::clamp(beyond(step), limits_.coldest, limits_.hottest), scale)) {
          step *= 1.6;
        } else {
          step /= 3;
        }
      } catch (const Failure& failure) {
        if (step < 1e-3) {
          return {.kind = TrackEnd::Kind::unknown, .why = failure};
        }
        step /= 3;
      }
      if (limits_.is_known(last())) {
        return {TrackEnd::Kind::merges, last()};
      }
    }
    return {};
  }

 private:
  PhasePoint& last() { return sign_ > 0 ? track_.nodes.back() : track_.nodes.front(); }
  double beyond(double step) { return last().t * std::exp(sign_ * step); }
  void add(const PhasePoint& point) {
    track_.nodes.insert(sign_ > 0 ? track_.nodes.end() : track_.nodes.begin(), point);
  }

  /// Adds a node, if the trapezoid rule shows that the step can be interpolated.
  bool advance(double t, double scale) {
    const PhasePoint& from = last();
    const double h = std::log(t / from.t);
    const Fields guess = shifted(from.fields, h, from.drift);
    if (!patch_ || !patch_->covers(guess, t)) {
      patch_.emplace(potential_, guess, t);
    }
    const double travel = separation(guess, from.fields);
    const double doubt = 3e-4 * potential_.scale(guess, t) + 3 * from.fields_noise;
    const std::optional<PhasePoint> next = patch_->minimum(
        guess, t, (travel / 2 + doubt + 0.01 * std::abs(h) * length(guess)) / scale);
    if (!next) {
      return false;
    }
    const Fields expected = shifted(shifted(from.fields, h / 2, from.drift), h / 2, next->drift);
    const double miss = next->sigma - from.sigma - h * (from.sigma_slope + next->sigma_slope) / 2;
    const double allowed = (t > limits_.hottest / 30 ? 1e-3 : 1e-2) * (std::abs(from.sigma) + 0.1);
    if (separation(expected, next->fields) > 0.03 * travel + doubt ||
        std::abs(miss) >
            allowed + (3 + 300 * std::abs(h)) * (from.sigma_noise + next->sigma_noise)) {
      return false;
    }
    add(*next);
    return true;
  }

  PhasePoint rolled(const Fields& from, double t) {
    const std::optional<PhasePoint> found = potential_.roll(from, t);
    if (!found) {
      throw Failure("unbounded", "V is unbounded below: at T = " + potential_.in_gev(t) +
                                     " it falls without end from " + potential_.describe(from));
    }
    return *found;
  }

  /// Where some m² changes sign, a loop's −T m³ makes the minimum jump. Unlike a minimum that
  /// meets its barrier, it has not sped up first, and it jumps the way that it was going.
  bool is_kink(const Fields& jump) {
    const double travelled = separation(last().fields, limits_.hot_fields);
    const Fields near = track_.at(beyond(-0.004)).drift;
    const Fields far = track_.at(beyond(-0.02)).drift;
    return length(jump) < std::min(0.03 * travelled, 0.05 * last().t) ||
           (length(jump) < 0.6 * travelled && length(near) < 1.4 * length(far) &&
            sign_ * cosine(jump, near) > 0.9);
  }

  /// A kink's barrier is too low to hold the fields back, so they jump where its two sides are
  /// level. Cuts the track there, and returns the point on the far side.
  PhasePoint back_to_level(PhasePoint far, double jump, double blur) {
    const auto is_lower = [&](const PhasePoint& near) {
      const PhasePoint other = rolled(far.fields, near.t);
      const bool lower = separation(other.fields, near.fields) > jump / 4 &&
                         other.free_energy() < near.free_energy();
      far = lower ? other : far;
      return lower;
    };
    while (track_.nodes.size() > 1 && !last().at_leap && is_lower(last())) {
      track_.nodes.erase(sign_ > 0 ? track_.nodes.end() - 1 : track_.nodes.begin());
    }
    PhasePoint near = last();
    while (std::abs(std::log(far.t / near.t)) > 20 * blur) {
      const PhasePoint middle = rolled(near.fields, std::sqrt(near.t * far.t));
      if (separation(middle.fields, far.fields) < jump / 4) {
        far = middle;
      } else if (!is_lower(middle)) {
        near = middle;
      }
    }
    if (near.t != last().t) {
      add(near);
    }
    return far;
  }

  /// Across a point where the minimum is not smooth. Returns the track's end if it is one.
  std::optional<TrackEnd> leap(double blur) {
    const PhasePoint next = rolled(last().fields, beyond(blur));
    const Fields middle = rolled(next.fields, beyond(4 * blur)).fields;
    PhasePoint further = rolled(middle, beyond(16 * blur));
    const Fields before = track_.at(beyond(-blur)).fields;
    const Fields earlier = track_.at(beyond(-16 * blur)).fields;
    const double scale = potential_.scale(last().fields, last().t);
    const double doubt = 3 * std::min(last().fields_noise, further.fields_noise);
    const Fields jump = shifted(further.fields, -1, before);
    const double late =
        std::max(separation(middle, next.fields), separation(further.fields, middle));

    // A continuous change shrinks with the interval, and a jump does not.
    Bend bend{{last().t, blur * last().t}};
    if (separation(next.fields, before) <
            std::max(0.004 * scale + doubt, 0.6 * separation(further.fields, earlier)) &&
        late < std::max(0.004 * scale + doubt, 0.8 * length(jump))) {
      // At a second-order step the fields set off, ever faster toward it, in a new direction.
      Fields calm = shifted(before, -1, earlier);
      Fields wild = shifted(further.fields, -1, next.fields);
      if (length(calm) > length(wild)) {
        std::swap(calm, wild);
      }
      bend.second_order =
          length(wild) > 8 * length(calm) + 3e-4 * scale &&
          (length(calm) < 0.002 * length(wild) + doubt || std::abs(cosine(calm, wild)) < 0.8);
    } else if (is_kink(jump)) {
      further = back_to_level(further, length(jump), blur);
      bend = {{last().t, blur * last().t}, false, separation(further.fields, last().fields)};
      bend.jump = bend.jump > 0.03 * scale ? bend.jump : 0;
    } else {
      return TrackEnd{TrackEnd::Kind::vanishes, further};
    }
    track_.bends.insert(sign_ > 0 ? track_.bends.end() : track_.bends.begin(), bend);
    further.at_leap = last().at_leap = true;
    add(further);
    return {};
  }

  const FreeEnergy& potential_;
  const TrackLimits& limits_;
  Track& track_;
  double sign_;
  std::optional<FreeEnergy::Patch> patch_;
};

}  // namespace

Sloped hermite(Sloped a, Sloped b, double x) {
  const double cubic = a.slope + b.slope - 2 * (b.value - a.value);
  const double square = b.value - a.value - a.slope - cubic;
  return {a.value + x * (a.slope + x * (square + x * cubic)),
          a.slope + x * (2 * square + 3 * x * cubic)};
}

PhasePoint Track::at(double t) const {
  if (t <= coldest() || t >= hottest()) {
    return t <= coldest() ? nodes.front() : nodes.back();
  }
  const auto above = std::ranges::upper_bound(nodes, t, {}, &PhasePoint::t);
  const PhasePoint& a = *(above - 1);
  const PhasePoint& b = *above;
  const double h = std::log(b.t / a.t);
  const double x = std::log(t / a.t) / h;
  const bool straight = a.at_leap && b.at_leap;
  const auto curve = [&](double from, double slope_from, double to, double slope_to) {
    return straight ? std::lerp(from, to, x)
                    : hermite({from, h * slope_from}, {to, h * slope_to}, x).value;
  };
  PhasePoint point = b;
  point.t = t;
  for (std::size_t i = 0; i < a.fields.size(); ++i) {
    point.fields[i] = curve(a.fields[i], a.drift[i], b.fields[i], b.drift[i]);
    point.drift[i] = std::lerp(a.drift[i], b.drift[i], x);
  }
  point.theta = curve(a.theta, a.sigma_slope * std::pow(a.t, 4) / 4, b.theta,
                      b.sigma_slope * std::pow(b.t, 4) / 4);
  point.sigma = curve(a.sigma, a.sigma_slope, b.sigma, b.sigma_slope);
  // Over a short step, the noise of σ would swamp its slope.
  point.sigma_slope =
      straight || h < 0.01 + 1e3 * a.sigma_noise / std::abs(a.sigma)
          ? std::lerp(a.sigma_slope, b.sigma_slope, x)
          : hermite({a.sigma, h * a.sigma_slope}, {b.sigma, h * b.sigma_slope}, x).slope / h;
  return point;
}

PhasePoint Track::exactly(const FreeEnergy& potential, double t) const {
  const Fields guess = at(t).fields;
  const std::optional<PhasePoint> found =
      FreeEnergy::Patch(potential, guess, t).minimum(guess, t, 0.3);
  if (!found) {
    throw Failure("phase_ends", "the minimum near " + potential.describe(guess) +
                                    " is gone at T = " + potential.in_gev(t));
  }
  return *found;
}

Track follow(const FreeEnergy& potential, const PhasePoint& start, const TrackLimits& limits) {
  Track track{{start}};
  track.cold = Follower(potential, limits, track, false).run();
  track.hot = Follower(potential, limits, track, true).run();
  return track;
}

}  // namespace wallflow::physics
