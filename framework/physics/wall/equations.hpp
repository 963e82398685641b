// Inside a wall at one speed: T(z) and v(z) from the two constant fluxes, and the forces in
//   R_i = −φ_i″ + ∂V/∂φ_i + Σ N (∂m²/∂φ_i) ∫ δf/2E = 0
#pragma once

#include <cstddef>
#include <vector>

#include "physics/hydrodynamics/hydrodynamics.hpp"
#include "physics/wall/backreaction.hpp"
#include "physics/wall/kinetics.hpp"

namespace wallflow::physics {

/// The plasma at one z.
struct Local {
  double t = 0;
  double v = 0;
  double enthalpy = 0;
  double sound2 = 0;  ///< at fixed fields
  double miss = 0;    ///< by how much no T can carry the momentum flux; T is then the sonic one
  double relief = 0;  ///< the momentum flux that was added so that there is a solution
};

/// Which fields differ between the phases by enough to have a shape of their own.
std::vector<bool> changing_fields(const PhasePair& phases);

/// The sound speed squared with the fields held fixed, at which the two roots for T(z) merge.
double frozen_sound2(const EffectivePotential& potential, const Minimum& minimum);

class WallEquations final : public FieldEquations {
 public:
  /// With no δf at first.
  WallEquations(const Kinetics& kinetics, Hydrodynamics& hydrodynamics, double v_w);
  [[nodiscard]] WallEquations with(Backreaction extra) const;

  [[nodiscard]] std::span<const double> outside() const override { return outside_.fields; }
  [[nodiscard]] std::span<const double> inside() const override { return inside_.fields; }
  [[nodiscard]] bool changes(std::size_t field) const override { return changes_[field]; }
  [[nodiscard]] double likely_width() const override;
  [[nodiscard]] std::vector<double> forces(const WallPoints& points) const override;
  [[nodiscard]] std::vector<double> stiffness(const WallPoints& points) const override;

  /// All that `forces` works out.
  struct Weighed {
    WallPoints points;
    std::vector<Local> plasma;
    std::vector<double> gradient, drag;  ///< the two terms of U_i, laid out as the points' values
  };
  /// Valid until the next call. The same points again cost nothing.
  const Weighed& weigh(const WallPoints& points) const;
  /// Behind a sonic wall T(φ) has a root's singularity, and magnifies the fields' last error. So in
  /// the far tails this keeps T, and moves the fields to where no force above `negligible` is left.
  [[nodiscard]] Weighed with_settled_tails(const WallPoints& points, double negligible) const;
  [[nodiscard]] std::vector<Local> plasma(const WallPoints& points) const;

  [[nodiscard]] const EffectivePotential& potential() const { return *potential_; }
  [[nodiscard]] const Junction& junction() const { return junction_; }
  [[nodiscard]] const Backreaction& extra() const { return extra_; }
  /// What the noise of V leaves uncertain in the net pressure.
  [[nodiscard]] double noise() const;
  /// How far each perturbed species' m² travels from one phase to the other.
  [[nodiscard]] std::vector<double> mass_steps() const;
  /// Where a third minimum lies that is lower than the outside at T₊, downhill from these points.
  [[nodiscard]] std::optional<std::string> lower_minimum_ahead(const WallPoints& points) const;

 private:
  [[nodiscard]] Local local(const WallPoints& points, std::size_t j, double t) const;
  [[nodiscard]] double gradient(Fields& fields, double t, std::size_t i) const;
  [[nodiscard]] double drag(Fields& fields, double t, std::size_t i, double z, double width) const;

  const EffectivePotential* potential_;
  const Kinetics* kinetics_;
  std::vector<bool> changes_;
  Junction junction_;
  Minimum outside_, inside_;
  double energy_flux_ = 0;
  double momentum_flux_ = 0;
  double t_step_ = 0;      ///< of differences in T², relative to it
  double field_step_ = 0;  ///< and in a field, relative to its scale
  Backreaction extra_;
  mutable Weighed latest_;
};

/// The shape at these z, with no weights or curvatures.
WallPoints points_at(const WallShape& shape, std::size_t fields, const std::vector<double>& z);

}  // namespace wallflow::physics
