#include "physics/wall/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "wallflow/internal/text.hpp"

namespace wallflow::physics {
namespace {

std::string speed(double v) { return "v_w = " + internal::rounded(v, 5); }

Failure at_sign_change(const std::string& status, double v, const std::string& how) {
  return {status, "the pressure changes sign near " + speed(v) + ", but " + how};
}

/// A speed that failed while a zero was being located. The walk starts again, around it.
struct Stumble {
  Probe probe;
};

class Search {
 public:
  Search(const PressureAt& pressure, const Branches& branches, Start start)
      : pressure_(pressure), probes_(pressure, branches, start), start_(start) {}

  Findings run() {
    for (;; ++stumbles_) {
      Findings findings;
      try {
        walk(findings);
      } catch (const Stumble& stumble) {
        probes_.add_failed(stumble.probe);
        continue;
      } catch (const Failure& failure) {
        findings = {.failure = failure};
      }
      findings.probes = probes_.all();
      return findings;
    }
  }

 private:
  [[nodiscard]] bool has_answer(const Findings& findings) const {
    return start_ == Start::above_a_zero || !findings.zeros.empty();
  }

  [[nodiscard]] Reading read(double v, std::size_t branch, Effort effort) const {
    try {
      return pressure_(v, effort);
    } catch (const Failure& failure) {
      // An exact solve is dear, and is needed at this very speed.
      if (effort == Effort::exact || stumbles_ >= 8) {
        throw at_sign_change(failure.status(), v, std::string("there ") + failure.what());
      }
      throw Stumble{{.v_w = v, .branch = branch, .failure = failure}};
    }
  }

  /// To about 10⁻⁴, by secants through the two latest points where they stay in the bracket.
  [[nodiscard]] double narrow(const Probe& low, const Probe& high, Effort effort,
                              bool is_first) const {
    int flawed = 0;
    double a = low.v_w;
    double b = high.v_w;
    const bool rising = high.opposes();
    const Probe& nearer =
        std::abs(low.reading.pressure) < std::abs(high.reading.pressure) ? low : high;
    double v = nearer.v_w;
    double here = nearer.reading.pressure;
    double slope = (high.reading.pressure - low.reading.pressure) / (b - a);
    for (int step = 0; step < 60 && b - a > 1e-6 * yardstick(v); ++step) {
      double next = v - here / slope;
      if ((slope > 0) != rising || !(next >= a && next <= b) || (step > 4 && step % 2 == 1)) {
        next = (a + b) / 2;
      } else if (step > 0 && std::abs(next - v) < 1e-4 * yardstick(v)) {
        return next;
      } else if (step == 0) {  // the first secant needs a base that stands above the noise
        next = std::clamp(next, a + (b - a) / 50, b - (b - a) / 50);
      }
      const Reading there = read(next, low.branch, effort);
      if (there.flaw && !is_first && ++flawed == 3) {  // beyond the answer, that is enough to know
        throw at_sign_change(there.flaw->status(), next, there.flaw->what());
      }
      if (std::abs(there.pressure) < there.noise / 4) {
        return next;
      }
      slope = (there.pressure - here) / (next - v);
      ((there.pressure > 0) == rising ? b : a) = v = next;
      here = there.pressure;
    }
    return v;
  }

