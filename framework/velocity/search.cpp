#include "velocity/search.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"

namespace wallflow::framework::velocity {
namespace {

constexpr double slowest = 1e-6;

std::string speed(double v) { return "v_w = " + rounded(v, 5); }
bool opposes(const Probe& probe) { return probe.reading.pressure > 0; }
/// Steps in v_w shrink with it for slow walls, and with its distance from 1 for fast ones.
double yardstick(double v) { return std::min({1.0, 5 * v, 10 * (1 - v)}); }

/// The plasma has no steady flow at such a speed, whatever the wall is made of.
bool forbidden(const Failure& failure) {
  return failure.status() == "no_flow" || failure.status() == "phase_ends" ||
         failure.status() == "table_too_short";
}

Failure jump(double v, const std::string& how) {
  return {"pressure_jump", "the pressure changes sign near " + speed(v) + ", but " + how};
}

class Search {
 public:
  explicit Search(const Gauge& gauge) : gauge_(gauge) {}

  Findings run(const std::vector<std::vector<double>>& branches) {
    for (std::size_t branch = 0; branch < branches.size(); ++branch) {
      for (const double v : branches[branch]) {
        add(v, branch);
      }
    }
    while (!probes_.front().failure && opposes(probes_.front()) && probes_.front().v_w > slowest) {
      add(probes_.front().v_w / 4, 0);
    }
    approach_edges();
    follow_trends();
    look_into_peaks();
    settle_doubts();
    Findings findings;
    try {
      walk(findings);
    } catch (const Failure& failure) {
      findings.failure = failure;
    }
    findings.probes = std::move(probes_);
    return findings;
  }

 private:
  Probe measured(double v, std::size_t branch, Effort effort) const {
    try {
      return {v, branch, gauge_(v, effort), effort};
    } catch (const Failure& failure) {
      return {.v_w = v, .branch = branch, .failure = failure};
    }
  }

  void add(double v, std::size_t branch) {
    const Probe probe = measured(v, branch, Effort::rough);
    probes_.insert(std::ranges::upper_bound(probes_, v, {}, &Probe::v_w), probe);
  }

  /// Whether the pressure should be continuous from probe i to the next.
  [[nodiscard]] bool joined(std::size_t i) const {
    return i + 1 < probes_.size() && probes_[i].branch == probes_[i + 1].branch &&
           !probes_[i].failure && !probes_[i + 1].failure;
  }

  /// The first zero may lie between the last speed that works and the first that does not.
  void approach_edges() {
    for (std::size_t i = 0; i + 1 < probes_.size();) {
      const Probe& a = probes_[i];
      const Probe& b = probes_[i + 1];
      if (!a.failure && opposes(a)) {
        return;
      }
      const bool edge = a.failure ? !b.failure && opposes(b) : b.failure.has_value();
      if (edge && a.branch == b.branch && b.v_w - a.v_w > 2e-4 * yardstick(b.v_w)) {
        add((a.v_w + b.v_w) / 2, a.branch);
      } else {
        ++i;
      }
    }
  }

  /// Whether probe i is nearer to zero than its neighbours on both sides, with the same sign.
  [[nodiscard]] bool is_peak(std::size_t i) const {
    const auto further = [&](std::size_t j) {
      return probes_[j].reading.pressure / probes_[i].reading.pressure > 1;
    };
    return i > 0 && joined(i - 1) && joined(i) && further(i - 1) && further(i + 1);
  }

  /// A pressure that heads for zero, and then is not there, may have crossed it and come back.
  void follow_trends() {
    int budget = 8;
    for (std::size_t i = 1; i + 1 < probes_.size() && budget > 0; ++i) {
      if (!joined(i - 1) || !joined(i) || opposes(probes_[i]) != opposes(probes_[i + 1]) ||
          opposes(probes_[i]) != opposes(probes_[i - 1])) {
        continue;
      }
      const Probe here = probes_[i];
      const double slope = (here.reading.pressure - probes_[i - 1].reading.pressure) /
                           (here.v_w - probes_[i - 1].v_w);
      const double ahead = -here.reading.pressure / slope;
      const double gap = probes_[i + 1].v_w - here.v_w;
      if (ahead > 0 && ahead < gap / 2 && gap > 1e-3) {
        add(here.v_w + std::max(1.5 * ahead, gap / 4), here.branch);
        --budget;
      }
    }
  }

  /// A pair of zeros may hide between the probes beside a peak that comes close.
  void look_into_peaks() {
    int budget = 24;
    for (std::size_t i = 1; i + 1 < probes_.size() && budget > 0; ++i) {
      if (!is_peak(i)) {
        continue;
      }
      const Probe left = probes_[i - 1];
      const Probe peak = probes_[i];
      const Probe right = probes_[i + 1];
      // A curve that bends one way stays below each chord's continuation.
      const double a = peak.v_w - left.v_w;
      const double b = right.v_w - peak.v_w;
      const double gain_right = std::abs(peak.reading.pressure - left.reading.pressure) * b / a;
      const double gain_left = std::abs(peak.reading.pressure - right.reading.pressure) * a / b;
      const bool to_left = gain_left > gain_right;
      if (2 * std::max(gain_left, gain_right) > std::abs(peak.reading.pressure) &&
          std::max(a, b) > 1e-3) {
        const bool lopsided = std::max(a, b) > 3 * std::min(a, b);
        add(peak.v_w + ((lopsided ? a > b : to_left) ? -a : b) / 2, peak.branch);
        --budget;
        --i;
      }
    }
  }

