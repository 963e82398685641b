// The fixed point u = sweep(u), by Saad and Schultz's GMRES, stopped by the friction's own error.
#pragma once

#include "fluid_correction.hpp"

namespace wallflow::full {

/// Solves one rung after another, and learns from each how a residual shows in the friction.
class Gmres {
 public:
  /// `tolerance` is relative, on the friction.
  explicit Gmres(double tolerance) : tolerance_(tolerance) {}

  /// Improves `u` until the tolerance is met. Throws Failure("not_converged").
  void solve(System& system, const FluidCorrection& correction, Buffer<Nodal>& u);

  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] int sweeps() const { return sweeps_; }

 private:
  /// One iterate.
  struct Progress {
    double residual = 0;
    std::vector<double> frictions;  // of each species
  };

  bool cycle(System& system, const FluidCorrection& correction, Buffer<Nodal>& u);
  bool converged(const std::vector<Progress>& iterates, double size, double gross);

  double tolerance_;
  /// The largest error of the friction for a unit of residual, as seen so far.
  double sensitivity_ = 0;
  int sweeps_ = 0;
};

}  // namespace wallflow::full
