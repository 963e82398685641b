// The moment equations A q′ + Γ q = S(z) of species that collide with one another.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "ansatz.hpp"
#include "wallflow/internal/matrix.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::weighted {

using internal::Matrix;

/// The plasma at which A and Γ are held: the mean of the wall's two sides.
struct MeanFlow {
  explicit MeanFlow(const Problem& problem);

  double temperature = 1;
  double v = 0;
};

/// For each of several functions x: ⟨x/2p̄⟩, ⟨x p_z E/p̄⟩ and ⟨x p_z²/p̄⟩. Those of the shapes give
/// the Moments of δf, and those of the weights give the three terms of the source.
struct Averages {
  std::vector<double> condensate, energy_flux, momentum_flux;
};

/// One species' unknowns and equations.
class Block {
 public:
  Block(const Problem& problem, std::size_t species, std::shared_ptr<const Ansatz> ansatz,
        std::size_t first);

  [[nodiscard]] std::size_t species() const { return species_; }
  /// Its place in q.
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t size() const { return ansatz_->shapes.size(); }
  [[nodiscard]] const Ansatz& ansatz() const { return *ansatz_; }

  /// Writes this species' block of A.
  void streaming(Matrix& a) const;
  /// Writes its rows of S, and of the vector whose product with q is its F(z).
  void sample(double z, const Flow& flow, std::span<double> source, std::span<double> force) const;

  /// These take the whole of q.
  [[nodiscard]] Moments moments(std::span<const double> q, double z) const;
  [[nodiscard]] double delta_f(std::span<const double> q, double z, double p_perp,
                               double p_z) const;

 private:
  /// The m² that the ansatz keeps, in units of the mean temperature.
  [[nodiscard]] double kept_mass2(double mass2) const;

  Particle particle_;
  std::size_t species_;
  std::size_t first_;
  MeanFlow mean_;
  std::shared_ptr<const Ansatz> ansatz_;
  Averages of_weights_, of_shapes_;
};

/// Γ from the first `radial` functions and `angular` values of ℓ in `rates`. Higher ℓ take the last
/// one's rates, since the gain term dies away with ℓ and leaves the loss, which is the same for
/// all.
Matrix collision_matrix(std::span<const Block> blocks, const Rates& rates, std::size_t radial,
                        std::size_t angular, double temperature);

}  // namespace wallflow::weighted
