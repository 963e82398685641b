#include "physics/collisions/survey.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>
#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

struct Point {
  double t, u;
};
/// A line through the physical region, against the logarithm of one invariant.
using Line = std::function<Point(double)>;

std::string place(const Point& point) {
  return "s = " + rounded(-point.t - point.u, 3) + ", t = " + rounded(point.t, 3) +
         ", u = " + rounded(point.u, 3) + " (in T²)";
}

struct Samples {
  std::vector<double> x;
  std::vector<double> squared;

  /// Where |M|² vanishes, a formula whose terms cancel is left with noise.
  [[nodiscard]] bool is_round_off(double value) const {
    return std::abs(value) < 1e-12 * std::abs(squared.back());
  }
};

Samples sample(const Channel& channel, const Line& line, double from, double to, int steps) {
  Samples samples;
  std::vector<double> s;
  std::vector<double> t;
  std::vector<double> u;
  for (int i = 0; i <= steps; ++i) {
    samples.x.push_back(from + (to - from) * i / steps);
    const Point point = line(samples.x.back());
    s.push_back(-point.t - point.u);
    t.push_back(point.t);
    u.push_back(point.u);
  }
  samples.squared.resize(s.size());
  squared_at_rest(channel, s, t, u, samples.squared);
  for (std::size_t i = 0; i < s.size(); ++i) {
    if (!std::isfinite(samples.squared[i])) {
      throw InputError("|M|² is not finite at " + place({t[i], u[i]}));
    }
  }
  return samples;
}

/// Closes in on each peak. One that keeps growing is a pole inside the physical region.
void refuse_poles(const Channel& channel, const Line& line, const Samples& samples) {
  const auto size = [](double value) { return std::abs(value); };
  for (std::size_t i = 1; i + 1 < samples.x.size(); ++i) {
    const double peak = size(samples.squared[i]);
    const double left = size(samples.squared[i - 1]);
    const double right = size(samples.squared[i + 1]);
    if (peak < std::max(left, right) || peak <= 1.001 * std::min(left, right)) {
      continue;
    }
    double centre = samples.x[i];
    double reach = samples.x[i + 1] - samples.x[i];
    double highest = peak;
    for (int zoom = 0; zoom < 10; ++zoom, reach /= 8) {
      const Samples closer = sample(channel, line, centre - reach, centre + reach, 16);
      const auto top = std::ranges::max_element(closer.squared, {}, size);
      centre = closer.x[static_cast<std::size_t>(top - closer.squared.begin())];
      highest = size(*top);
    }
    if (highest > 1e6 * std::min(left, right) && !samples.is_round_off(highest)) {
      throw InputError("|M|² diverges: it has a pole at " + place(line(centre)) +
                       ". Check the sign of a mass, or give a resonance its width");
    }
  }
}

class Surveyor {
 public:
  explicit Surveyor(const Channel& channel) : channel_(channel) {}

  Survey run() {
    for (const double s : {0.13, 5.3, 110.0}) {
      result_.t_screening = std::min(result_.t_screening, toward_pole("t", s, false));
      result_.u_screening = std::min(result_.u_screening, toward_pole("u", s, true));
    }
    for (const double share : {0.11, 0.52, 0.87}) {
      const Line line = [=](double x) {
        return Point{-share * std::exp(x), (share - 1) * std::exp(x)};
      };
      // The phase space goes as s ds.
      const Samples samples = scan(line, std::log(4000));
      if (diverges(samples, 0)) {
        result_.contact = std::max(result_.contact, samples.squared.front());
      }
      if (diverges(samples, 2)) {
        throw InputError("|M|² diverges as s → 0: its propagator needs a thermal mass");
      }
    }
    return result_;
  }

 private:
  /// From 10⁻¹⁴ T², far below any thermal mass.
  Samples scan(const Line& line, double to) {
    Samples samples = sample(channel_, line, std::log(1e-14), to, 200);
    refuse_poles(channel_, line, samples);
    const auto [least, most] = std::ranges::minmax_element(samples.squared);
    result_.vanishes = result_.vanishes && *least == 0 && *most == 0;
    if (*least < -1e-10 * std::abs(*most) && !result_.negative) {
      result_.negative =
          place(line(samples.x[static_cast<std::size_t>(least - samples.squared.begin())]));
    }
    return samples;
  }

  /// Whether each decade toward zero adds as much to ∫ |M|² d(x^power) as the one before.
  static bool diverges(const Samples& samples, double power) {
    const auto density = [&](std::size_t i) {
      return std::abs(samples.squared[i]) * std::exp(power * samples.x[i]);
    };
    double largest = 0;
    for (std::size_t i = 0; i < samples.x.size() && samples.x[i] < 3; ++i) {
      largest = std::max(largest, density(i));
    }
    // The second test spares the round-off of a formula whose terms cancel.
    return density(0) > 0.5 * density(20) && density(0) > 1e-12 * largest;
  }

  /// Returns the momentum transfer below which |M|² stops growing.
  double toward_pole(const std::string& name, double s, bool crossed) {
    const Line line = [=](double x) {
      const double small = -std::exp(x);
      return crossed ? Point{-s - small, small} : Point{small, -s - small};
    };
    const Samples samples = scan(line, std::log(0.7 * s));
    if (diverges(samples, 1)) {
      throw InputError("|M|² diverges as " + name + " → 0: its " + name +
                       "-channel propagator needs a thermal mass");
    }
    for (std::size_t i = 0; i + 1 < samples.x.size(); ++i) {
      const double growth = std::abs(samples.squared[i] / samples.squared[i + 1]);
      if (growth > std::exp((samples.x[i + 1] - samples.x[i]) / 2) &&
          !samples.is_round_off(samples.squared[i])) {
        // Rounded, so that two ways to write one amplitude get the same nodes.
        return std::max(std::exp2(std::round(samples.x[i] / std::log(2)) / 2), 1e-5);
      }
    }
    return 1;
  }

  const Channel& channel_;
  Survey result_;
};

}  // namespace

void squared_at_rest(const Channel& channel, std::span<const double> s, std::span<const double> t,
                     std::span<const double> u, std::span<double> result) {
  std::vector<double> energy(s.size());
  std::ranges::transform(s, energy.begin(), [](double x) { return std::sqrt(x) / 2; });
  channel.squared({s, t, u, s, t, u, {}, {energy, energy, energy, energy}}, result);
}

Survey survey(const Channel& channel) { return Surveyor(channel).run(); }

}  // namespace wallflow::framework