  /// The zero between probe i and the next.
  [[nodiscard]] Zero locate(std::size_t i, bool is_first) const {
    std::size_t first = i;
    std::size_t last = i + 1;
    while (first > 0 && probes_.joined(first - 1)) {
      --first;
    }
    while (probes_.joined(last)) {
      ++last;
    }
    const auto within = [&](double v) {
      return std::clamp(v, probes_[first].v_w, probes_[last].v_w);
    };
    const Probe& low = probes_[i];
    const Probe& high = probes_[i + 1];
    const bool stable = high.opposes();
    // If a rough sign was wrong at an end, trials may not change sign here at all.
    const bool refined = low.effort == Effort::sign || high.effort == Effort::sign;
    const Effort effort = refined && disagrees(low, high) ? Effort::exact : Effort::trial;
    double v = within(narrow(low, high, effort, is_first));

    const double chord = (high.reading.pressure - low.reading.pressure) / (high.v_w - low.v_w);
    const double base = std::max(2e-3 * yardstick(v), 3 * low.reading.noise / std::abs(chord));
    const double below = within(v - base);
    const double above = within(v + base);
    const Reading at_below = read(below, low.branch, effort);
    const Reading at_above = read(above, low.branch, effort);
    const double slope = (at_above.pressure - at_below.pressure) / (above - below);
    if (at_below.flaw && at_above.flaw && !is_first) {  // not worth an exact solve
      throw at_sign_change(at_below.flaw->status(), v, at_below.flaw->what());
    }
    if (!(stable ? slope > 0 : slope < 0)) {
      throw at_sign_change("pressure_jump", v, "is too noisy there to have a zero");
    }
    const double negligible = 1e-6 * yardstick(v) * std::abs(slope);
    double secant = slope;
    Reading reading = read(v, low.branch, Effort::exact);
    for (int step = 0; step < 6; ++step) {
      if (std::abs(reading.pressure) <= std::max(reading.error / 2, negligible)) {
        break;
      }
      const double next = within(v - reading.pressure / secant);
      const Reading there = read(next, low.branch, Effort::exact);
      const double measured_slope = (there.pressure - reading.pressure) / (next - v);
      secant = measured_slope / slope > 0.3 && measured_slope / slope < 3 ? measured_slope : slope;
      v = next;
      reading = there;
    }
    if (reading.flaw) {
      throw at_sign_change(reading.flaw->status(), v, reading.flaw->what());
    }
    if (std::abs(reading.pressure) > std::max(reading.error, negligible)) {
      throw at_sign_change("pressure_jump", v, "jumps there without passing through zero");
    }
    return {v, (std::abs(reading.pressure) + reading.error) / std::abs(slope), stable};
  }

  [[nodiscard]] bool disagrees(const Probe& low, const Probe& high) const {
    return std::ranges::any_of(std::array{&low, &high}, [&](const Probe* probe) {
      return probe->effort == Effort::sign &&
             (read(probe->v_w, probe->branch, Effort::trial).pressure > 0) != probe->opposes();
    });
  }

  /// Whether the pressure beside the failed probes i to j, which drives the wall, may reach zero
  /// among them. It must head there from each side that is known.
  [[nodiscard]] bool may_hide_zero(std::size_t i, std::size_t j) const {
    const Probe* below = probes_.neighbour(i, -1);
    const Probe* above = probes_.neighbour(j, 1);
    const double from = below != nullptr ? below->v_w : probes_[i].v_w;
    const double to = above != nullptr ? above->v_w : probes_[j].v_w;
    const bool from_rest = below == nullptr && probes_[i].branch == 0;
    if (above == nullptr ? below == nullptr || to - from > 0.1
                         : below == nullptr && !from_rest && to - from > 0.1) {
      return true;  // too far to trust a trend from one side
    }
    const auto heads_for_zero = [&](const Probe* edge, int side) {
      const Probe* back = edge;
      while (back != nullptr && std::abs(back->v_w - edge->v_w) < (to - from) / 4) {
        back = probes_.neighbour(back - probes_.all().data(), side);
      }
      if (back == nullptr) {
        return true;
      }
      const double rise = (edge->reading.pressure - back->reading.pressure) * (to - from) /
                          std::abs(edge->v_w - back->v_w);
      return edge->reading.pressure + 3 * rise > 0;
    };
    return heads_for_zero(below, -1) && heads_for_zero(above, 1);
  }

  /// The probes i to j failed alike. Throws if the wall cannot be taken past them.
  void cross_gap(std::size_t i, std::size_t j, Findings& findings) const {
    const Probe& probe = probes_[i];
    const Failure& why = probe.failure.value();  // NOLINT(bugprone-unchecked-optional-access)
    const bool answered = has_answer(findings);
    const bool moving = std::ranges::any_of(std::span(probes_.all()).first(i),
                                            [](const Probe& p) { return !p.failure; });
    if (why.status() == "no_flow" || (answered && probe.forbidden())) {
      return;  // no wall has such a speed, so no zero is missed
    }
    const Probe* above = probes_.neighbour(j, 1);
    const bool before_an_end = j + 1 < probes_.size() && probes_[j + 1].failure &&
                               probes_[j + 1].failure->status() == "phase_ends" && moving &&
                               probes_[j + 1].v_w - probe.v_w < 0.02;
    const bool open_ended = above == nullptr && probe.branch == 0;
    if (!answered &&
        (probe.forbidden() || why.status() == "table_too_short"
             ? moving || open_ended
             : !before_an_end && (above == nullptr || !above->opposes()) && may_hide_zero(i, j))) {
      throw Failure(why.status(), moving ? "the pressure has no zero below " + speed(probe.v_w) +
                                               ", where " + why.what()
                                         : "at " + speed(probe.v_w) + ", " + why.what());
    }
    const std::string speeds =
        i == j ? "at " + speed(probe.v_w)
               : "from " + speed(probe.v_w) + " to " + internal::rounded(probes_[j].v_w, 5);
    findings.warnings.push_back("some speeds could not be searched for zeros, " + speeds + ": " +
                                why.what() +
                                "; look at the pressure's figure for a sign of a wall there");
  }

