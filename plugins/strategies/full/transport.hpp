// One species' equation dδf/dτ + σ δf = S + gain along its flow paths, for a given gain.
// Each segment is one step of discontinuous Galerkin, which is stable however thick the step is.
#pragma once

#include "basis.hpp"
#include "paths.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::full {

/// The step's matrices, for flight in one direction. With f the nodal values of δf,
/// Σ_m derivative[n][m] f_m + σ_n dτ_n f_n = (S + gain)_n dτ_n + entry_n δf_in,
/// and δf_out = exit · f.
struct Step {
  Stencil derivative;
  Nodal entry, exit;

  static const Step& of(bool forward);
};

/// Integrals over momentum at the nodes of one element, for one state.
struct NodalMoments {
  Nodal condensate, energy_flux, momentum_flux;
  Nodal magnitude;  ///< ∫ |δf| / 2E
};

/// A cell is one segment at one p⊥. Cells with the same stations are stored together.
class Transport {
 public:
  Transport(std::shared_ptr<const Medium> medium, Paths paths, internal::Rule transverse);

  /// Sets δf for the gain σ w Σ coefficients B, whose coefficients are given at the nodes of each
  /// element. The source S is left out unless `driven`.
  void sweep(const Basis& basis, std::span<const Nodal> coefficients, bool driven);
  /// The mean over each element of N ∫ d³p̄/(2π)³ ν B δf times the cubic of each node.
  void project(const Basis& basis, std::span<Nodal> moments) const;
  /// The same over one element with w in place of δf, and times a second cubic.
  [[nodiscard]] Buffer<Stencil> project_weight(const Basis& basis, std::size_t element) const;

  /// From here on, `sweep` damps δf by `factor` times this part of the loss alone, and takes the
  /// rest of the loss term from the δf of the sweep before, which starts at zero.
  void lag_loss(const std::vector<LossCurve>& part, double factor);

  [[nodiscard]] Buffer<NodalMoments> moments() const;
  /// ∫ F dz and ∫ |F| dz
  [[nodiscard]] std::array<double, 2> friction() const;
  /// δf at the end of a segment, at the first p⊥.
  [[nodiscard]] double outflow(std::size_t segment) const;

  [[nodiscard]] const Medium& medium() const { return *medium_; }
  /// Whether some path has stations of its own in this element.
  [[nodiscard]] bool between_nodes(std::size_t element) const {
    return element_blocks_[element].size() > 1;
  }
  [[nodiscard]] const Paths& paths() const { return paths_; }
  [[nodiscard]] std::size_t transverse_count() const { return transverse_.size(); }

  /// A cell's part in a Galerkin method: δf = trial · χ, weighed with test · ψ.
  struct Cell {
    const PlasmaMomentum& momentum;
    Nodal trial, test;
  };
  [[nodiscard]] Cell cell(std::size_t segment, std::size_t transverse) const {
    const std::size_t c = first_cell_[segment] + transverse;
    return {read_momenta()[c], read_weight()[c], test_[c]};
  }

 private:
  /// The cells of one set of stations, padded to whole batches.
  struct Block {
    std::size_t first = 0;
    std::size_t count = 0;
  };

  /// A segment's ∫ dτ k dk x, as a density at its element's nodes.
  [[nodiscard]] Nodal on_nodes(const Segment& segment, const Nodal& x) const;
  void lay_out();
  void drive(const Basis& basis, std::span<const Nodal> coefficients, bool driven,
             std::size_t element);
  template <class Work>
  void spread(std::size_t count, const Work& work) const;
  void fill(std::size_t segment, const LossCurve& loss);
  void close_loops();
  [[nodiscard]] const Buffer<Nodal>& damping() const { return kept_.empty() ? depth_ : kept_; }
  [[nodiscard]] double period(const Path& path) const;
  void fly(const Path& path, std::span<double> flowing, bool store);
  template <class Visit>
  void for_each_segment(const std::vector<LossCurve>* curves, Visit visit) const;
  /// Where the gain term reads δf. Only under the paper's kinematics is that not where it writes.
  [[nodiscard]] std::span<const PlasmaMomentum> read_momenta() const {
    return massless_momenta_.empty() ? momenta_ : massless_momenta_;
  }
  [[nodiscard]] std::span<const Nodal> read_weight() const {
    return massless_weight_.empty() ? weight_ : massless_weight_;
  }

  std::shared_ptr<const Medium> medium_;
  Paths paths_;
  internal::Rule transverse_;
  std::vector<Block> blocks_;
  std::vector<std::vector<std::size_t>> element_blocks_;
  std::vector<std::size_t> first_cell_;

  // For each cell:
  Buffer<PlasmaMomentum> momenta_;
  Buffer<Nodal> weight_;  // the w in χ = δf/w
  Buffer<Nodal> test_;    // N d³p̄ dz/(2π)³ per dτ, over the energy in ν = σ/energy
  Buffer<Nodal> depth_;   // σ dτ
  Buffer<Nodal> source_;  // S dτ
  Buffer<Nodal> kept_;    // the part of σ dτ that `lag_loss` left in the step
  Buffer<Nodal> delta_f_;
  // Under the paper's kinematics, those of a massless particle with the cell's momentum:
  Buffer<PlasmaMomentum> massless_momenta_;
  Buffer<Nodal> massless_weight_;
  std::vector<double> per_energy_;  // p⊥ dp⊥ / 4π² E

  /// For each trapped path and p⊥, the share of δf that is lost in one round.
  std::vector<std::vector<double>> lost_;
};

}  // namespace wallflow::full