  /// Where a sign alone decides whether there is a zero, a rough one is not to be trusted.
  void settle_doubts() {
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      Probe& probe = probes_[i];
      const bool decisive = i == 0 || !joined(i - 1) || !joined(i) || is_peak(i);
      if (!probe.failure && decisive && std::abs(probe.reading.pressure) < probe.reading.error) {
        probe = measured(probe.v_w, probe.branch, Effort::exact);
      }
    }
  }

  /// To about 10⁻⁴, by secants through the two latest points where they stay in the bracket.
  [[nodiscard]] double narrow(const Probe& low, const Probe& high, Effort effort) const {
    double a = low.v_w;
    double b = high.v_w;
    const bool rising = opposes(high);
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
      const double there = gauge_(next, effort).pressure;
      slope = (there - here) / (next - v);
      ((there > 0) == rising ? b : a) = v = next;
      here = there;
    }
    return v;
  }

  /// The zero between probe i and the next.
  [[nodiscard]] Zero locate(std::size_t i) const {
    std::size_t first = i;
    std::size_t last = i + 1;
    while (first > 0 && joined(first - 1)) {
      --first;
    }
    while (joined(last)) {
      ++last;
    }
    const auto within = [&](double v) {
      return std::clamp(v, probes_[first].v_w, probes_[last].v_w);
    };
    const bool stable = opposes(probes_[i + 1]);
    const Effort effort = std::max({Effort::trial, probes_[i].effort, probes_[i + 1].effort});
    double v = within(narrow(probes_[i], probes_[i + 1], effort));

    const double below = within(v - 2e-3 * yardstick(v));
    const double above = within(v + 2e-3 * yardstick(v));
    const double at_below = gauge_(below, effort).pressure;
    const double slope = (gauge_(above, effort).pressure - at_below) / (above - below);
    if (!(stable ? slope > 0 : slope < 0)) {
      throw jump(v, "is too noisy there to have a zero");
    }
    const double negligible = 1e-6 * yardstick(v) * std::abs(slope);
    double secant = slope;
    Reading reading = gauge_(v, Effort::exact);
    for (int step = 0; step < 6; ++step) {
      if (std::abs(reading.pressure) <= std::max(reading.error / 2, negligible)) {
        break;
      }
      const double next = within(v - reading.pressure / secant);
      const Reading there = gauge_(next, Effort::exact);
      const double measured_slope = (there.pressure - reading.pressure) / (next - v);
      secant = measured_slope / slope > 0.3 && measured_slope / slope < 3 ? measured_slope : slope;
      v = next;
      reading = there;
    }
    if (reading.flaw) {
      throw Failure(reading.flaw->status(),
                    "the pressure changes sign near " + speed(v) + ", but " + reading.flaw->what());
    }
    if (std::abs(reading.pressure) > std::max(reading.error, negligible)) {
      throw jump(v, "jumps there without passing through zero");
    }
    return {v, (std::abs(reading.pressure) + reading.error) / std::abs(slope), stable, slope};
  }

  /// Speeds up from rest. Before the first zero any trouble is a failure, and after it a warning.
  void walk(Findings& findings) const {
    bool moving = false;
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      const Probe& probe = probes_[i];
      const bool answered = !findings.zeros.empty();
      if (probe.failure) {
        const Failure& why = *probe.failure;
        const bool passable = forbidden(why) && (!moving || why.status() == "no_flow");
        if (!answered && !passable) {
          throw Failure(why.status(), "the pressure has no zero below " + speed(probe.v_w) +
                                          ", where " + why.what());
        }
        const bool is_new = i == 0 || !probes_[i - 1].failure;
        if (is_new && why.status() != "no_flow" && !(answered && why.status() == "phase_ends")) {
          findings.warnings.push_back("some speeds could not be searched for zeros, starting at " +
                                      speed(probe.v_w) + ": " + why.what());
        }
        continue;
      }
      if (i > 0 && joined(i - 1) && opposes(probe) != opposes(probes_[i - 1])) {
        try {
          findings.zeros.push_back(locate(i - 1));
        } catch (const Failure& failure) {
          if (!answered) {
            throw;
          }
          findings.warnings.push_back(std::string("above the wall's speed, ") + failure.what());
        }
      } else if (!answered && opposes(probe)) {
        throw unreachable(i);
      }
      moving = true;
    }
    if (const std::optional<Failure>& why = probes_.back().failure; why && findings.zeros.empty()) {
      throw Failure(*why);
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
    return jump(v, "only by its jump from hybrids to detonations");
  }

  const Gauge& gauge_;
  std::vector<Probe> probes_;
};

}  // namespace

Findings find_zeros(const Gauge& gauge, const std::vector<std::vector<double>>& branches) {
  return Search(gauge).run(branches);
}

}  // namespace wallflow::framework::velocity