  /// Whether the pressure leaves its error behind on one side of probe i, before it changes sign.
  [[nodiscard]] bool is_clear(std::size_t i, int side) const {
    const Probe* farthest = &probes_[i];
    for (std::size_t j = i; probes_[j].opposes() == probes_[i].opposes(); j += side) {
      const Reading& reading = probes_[j].reading;
      if (std::abs(reading.pressure) > reading.error) {
        return true;
      }
      farthest = std::abs(reading.pressure) > std::abs(farthest->reading.pressure) ? &probes_[j]
                                                                                   : farthest;
      if (side < 0 ? j == 0 || !probes_.joined(j - 1) : !probes_.joined(j)) {
        break;
      }
    }
    if (farthest->effort == Effort::sign || farthest->reading.flaw) {
      return false;
    }
    try {  // a rough error is only a guide
      const Reading closer = pressure_(farthest->v_w, Effort::sign);
      return (farthest->opposes() ? 1 : -1) * closer.pressure > closer.error;
    } catch (const Failure&) {
      return false;
    }
  }

  /// Speeds up from rest. Before the first zero any trouble is a failure, and after it a warning.
  void walk(Findings& findings) {
    bool grazed = false;
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      const Probe& probe = probes_[i];
      const bool answered = has_answer(findings);
      if (probe.failure) {
        const std::size_t first = i;
        while (
            i + 1 < probes_.size() && probes_[i + 1].failure &&
            probes_[i + 1].branch == probe.branch &&
            probes_[i + 1].forbidden() == probe.forbidden() &&
            (!probe.forbidden() || probes_[i + 1].failure->status() == probe.failure->status())) {
          ++i;
        }
        cross_gap(first, i, findings);
      } else if (i > 0 && probes_.joined(i - 1) && probe.opposes() != probes_[i - 1].opposes()) {
        if (answered && !(is_clear(i - 1, -1) && is_clear(i, 1))) {
          if (!std::exchange(grazed, true)) {
            findings.warnings.push_back(
                "above the wall's speed, the pressure is zero within its error near " +
                speed(probe.v_w) +
                ", so there may be another wall; a smaller tolerance in the strategy decides");
          }
          continue;
        }
        try {
          if (!located_.contains(probe.v_w)) {
            located_.emplace(probe.v_w, locate(i - 1, !answered));
          }
          findings.zeros.push_back(located_.at(probe.v_w));
        } catch (const Failure& failure) {
          if (!answered) {
            throw;
          }
          findings.warnings.push_back(std::string("above the wall's speed, ") + failure.what() +
                                      "; v_w holds, but do not rule out a faster wall");
        }
      } else if (!answered && probe.opposes()) {
        throw unreachable(i);
      }
    }
  }

  /// The pressure opposes the wall at probe i, with no zero before it.
  [[nodiscard]] Failure unreachable(std::size_t i) const {
    const double v = probes_[i].v_w;
    if (i == 0) {
      return {"too_slow", "the pressure opposes the wall even at " + speed(v)};
    }
    if (const std::optional<Failure>& why = probes_[i - 1].failure) {
      return {why->status(), "the pressure already opposes the wall at " + speed(v) +
                                 ", and below that " + why->what()};
    }
    return at_sign_change("pressure_jump", v, "only by its jump from hybrids to detonations");
  }

  const PressureAt& pressure_;
  Probes probes_;
  Start start_;
  std::map<double, Zero> located_;  ///< by the probe just above
  int stumbles_ = 0;
};

}  // namespace

Findings find_zeros(const PressureAt& pressure, const Branches& branches, Start start) {
  return Search(pressure, branches, start).run();
}

}  // namespace wallflow::physics
