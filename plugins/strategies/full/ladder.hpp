// The solver's own choice of resolution, and its error.
//
// Each rung refines one direction and starts from the rung below. The change in the friction is
// then the error that this direction had before, which bounds the one that it has now. The sum over
// directions is the error, and the largest of them is refined next. A change can be small by luck,
// so none is believed to be less than a tenth of the one before.
#pragma once

#include <optional>

#include "gmres.hpp"
#include "solution.hpp"

namespace wallflow::full {

struct Settings {
  double tolerance = 0;
  std::optional<double> box;  ///< the largest |z|, in 1/T
};

/// One of the things that can be refined.
struct Axis {
  const char* name;
  int Levels::*level;
};

/// The resolutions of one group of species.
class Ladder {
 public:
  /// Solves on the first rung. `warm_start` is the same group on a wall `stretch` times thinner.
  Ladder(const Problem& problem, std::vector<std::size_t> species, bool collide,
         const Settings& settings, const GroupSolution* warm_start, double stretch);

  /// Refines until the error is at most `target(*this)`. Throws Failure("tolerance_not_met").
  void climb(const std::function<double(const Ladder&)>& target);

  [[nodiscard]] const GroupSolution& solution() const { return solution_; }
  [[nodiscard]] double error() const;
  /// The group's `friction_scale`.
  [[nodiscard]] double scale() const;
  [[nodiscard]] int sweeps() const { return gmres_.sweeps() + static_cast<int>(history_.size()); }
  [[nodiscard]] const std::vector<double>& history() const { return history_; }

  /// The last rung's system, if it has a gain term to iterate on. It leaves the ladder.
  std::optional<System> take_system();

 private:
  struct Direction {
    Axis axis;
    /// A second axis that moves in the same step, until that step's change is too large.
    const Axis* with = nullptr;
    /// The last refinement's change over the friction. Before the first, a typical error there.
    double presumed = 0;
    /// Changes between lower levels than this say nothing about the error.
    int first_trusted = 0;
    std::vector<double> errors = {};  // of each species; none until measured

    [[nodiscard]] double error() const;
  };

  void solve(const Levels& levels, const GainMoments& start, double stretch);
  void refine(Direction& direction);
  void refine_worst(double target);
  [[noreturn]] void give_up(const Axis& limit) const;

  const Problem& problem_;
  Settings settings_;
  bool collide_;
  WallShape shape_;
  Reach reach_;
  std::vector<Direction> directions_;
  std::shared_ptr<const Mesh> mesh_;
  std::optional<System> system_;
  std::optional<FluidCorrection> correction_;
  Gmres gmres_;
  GroupSolution solution_;
  std::vector<double> history_;
};

}  // namespace wallflow::full
