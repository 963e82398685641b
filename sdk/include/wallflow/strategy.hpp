// A strategy plugin: a way to solve the linearised Boltzmann equation across the wall.
// All is in the wall's frame and in units of the recipe's temperature. The plasma comes from
// z = −∞.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "wallflow/collisions.hpp"
#include "wallflow/plugin.hpp"

namespace wallflow {

class Solution;

/// A species on this wall.
struct Particle : SpeciesInfo {
  std::function<Sloped(double z)> mass2;
};

/// The plasma that δf perturbs, at one z.
struct Flow {
  Sloped temperature = {1, 0};
  Sloped velocity;  ///< positive: into the bubble
};

/// One calculation. Its functions own what they need, so a Solution may keep a copy.
struct Problem {
  std::vector<Particle> species;                        ///< the perturbed ones
  std::vector<Particle> bath;                           ///< the others
  std::vector<std::function<Sloped(double z)>> fields;  ///< φ_i(z)
  std::function<Flow(double z)> flow;
  /// Ascending z, close enough together to miss no feature of the masses or of the flow. Beyond
  /// its ends they are all constant.
  std::vector<double> grid;
  double width = 1;  ///< the wall's thickness L
  std::shared_ptr<const Collisions> collisions;

  /// The same strategy's solution to a nearby problem, or null.
  std::shared_ptr<const Solution> warm_start;
  /// Marks a trial step in a search. The strategy may then skip the error estimate and keep the
  /// resolution of `warm_start`, or without one take its coarsest useful resolution.
  bool trial = false;
  /// An error in the friction that is small enough, whatever the strategy's relative tolerance.
  double absolute_tolerance = 0;
  /// A trial that only needs the friction to about 2%.
  bool rough = false;
  /// No trial, but the wall is within a few per cent of one on which `warm_start` estimated its
  /// error. The strategy may keep that resolution and that estimate.
  bool settling = false;
};

/// Integrals of δf for one state of a species, with ∫ = ∫ d³p/(2π)³.
struct Moments {
  double condensate = 0;     ///< ∫ δf / 2E, so that F(z) = N (m²)′ × condensate
  double energy_flux = 0;    ///< ∫ p_z δf, its share of T³⁰
  double momentum_flux = 0;  ///< ∫ p_z² δf / E, its share of T³³
};

/// How a calculation went.
struct Diagnostics {
  int iterations = 0;
  /// The total friction after each step of an iteration or of a refinement.
  std::vector<double> history;
  /// What a step of `history` is: "iteration" or "refinement".
  std::string history_step = "refinement";
  /// The largest ∫ |δf|/E ÷ ∫ f/E over species and z. NaN leaves it to the framework to measure.
  double perturbation = std::numeric_limits<double>::quiet_NaN();
  std::vector<std::string> warnings;
};

/// A Failure whose history is worth keeping, such as an iteration that diverges.
class WALLFLOW_API ConvergenceFailure : public Failure {
 public:
  ConvergenceFailure(std::string status, const std::string& cause, Diagnostics diagnostics)
      : Failure(std::move(status), cause), diagnostics_(std::move(diagnostics)) {}
  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  Diagnostics diagnostics_;
};

/// Species are numbered as in `Problem::species`.
class WALLFLOW_API Solution {
 public:
  virtual ~Solution();

  /// ∫ F dz in T⁴. Positive opposes the wall. The total's error is the sum of the species' errors.
  [[nodiscard]] virtual Estimate friction(std::size_t species) const = 0;
  [[nodiscard]] virtual Moments moments(std::size_t species, double z) const = 0;
  [[nodiscard]] virtual double delta_f(std::size_t species, double z, double p_perp,
                                       double p_z) const = 0;
  [[nodiscard]] virtual Diagnostics diagnostics() const { return {}; }
};

class WALLFLOW_API Strategy : public Plugin {
 public:
  static constexpr Kind kind = Kind::strategy;
  ~Strategy() override;

  /// Throws Failure rather than return a number that its error does not cover.
  [[nodiscard]] virtual std::shared_ptr<const Solution> solve(const Problem& problem) const = 0;
  /// On a spare thread, while trials are solved: it may ask for the collisions that a solve with an
  /// error will need, on a wall like this. No result may depend on whether this is called.
  virtual void anticipate(const Problem& /*problem*/) const {}
};

}  // namespace wallflow
