// The net pressure at trial speeds, chosen so that no zero is likely to hide between them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow::physics {

enum class Effort {
  rough,  ///< enough for a plot, and for the sign far from a zero
  sign,   ///< with an error that is a bound, and small enough to tell the sign if any can
  trial,  ///< smooth in v_w, but with no estimate of its error
  exact,
};

/// The net pressure at one speed. Positive opposes the wall.
struct Reading {
  double pressure = 0;
  double error = 0;  ///< a bound under Effort::sign and Effort::exact, and otherwise only a guide
  /// Why this can guide the search but cannot be an answer.
  std::optional<Failure> flaw = {};
  double noise = 0;  ///< the part of the error that changes at random from speed to speed
};

/// A rough pressure of this many times its error has a sign that need not be checked.
inline constexpr double sure_sign = 10;

/// Each lists ascending speeds between which the pressure should be continuous.
using Branches = std::vector<std::vector<double>>;

/// Where the first branch begins.
enum class Start {
  below_all_zeros,  ///< where the pressure should drive the wall
  above_a_zero,     ///< where it opposes the wall
};

/// Throws Failure where there is no pressure to give.
using PressureAt = std::function<Reading(double v_w, Effort effort)>;

struct Probe {
  double v_w = 0;
  std::size_t branch = 0;
  Reading reading = {};
  Effort effort = Effort::rough;
  std::optional<Failure> failure = {};  ///< there is then no reading

  [[nodiscard]] bool opposes() const { return !failure && reading.pressure > 0; }
  /// The plasma has no steady flow at this speed, whatever the wall is made of.
  [[nodiscard]] bool forbidden() const;
};

/// A Failure is kept in the probe, and not thrown.
Probe measured(const PressureAt& pressure, double v_w, std::size_t branch, Effort effort);

/// Steps in v_w shrink with it for slow walls, and with its distance from 1 for fast ones.
double yardstick(double v_w);

/// By ascending speed.
class Probes {
 public:
  Probes(const PressureAt& pressure, const Branches& branches, Start start);

  [[nodiscard]] const std::vector<Probe>& all() const { return probes_; }
  [[nodiscard]] const Probe& operator[](std::size_t i) const { return probes_[i]; }
  [[nodiscard]] std::size_t size() const { return probes_.size(); }
  /// Whether the pressure should be continuous from probe i to the next.
  [[nodiscard]] bool joined(std::size_t i) const;
  /// The nearest probe of the same branch that has a reading, above (+1) or below (−1) probe i.
  [[nodiscard]] const Probe* neighbour(std::size_t i, int side) const;

  /// Records a speed that failed later, and probes around it.
  void add_failed(Probe probe);

 private:
  void insert(Probe probe);
  void add(double v_w, std::size_t branch);
  [[nodiscard]] bool is_peak(std::size_t i) const;
  void approach_edges();
  void follow_trends();
  void look_into_peaks();
  void settle_doubts(bool stopped);

  const PressureAt& pressure_;
  std::vector<Probe> probes_;
};

}  // namespace wallflow::physics
