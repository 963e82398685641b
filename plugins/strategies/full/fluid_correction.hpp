// The preconditioner. Where collisions are many, a sweep moves particles one free path and no
// further, so the modes that collisions (nearly) conserve converge slowly. Those obey fluid
// equations, which are small enough to solve outright.
#pragma once

#include "system.hpp"

namespace wallflow::full {

/// The system's own discrete equation, restricted to χ ∈ {1, √p̄, p̄} × {1, c}. It is stated in
/// orthonormal moments, so it serves any system on the same mesh.
class FluidCorrection {
 public:
  explicit FluidCorrection(const System& system);

  /// Turns the change of u in one sweep into an estimate of the change to the fixed point.
  void apply(const System& system, Buffer<Nodal>& residual) const;

 private:
  /// One row of the block-tridiagonal matrix, after elimination.
  struct Row {
    internal::Matrix before;
    internal::LU diagonal;
    internal::Matrix after;  // divided by the diagonal
  };
  std::vector<Row> rows_;
};

}  // namespace wallflow::full
