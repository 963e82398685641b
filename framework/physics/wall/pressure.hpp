// The net pressure on a wall at one speed, with its shape, T(z), v(z) and δf all consistent.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "physics/wall/balance.hpp"
#include "physics/wall/probes.hpp"

namespace wallflow::physics {

/// A wall that has been solved at one speed.
struct SteadyWall {
  WallEquations equations;  ///< with its δf
  std::shared_ptr<const WallShape> shape;
  Balance balance = {};
  bool balanced = false;  ///< false if the shape is only borrowed from another speed
  Reading reading;
  Problem problem;
  std::shared_ptr<const Solution> solution;  ///< kept only under Effort::exact
};

/// Starts each speed from its neighbours, so one thread should ask for all of them.
class PressureSolver {
 public:
  /// Strategies work in units of T_n, and so must `hydrodynamics`.
  PressureSolver(Kinetics kinetics, Hydrodynamics& hydrodynamics);
  /// For another thread, with a copy of the hydrodynamics. It starts from all that `parent` has
  /// learnt, which must outlive it.
  PressureSolver(const PressureSolver& parent, Hydrodynamics& hydrodynamics);

  Reading operator()(double v_w, Effort effort);

  /// As it was last read at exactly this speed.
  [[nodiscard]] const SteadyWall& wall_at(double v_w) const { return walls_.at(v_w); }
  [[nodiscard]] const Strategy& strategy() const { return *kinetics_.strategy; }
  [[nodiscard]] int solves() const { return solves_; }
  void count_solves_of(const PressureSolver& other) { solves_ += other.solves_; }
  [[nodiscard]] const Hydrodynamics& hydrodynamics() const { return hydrodynamics_; }

 private:
  /// What stays fixed while one speed is worked on.
  struct Task {
    Effort effort;
    Junction junction;
    std::shared_ptr<const WallShape> start;
    std::vector<double> x;  ///< where δf is sampled, in z/L
    std::vector<double> mass_steps;
    double friction_tolerance;
    std::vector<double> travel = {};  ///< of the fields, at each x in the tails
    int failed_shapes = 0;
    bool eased = false;  ///< the strategy could not meet `friction_tolerance`
  };

  Reading solve(double v_w, Effort effort, double friction_tolerance);
  [[nodiscard]] const WallShape* nearest_shape(const Junction& junction) const;
  [[nodiscard]] Backreaction starting_backreaction(const Task& task) const;
  [[nodiscard]] std::vector<double> effects(const Task& task,
                                            const std::vector<double>& values) const;
  /// These call the shape's plugin.
  std::shared_ptr<const WallShape> guess(const WallEquations& equations, const WallShape* nearby,
                                         double per_width);
  std::shared_ptr<const WallShape> balanced(const WallEquations& equations, const WallShape& start,
                                            Effort effort);
  void rebalance(Task& task, SteadyWall& steady);
  void move_toward(Task& task, SteadyWall& steady, std::vector<double> values);
  Backreaction respond(Task& task, SteadyWall& steady);
  double error_of(const Task& task, const SteadyWall& steady);
  [[nodiscard]] std::optional<Failure> flaw_of(const SteadyWall& steady, Effort effort) const;

  Kinetics kinetics_;
  Hydrodynamics& hydrodynamics_;
  std::unique_ptr<ShapeSolver> shapes_;
  std::map<double, SteadyWall> walls_;
  std::shared_ptr<const Solution> latest_;
  double latest_speed_ = 0;
  /// The exact solve whose resolution and error `latest_` has, if there is one.
  struct Gauged {
    double v_w = 0;
    double width = 0;
  } gauged_;
  int solves_ = 0;
};

}  // namespace wallflow::physics
