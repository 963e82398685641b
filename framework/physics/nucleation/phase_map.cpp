#include "physics/nucleation/phase_map.hpp"

#include <algorithm>

namespace wallflow::physics {
namespace {

constexpr std::size_t most_tracks = 64;

/// Images under a symmetry have the same thermodynamics, whatever the symmetry is.
bool are_alike(const PhasePoint& a, const PhasePoint& b, double scale) {
  return std::abs(a.free_energy() - b.free_energy()) <
             100 * (a.noise + b.noise) + 1e-10 * std::pow(scale, 4) &&
         std::abs(a.sigma - b.sigma) <
             10 * (a.sigma_noise + b.sigma_noise) + 1e-4 * std::abs(a.sigma);
}

bool has_radiation(const PhasePoint& point) {
  return point.sigma > 10 * point.sigma_noise && point.sound2() > 0 && point.sound2() < 0.99;
}

bool is_symmetric(const FreeEnergy& potential, const Fields& a, const Fields& b,
                  const PhasePoint& near) {
  return a == b ||
         std::abs(potential.or_nan(a, near.t) - potential.or_nan(b, near.t)) < 30 * near.noise;
}

bool has_kink_within(const Track& track, const Track& span) {
  return std::ranges::any_of(track.bends, [&](const Bend& bend) {
    return !bend.second_order && span.exists(bend.t.value);
  });
}

/// Above where they meet, `cold` becomes `hot`, or its mirror image.
void splice(Track& cold, const Track& hot) {
  const double t = hot.coldest();
  PhasePoint below = cold.at(t * (1 - 1e-4));
  below.at_leap = true;
  const Fields meeting = below.fields;
  std::erase_if(cold.nodes, [&](const PhasePoint& node) { return node.t >= below.t; });
  std::erase_if(cold.bends, [=](const Bend& bend) { return bend.t.value >= t; });
  cold.nodes.push_back(below);
  cold.bends.push_back({{t, 1e-4 * t}});
  for (PhasePoint node : hot.nodes) {
    node.at_leap = node.at_leap || node.t == t;
    for (std::size_t i = 0; i < meeting.size(); ++i) {
      if (meeting[i] * hot.nodes.front().fields[i] < 0) {
        node.fields[i] *= -1;
        node.drift[i] *= -1;
      }
    }
    cold.nodes.push_back(std::move(node));
  }
  cold.bends.insert(cold.bends.end(), hot.bends.begin(), hot.bends.end());
  cold.hot = hot.hot;
}

}  // namespace

PhaseMap::PhaseMap(FreeEnergy potential, PhaseHints hints, double depth)
    : potential_(std::move(potential)), hints_(std::move(hints)) {
  double hint = 0;
  for (const Fields& fields : hints_.fields) {
    hint = std::max(hint, length(fields));
  }
  scales_ = vacuum_scales(potential_, hint, hints_.temperature);
  unbounded = scales_.unbounded;
  if (unbounded && hints_.fields.empty()) {
    throw Failure(*unbounded);
  }
  potential_.set_size(scales_.most);

  const PhasePoint start = hot_start();
  limits_.hottest = start.t;
  limits_.coldest = std::max(depth * std::min(start.t, scales_.least),
                             1.01 * potential_.domain().temperature.min);
  limits_.hot_fields = start.fields;
  add(start);
  for (double t = start.t; t > limits_.coldest;) {
    const double warm = std::min(start.t, scales_.least) / 8;
    t = std::max(t / (t > warm ? 1.25 : t > warm / 30 ? 3 : 100), limits_.coldest);
    search(t);
  }
}

/// The deepest first. Throws Failure if there is none.
std::vector<PhasePoint> PhaseMap::minima_at(double t) const {
  const Fields origin(potential_.field_count());
  std::vector<Fields> seeds = {origin};
  for (const auto& [fields, value] : dips_around(potential_, origin, t, scales_, false).points) {
    seeds.push_back(fields);
  }
  std::vector<PhasePoint> minima;
  std::optional<Failure> trouble;
  for (const Fields& seed : seeds) {
    try {
      const std::optional<PhasePoint> found = potential_.roll(seed, t);
      if (found && std::ranges::none_of(minima, [&](const PhasePoint& other) {
            return are_alike(*found, other, scales_.least);
          })) {
        minima.push_back(*found);
      }
    } catch (const Failure& failure) {
      trouble = trouble.value_or(failure);
    }
  }
  if (minima.empty()) {
    throw trouble.value_or(Failure("unbounded", "V is unbounded below: at T = " +
                                                    potential_.in_gev(t) + " it has no minimum"));
  }
  std::ranges::sort(minima, {}, &PhasePoint::free_energy);
  return minima;
}

// Heats the plasma until its fields have left the vacuum and come to rest, and no further: a
// potential seldom holds far above its own scale.
PhasePoint PhaseMap::hot_start() {
  const Range& known = potential_.domain().temperature;
  const double top = std::min(0.97 * known.max, 1e4 * scales_.most);
  std::optional<PhasePoint> best;
  std::optional<Failure> trouble;
  bool is_alone = false;
  double last_move = 0;
  double ratio = 1.5;
  double t = std::min(std::max(scales_.most / 4, 1.01 * known.min), top);
  for (int attempt = 0; attempt < 60 && ratio > 1.02; ++attempt) {
    try {
      const std::vector<PhasePoint> minima = minima_at(t);
      const PhasePoint& now = minima.front();
      const double size = length(now.fields);
      const double before = best ? length(best->fields) : HUGE_VAL;
      const double move =
          best ? std::min(std::abs(size - before) / scales_.most,
                          t > scales_.most ? std::abs(size / t - before / best->t) : 1)
               : 0;
      is_alone = minima.size() == 1;
      const bool has_left = size < scales_.least / 2 || last_move > 0.02 || t > 30 * scales_.most;
      const bool at_rest = best && move < 0.02 && move <= last_move + 1e-9 && has_left &&
                           (is_alone || t > 3 * scales_.most);
      best = now;
      last_move = move;
      if (at_rest || t == top) {
        trouble.reset();
        if (!at_rest && std::isfinite(known.max)) {
          trouble = failure_at(potential_, now.fields, 2 * known.max);
        }
        break;
      }
    } catch (const Failure& failure) {
      trouble = best || !trouble ? failure : trouble;
      ratio = best ? std::sqrt(ratio) : ratio;
      if (!best && attempt == 20) {
        break;
      }
    }
    t = best ? std::min(best->t * ratio, top) : std::max(t / 2, 1.01 * known.min);
  }
  if (!best) {
    throw trouble.value_or(Failure("no_minimum", "V has no minimum"));
  }
  if (!has_radiation(*best)) {
    throw Failure("no_radiation", "V has no radiation: at T = " + potential_.in_gev(best->t) +
                                      " its minimum at " + potential_.describe(best->fields) +
                                      " has no entropy, or no sound speed below 1. Add −g π² T⁴/90 "
                                      "for the light states, with g = bosons + 7/8 fermions");
  }
  if (!is_alone || length(best->fields) > scales_.least / 10) {
    blind_spot = trouble;
  }
  return *best;
}

bool PhaseMap::is_near_a_track(const Fields& fields, double t, double distance) const {
  return std::ranges::any_of(tracks_, [&](const Track& track) {
    if (!track.exists(t)) {
      return false;
    }
    const PhasePoint point = track.at(t);
    Fields image = point.fields;
    std::ranges::transform(image, fields, image.begin(),
                           [](double a, double b) { return std::copysign(a, b); });
    return separation(fields, point.fields) < distance ||
           (separation(fields, image) < distance &&
            is_symmetric(potential_, image, point.fields, point));
  });
}

bool PhaseMap::is_frozen() const {
  std::vector<PhasePoint> cold;
  for (const Track& track : tracks_) {
    if (track.cold.kind == TrackEnd::Kind::open) {
      cold.push_back(track.nodes.front());
    }
  }
  std::ranges::sort(cold, {}, &PhasePoint::free_energy);
  const auto is_vacuum = [&](const PhasePoint& point) {
    return length(point.fields) > scales_.least / 3;
  };
  const auto may_overtake = [&](const PhasePoint& point) {
    return point.free_energy() - cold.front().free_energy() <
           (cold.front().enthalpy() - point.enthalpy()) / 2;
  };
  return cold.empty() ||
         (std::ranges::any_of(cold, is_vacuum) && std::ranges::none_of(cold, may_overtake));
}

const Track* PhaseMap::track_of(const PhasePoint& point) const {
  const double scale = potential_.scale(point.fields, point.t);
  const double near =
      0.01 * std::min(scale, std::max(point.t, scale / 10)) + 3 * point.fields_noise;
  for (const Track& track : tracks_) {
    if (track.exists(point.t) && separation(track.at(point.t).fields, point.fields) < near) {
      return &track;
    }
  }
  for (const Track& track : tracks_) {
    try {
      if (track.exists(point.t) &&
          std::abs(potential_(track.at(point.t).fields, point.t) - point.free_energy()) <
              1e-4 * std::pow(scale, 4) + 300 * point.noise &&
          are_alike(track.exactly(potential_, point.t), point, scale)) {
        return &track;
      }
    } catch (const Failure&) {
      continue;  // at its very end
    }
  }
  return nullptr;
}

void PhaseMap::add(const PhasePoint& point) {
  if (const Track* known = track_of(point)) {
    Track& track = tracks_[known - tracks_.data()];
    if (!point.has_flat && track.copies.size() < 64) {
      track.copies.push_back(point);
    }
    return;
  }
  if (tracks_.size() == most_tracks) {
    throw Failure("too_many_phases", "V has over " + std::to_string(most_tracks) +
                                         " different minima, which noise in it can cause");
  }
  TrackLimits limits = limits_;
  limits.is_known = [&](const PhasePoint& node) {
    return is_near_a_track(node.fields, node.t, 1e-3 * potential_.scale(node.fields, node.t));
  };
  const Track track = follow(potential_, point, limits);
  // The far side of a kink is no phase of its own, whichever side was found first.
  const TrackEnd& cold = track.cold;
  const bool merges = cold.kind == TrackEnd::Kind::merges;
  const bool slips =
      cold.kind == TrackEnd::Kind::vanishes &&
      separation(cold.next.fields, track.nodes.front().fields) <
          0.1 * std::min(separation(cold.next.fields, limits_.hot_fields), cold.next.t);
  if (const Track* joined = merges || slips ? track_of(cold.next) : nullptr) {
    if (track.hottest() <= joined->hottest() && has_kink_within(*joined, track)) {
      return;
    }
    if (track.hottest() > joined->hottest() && joined->hottest() < 1.05 * track.coldest()) {
      splice(tracks_[joined - tracks_.data()], track);
      return;
    }
  }
  tracks_.push_back(track);
  for (const TrackEnd* end : {&track.cold, &track.hot}) {
    if (end->kind == TrackEnd::Kind::vanishes && end->next.t > coldest() &&
        end->next.t < hottest()) {
      add(end->next);
    }
  }
}

void PhaseMap::search(double t) {
  const auto try_from = [&](const Fields& seed, double apart) {
    std::optional<PhasePoint> found;
    try {
      found = is_near_a_track(seed, t, apart / 5) ? std::nullopt : potential_.roll(seed, t);
    } catch (const Failure&) {
      return;  // if V is deep there, it is a blind spot below
    }
    if (found && length(found->fields) < 30 * std::max(scales_.most, t)) {
      add(*found);
    }
  };
  const Dips dips = dips_around(potential_, limits_.hot_fields, t, scales_, false);
  for (const auto& [fields, value] : dips.points) {
    try_from(fields, separation(fields, limits_.hot_fields));
  }
  for (const Fields& fields : hints_.fields) {
    try_from(fields, 2 * length(fields));
  }
  // A phase may also have a deeper one close beside it, far from where the universe started.
  double deepest = HUGE_VAL;
  for (std::size_t n = 0; n < tracks_.size(); ++n) {  // NOLINT(modernize-loop-convert): it grows
    const Fields centre = tracks_[n].at(t).fields;
    const double level = tracks_[n].exists(t) ? potential_.or_nan(centre, t) : HUGE_VAL;
    deepest = std::min(deepest, level);
    if (level < HUGE_VAL && centre != limits_.hot_fields && centre.size() > 1) {
      for (const auto& [fields, value] : dips_around(potential_, centre, t, scales_, true).points) {
        if (value < level) {
          try_from(fields, separation(fields, centre));
        }
      }
    }
  }
  if (dips.before_edge < deepest && !blind_spot) {
    blind_spot = failure_at(potential_, dips.edge, t);
  }
}

Track PhaseMap::nearest_image(const Track& track, const Track& other, double t) const {
  const PhasePoint* nearest = nullptr;
  double least = 0.99;
  for (const PhasePoint& copy : track.copies) {
    const Fields from = other.at(copy.t).fields;
    const double ratio = separation(copy.fields, from) / separation(track.at(copy.t).fields, from);
    if (ratio < least && track_of(copy) == &track &&
        !is_near_a_track(copy.fields, copy.t, 0.02 * length(copy.fields))) {
      least = ratio;
      nearest = &copy;
    }
  }
  TrackLimits limits = limits_;
  limits.coldest = track.cold.kind == TrackEnd::Kind::merges ? track.coldest() : coldest();
  limits.hottest = track.hot.kind == TrackEnd::Kind::merges ? track.hottest() : hottest();
  Track image = nearest != nullptr ? follow(potential_, *nearest, limits) : track;

  // Then every change of signs, or for many fields that of each one and of all.
  const PhasePoint point = image.at(t);
  const Fields from = other.at(t).fields;
  const std::size_t n = from.size();
  Fields best(n, 1);
  const auto times = [](Fields a, const Fields& b) {
    std::ranges::transform(a, b, a.begin(), [](double x, double y) { return x * y + 0.0; });
    return a;
  };
  for (std::size_t k = 1; k < (n <= 8 ? std::size_t{1} << n : n + 2); ++k) {
    Fields signs = n <= 8 ? Fields(n, 1) : best;
    for (std::size_t i = 0; i < n; ++i) {
      signs[i] *= (n <= 8 ? (k >> i & 1) != 0 : k == 1 || k == i + 2) ? -1 : 1;
    }
    const Fields flipped = times(point.fields, signs);
    if (separation(flipped, from) < 0.9999 * separation(times(point.fields, best), from) &&
        is_symmetric(potential_, flipped, point.fields, point)) {
      best = signs;
    }
  }
  for (PhasePoint& node : image.nodes) {
    node.fields = times(node.fields, best);
    node.drift = times(node.drift, best);
  }
  return image;
}

}  // namespace wallflow::physics
