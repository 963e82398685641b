// The collision operator in WallGo's spectral basis (Ekstedt et al., arXiv:2411.04970).
#pragma once

#include <cstddef>
#include <vector>

#include "physics/collisions/splittings.hpp"
#include "wallflow/collisions.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::framework {

/// With ρ_z = tanh(p_z/2) and ρ_⊥ = 1 − 2 exp(−p⊥), WallGo writes δf as a sum of products
/// [T_j(ρ_z) − (1 or ρ_z, whichever has its parity)] [T_k(ρ_⊥) − 1], for j = 2 … N and
/// k = 1 … N − 1. It wants E·C on each of them, at (N − 1)² momenta.
class CollisionTensor {
 public:
  /// `species` are those of `rates`. Only `radial` functions and `angular` values of ℓ are used.
  CollisionTensor(const std::vector<SpeciesInfo>& species, const Rates& rates, std::size_t radial,
                  std::size_t angular, std::size_t basis);

  /// E·C of species a due to δf of species b, in T². The indices are those of p_z, p⊥, j and k,
  /// and the last runs fastest.
  [[nodiscard]] std::vector<double> block(std::size_t a, std::size_t b) const;

 private:
  using Matrix = internal::Matrix;

  /// Columns (ℓ, i) number the functions R_i Y_ℓ, with i running fastest.
  struct Side {
    Matrix expansion;  ///< [product][(ℓ, i)]: χ = δf/w in those functions
    Matrix response;   ///< [momentum][(ℓ, i)]: E·C where that function's weak form is 1
    Matrix remainder;  ///< [product][momentum]: the loss of what the expansion misses
  };

  const Rates& rates_;
  std::size_t radial_, angular_;
  std::vector<Side> sides_;
};

/// Adds the splittings' part to each block of the species a. They are taken as they stand, since
/// a projection would ring on their rates at small momenta.
void add_splittings(const Splittings& splittings, const std::vector<SpeciesInfo>& species,
                    std::size_t a, std::size_t basis, std::vector<std::vector<double>>& blocks);

}  // namespace wallflow::framework
