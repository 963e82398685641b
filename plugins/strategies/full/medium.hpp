// The wall and the plasma, as the particles of one species meet them.
#pragma once

#include <memory>
#include <span>

#include "levels.hpp"
#include "loss.hpp"
#include "mesh.hpp"

namespace wallflow::full {

/// The background at four points of one element.
struct Stations {
  /// Column a: the weights of the element's node a at these points. Unused on the nodes themselves.
  Stencil interpolation;
  Nodal mass2, mass2_slope;
  Nodal temperature;
  /// Ē/T = beta_gamma · E − beta_gamma_v · p_z
  Nodal beta_gamma, beta_gamma_slope;
  Nodal beta_gamma_v, beta_gamma_v_slope;
  std::size_t element = 0;
  bool on_nodes = false;
};

/// The collision operator at each node of each element. Empty without collisions.
using NodalRates = std::vector<std::shared_ptr<const Rates>>;

class Medium {
 public:
  Medium(const Problem& problem, std::size_t species, std::shared_ptr<const Mesh> mesh,
         const NodalRates& rates, const Levels& levels);

  [[nodiscard]] const Mesh& mesh() const { return *mesh_; }
  [[nodiscard]] const Particle& particle() const { return particle_; }
  [[nodiscard]] const HeatedBasis& radial_basis() const { return radial_basis_; }
  /// Whether those functions are tapered toward p̄ = 0.
  [[nodiscard]] bool pinned() const { return pinned_; }
  /// The speed of the frame in which the basis takes its c.
  [[nodiscard]] double aberration() const { return aberration_; }
  /// Unless it is `massive`, σ is the same function everywhere.
  [[nodiscard]] Kinematics kinematics() const { return kinematics_; }

  /// m² at a point of an element, kept between its values at the element's edges.
  [[nodiscard]] Sloped mass2(std::size_t element, double z) const;
  [[nodiscard]] std::span<const double> edge_mass2() const { return edge_mass2_; }
  /// |(m²)′| at an element's heavier edge.
  [[nodiscard]] double heavy_slope(std::size_t element) const { return heavy_slope_[element]; }

  [[nodiscard]] const Stations& nodes(std::size_t element) const { return nodes_[element]; }
  [[nodiscard]] Stations stations(std::size_t element, const Nodal& z) const;

  /// σ/T² at an element's nodes.
  [[nodiscard]] const LossCurve& loss(std::size_t element) const { return loss_[element]; }
  /// The element's length in free paths of a thermal particle.
  [[nodiscard]] double thickness(std::size_t element) const;

  /// ∫ N (m²)′ dz against the cubic of each node: the friction per unit of ∫ δf/2E there.
  [[nodiscard]] const Nodal& force(std::size_t element) const { return force_[element]; }

 private:
  std::shared_ptr<const Mesh> mesh_;
  Particle particle_;
  const HeatedBasis& radial_basis_;
  bool pinned_;
  double aberration_;
  std::function<Flow(double)> flow_;
  Kinematics kinematics_;
  std::vector<double> edge_mass2_, heavy_slope_;
  Buffer<Stations> nodes_;
  Buffer<Nodal> force_;
  std::vector<LossCurve> loss_;
};

/// One of `Rates`' tables of σ as a curve for each element.
std::vector<LossCurve> loss_curves(const NodalRates& rates, std::size_t species,
                                   std::vector<std::vector<double>> Rates::*table);

}  // namespace wallflow::full
