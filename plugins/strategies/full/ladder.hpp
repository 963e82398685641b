// The solver's own choice of resolution, and its error.
//
// Each rung refines one direction and starts from the rung below. The change in the friction is
// then the error that this direction had before, which bounds the one that it has now. The sum over
// directions is the error, and the largest of them is refined next. A change can be small by luck,
// so none is believed to be less than a tenth of the one before.
//
// Where two changes in a row fall fast, what is left is taken as the rest of their geometric
// series, but as at least half the last.
//
// A late refinement that changes next to nothing is undone, and its change is added to the error.
// The rungs that follow are then smaller.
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

  /// Refines until the error is at most `target(*this)`. Returns what stood in the way, if that
  /// failed.
  std::optional<std::string> climb(const std::function<double(const Ladder&)>& target);

  [[nodiscard]] const GroupSolution& solution() const { return solution_; }
  [[nodiscard]] double error() const;
  /// Whether it took its resolution and its error from the warm start, and so must not climb.
  [[nodiscard]] bool settled() const { return settled_; }
  /// The group's `friction_scale`.
  [[nodiscard]] double scale() const;
  [[nodiscard]] int sweeps() const { return gmres_.sweeps() + static_cast<int>(history_.size()); }
  [[nodiscard]] const std::vector<double>& history() const { return history_; }

  /// Frees the memory of the last rung, for the next group.
  void rest();
  /// The solution's system, if it has a gain term to iterate on.
  [[nodiscard]] std::optional<System> system() const;

 private:
  struct Direction {
    Axis axis;
    /// A second axis that moves in the same step, until that step's change is too large.
    const Axis* with = nullptr;
    /// The last refinement's change over the friction. Before the first, a typical error there.
    double presumed = 0;
    /// Changes between lower levels than this say nothing about the error.
    int first_trusted = 0;
    std::vector<double> changes = {};  // of each species in the last step; none until measured
    /// What is left after that step, as a share of its change.
    double left = 1;
    bool undone = false;

    [[nodiscard]] double change() const;
    [[nodiscard]] double share() const { return left + (undone ? 1 : 0); }
    [[nodiscard]] double error() const { return share() * change(); }
  };

  void solve(const Levels& levels, const GainMoments& start, double stretch);
  void refine(Direction& direction, double negligible);
  void measure(Direction& direction, const std::vector<SpeciesSolution>& before);
  void add_up_errors();
  [[nodiscard]] bool at_end(const Direction& direction) const;
  Direction* next_direction(double target);

  const Problem& problem_;
  Settings settings_;
  bool collide_;
  bool settled_ = false;
  WallShape shape_;
  Reach reach_;
  std::vector<Direction> directions_;
  Levels built_;  // of the three below
  std::shared_ptr<const Mesh> mesh_;
  std::optional<System> system_;
  std::optional<FluidCorrection> correction_;
  Gmres gmres_;
  GroupSolution solution_;
  std::vector<double> history_;
};

}  // namespace wallflow::full
