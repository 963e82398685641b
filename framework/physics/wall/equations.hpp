// Inside the wall: T(z) and v(z) from the two constant fluxes, and the field equations
//   R_i = −φ_i″ + ∂V/∂φ_i + Σ N (∂m²/∂φ_i) ∫ δf/2E = 0
// weighed against the ways in which a tanh can move.
#pragma once

#include <cstddef>
#include <vector>

#include "physics/hydrodynamics/hydrodynamics.hpp"
#include "physics/wall/backreaction.hpp"
#include "physics/wall/kinetics.hpp"

namespace wallflow::physics {

/// One width and centre for each field that changes. The first centre is at z = 0.
struct Shape {
  std::vector<double> widths, centres;
};

/// The fields that change between the phases, and for every field the tanh that it follows.
struct Kinks {
  explicit Kinks(const PhasePair& phases);

  std::vector<std::size_t> fields;
  std::vector<std::size_t> followed;
};

/// The plasma at one z.
struct Local {
  double t = 0;
  double v = 0;
  double miss = 0;  ///< by how much no T can carry the momentum flux; T is then the sonic one
};

/// For each kink, with φ′ its slope.
struct Balance {
  std::vector<double> push;     ///< ∫ R φ′ dz
  std::vector<double> squeeze;  ///< ∫ R φ′ (z − z_i) dz
  std::vector<double> inertia;  ///< ∫ φ′² dz
  double pressure = 0;          ///< the sum of the pushes; positive opposes the wall
  double miss = 0;              ///< the largest of any Local
  double residual = 0;          ///< √(∫ R² / ∫ φ″²), over all fields
  /// Σ R φ′ = w (ln γT)′, so where a tanh leaves R ≠ 0 it makes entropy, even with no net push.
  /// This is the pressure that would make as much: ∫ R φ′ (w̄/w − 1) dz.
  double spurious = 0;
};

/// A wall at one speed.
class WallEquations {
 public:
  WallEquations(const std::vector<Mass2>& masses, Hydrodynamics& hydrodynamics, const Kinks& kinks,
                double v_w);

  [[nodiscard]] const Junction& junction() const { return junction_; }
  [[nodiscard]] const Minimum& outside() const { return outside_; }
  [[nodiscard]] const Minimum& inside() const { return inside_; }

  /// What the noise of V leaves uncertain in the net pressure.
  [[nodiscard]] double noise() const;

  /// All widths alike, as the barrier between the phases suggests.
  [[nodiscard]] Shape first_guess() const;
  /// How many nodes `balance` needs to put this many in the narrowest width.
  [[nodiscard]] static std::size_t node_count(const Shape& shape, double per_width);
  [[nodiscard]] Balance balance(const Shape& shape, const Backreaction& extra,
                                std::size_t nodes) const;
  /// At each ascending z.
  [[nodiscard]] std::vector<Local> plasma(const Shape& shape, const Backreaction& extra,
                                          const std::vector<double>& z) const;
  [[nodiscard]] std::function<Sloped(double z)> field(const Shape& shape, std::size_t i) const;
  /// The way that the fields take from one phase at T_n to the other, if they have this shape.
  [[nodiscard]] static Path path(const PhasePair& phases, const Kinks& kinks, const Shape& shape);
  /// How far each perturbed species' m² travels from one phase to the other.
  [[nodiscard]] std::vector<double> mass_steps() const;

 private:
  struct Slice {
    Fields value, slope, curvature;
  };
  void read(const Shape& shape, double z, Slice& slice) const;
  [[nodiscard]] Local local(const Slice& slice, const Backreaction& extra, double z, double width,
                            double t) const;
  [[nodiscard]] double gradient(Fields& fields, double t, std::size_t i) const;
  [[nodiscard]] double drag(Fields& fields, double t, std::size_t i,
                            const std::vector<double>& condensates) const;

  const EffectivePotential& potential_;
  const Kinks& kinks_;
  const std::vector<Mass2>& masses_;
  Junction junction_;
  Minimum outside_, inside_;
  double energy_flux_ = 0;
  double momentum_flux_ = 0;
  double t_step_ = 0;      ///< of differences in T², relative to it
  double field_step_ = 0;  ///< and in a field, relative to its scale
};

/// The sound speed squared with the fields held fixed, at which the two roots for T(z) merge.
double frozen_sound2(const EffectivePotential& potential, const Minimum& minimum);

}  // namespace wallflow::physics
