// The Cholesky factor L of one element's Gram matrix, packed for its two triangular solves.
#pragma once

#include "nodes.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::full {

/// Rows are in the order of a `Nodal` for each function of the basis.
class GramFactor {
 public:
  /// Unless some path has stations between the nodes, `lower` does not couple one node to another.
  GramFactor(const internal::Matrix& lower, bool coupled);

  /// x ← L⁻¹ x
  void solve(Nodal* x) const;
  /// x ← L⁻ᵀ x
  void solve_transposed(Nodal* x) const;

  /// The columns of the block between two functions, row ≥ column.
  [[nodiscard]] Stencil block(std::size_t row, std::size_t column) const;

 private:
  std::size_t size_;
  // By rows, without the diagonal's blocks. One of the two is empty.
  Buffer<Stencil> blocks_;
  Buffer<Nodal> uncoupled_;
  Buffer<Stencil> pivots_, inverse_pivots_;
};

}  // namespace wallflow::full
