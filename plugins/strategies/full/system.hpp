// The Boltzmann equation of a group of coupled species at one resolution, as a fixed point
// u = sweep(u) for the moments u that make up the gain term.
//
// Where Γ is stiff, a sweep would magnify its fastest modes. The unknown is then y = (1 + Γ) u, as
// in Peaceman and Rachford's method. Its gain (1 − Γ)(1 + Γ)⁻¹ y is never larger than y, and
// 2u − gain is the next y. So y stands for u below, and 2Γ(1 + Γ)⁻¹ for Γ.
#pragma once

#include "gain.hpp"

namespace wallflow::full {

/// The moments u, numbered by species, element, ℓ and i, on the mesh that they belong to.
struct GainMoments {
  std::shared_ptr<const Mesh> mesh;
  BasisSize size;
  Buffer<Nodal> values;
};

class System {
 public:
  /// `species` are coupled by collisions if `collide`, and free otherwise.
  System(const Problem& problem, std::vector<std::size_t> species, bool collide,
         std::shared_ptr<const Mesh> mesh, const Levels& levels);

  /// Changes the basis and keeps the paths. Not if `peaked`, where σ depends on the basis.
  void set_basis(const Levels& levels);

  /// Sets δf for the gain of `u`, and returns that gain's coefficients of B for each species.
  std::vector<Buffer<Nodal>> sweep(const Buffer<Nodal>& u, bool driven);
  /// The moments u of the last sweep's δf.
  [[nodiscard]] Buffer<Nodal> gain_moments() const;
  /// (1 − Γ) u, for at least the first few of each element's ℓ.
  [[nodiscard]] Buffer<Nodal> scatter(const Buffer<Nodal>& u, std::size_t angular) const;

  /// Moments from another mesh and basis, with that mesh stretched by `stretch`; zero without any.
  [[nodiscard]] Buffer<Nodal> adopt(const GainMoments& other, double stretch) const;

  /// Switches to the paper's split of the collision term.
  void damp_by_annihilation_alone();

  [[nodiscard]] const std::shared_ptr<const Mesh>& mesh() const { return mesh_; }
  [[nodiscard]] const BasisSize& size() const { return size_; }
  [[nodiscard]] bool stiff() const { return stiff_; }
  [[nodiscard]] std::size_t species_count() const { return species_.size(); }
  [[nodiscard]] const std::shared_ptr<const Medium>& medium(std::size_t s) const {
    return media_[s];
  }
  [[nodiscard]] const Transport& transport(std::size_t s) const { return transports_[s]; }
  [[nodiscard]] const GramFactor& gram_factor(std::size_t s, std::size_t element) const {
    return *factors_[s][element];
  }
  [[nodiscard]] const Relaxation& relaxation_at(std::size_t element, std::size_t node) const {
    return *relaxation_[element * node_count + node];
  }
  /// Where a species' moments on an element begin.
  [[nodiscard]] std::size_t offset(std::size_t s, std::size_t element) const {
    return (s * mesh_->size() + element) * size_.count();
  }

 private:
  [[nodiscard]] NodalRates rates_on_nodes(const Levels& levels) const;
  [[nodiscard]] Basis basis(std::size_t s) const { return {media_[s]->radial_basis(), size_}; }
  [[nodiscard]] std::vector<double> collision_masses(std::size_t node) const;
  void expand_gain(const Levels& levels);

  const Problem& problem_;
  std::vector<std::size_t> species_;
  std::shared_ptr<const Mesh> mesh_;
  RadialShape shape_;
  bool stiff_;
  Buffer<Nodal> scattered_;  // the last sweep's gain
  NodalRates rates_;
  BasisSize size_;
  internal::Matrix zoomed_;  // `zoomed_harmonics`, or empty without a zoom
  std::vector<std::shared_ptr<const Medium>> media_;
  std::vector<Transport> transports_;
  std::vector<GramFactors> factors_;
  std::vector<std::shared_ptr<const Relaxation>> relaxation_;
};

}  // namespace wallflow::full
