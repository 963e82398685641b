// The linearised collision operator, as a strategy sees it. docs/physics.md has the notation.
#pragma once

#include <compare>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "wallflow/errors.hpp"
#include "wallflow/values.hpp"

namespace wallflow {

struct Problem;

/// `paper` has the massless operator, and differs in where a strategy evaluates it.
enum class Kinematics { massless, massive, paper };

/// How a boson's radial functions treat small momenta.
enum class Softness {
  plain,
  /// They are polynomials in asinh(p̄/p₀), because a boson's friction comes from every decade of p̄.
  logarithmic,
  /// The weight also stays finite. A contact term, which is an |M|² among four bosons that does not
  /// vanish at s = 0, makes ∫ d³p̄ w σ/p̄ diverge. If it removes soft particles, χ → 0 there.
  finite,
  /// The same with less detail, for rates that are interpolated in a mass that starts at zero.
  broad
};

/// Other radial functions, for a δf that is far from w times a polynomial in √p̄. Some replace w by
/// `RadialBasis::weight`: both in their orthogonality, and in the δf = w R_j on which Γ acts. Γ is
/// then not symmetric, but ψ = 1 is still among them, so it conserves what it did of particle
/// number. Their details may change in any release, so take them from `RadialBasis`.
struct RadialShape {
  static constexpr int max_heat = 8;
  /// s₀/T² in the factor s²/(s² + s₀²).
  static constexpr double contact_threshold = 0.25;

  /// A fast, heavy wall throws particles to momenta where w is nil, and δf is not. Above zero, the
  /// weight has a tail, which reaches √2 times as far with each step.
  int heat = 0;
  Softness softness = Softness::plain;
  /// Contact terms that keep the number of bosons are switched off below `contact_threshold`, as a
  /// thermal mass would do. Left alone, they spread χ over ever more decades of p̄.
  bool screened = false;

  auto operator<=>(const RadialShape&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The radial functions R_i(p̄) on which the operator is given. With the default shape they are
/// polynomials of degree i in √p̄, orthonormal under ∫ d³p̄/(2π)³ w(p̄). The first 2k + 1 of them span
/// 1, p̄, …, p̄^k exactly, so the collision invariants are among them.
class WALLFLOW_API RadialBasis {
 public:
  static constexpr std::size_t max_size = 56;
  static const RadialBasis& of(Statistics statistics);
  static RadialBasis shaped(Statistics statistics, RadialShape shape);

  /// R_0(p), R_1(p), … up to the size of `values`.
  void evaluate(double p, std::span<double> values) const;
  /// What stands for w at an energy Ē.
  [[nodiscard]] double weight(double energy) const;
  /// A factor that vanishes at p = 0, or 1 if the softness is plain. See `vanishes_at_rest`.
  [[nodiscard]] double taper(double p) const;

 private:
  RadialBasis(Statistics statistics, RadialShape shape) : statistics_(statistics), shape_(shape) {}
  Statistics statistics_;
  RadialShape shape_;
};

/// How much of the operator is asked for.
struct Resolution {
  static constexpr std::size_t max_radial = 26;
  static constexpr std::size_t max_angular = 128;
  static constexpr int max_refinement = 4;

  std::size_t radial = 0;   ///< at least this many R_i
  std::size_t angular = 0;  ///< at least this many ℓ, from 0
  /// Of the quadrature. 0 gives about 10⁻³ and each step gains about a digit, so the change from
  /// one step to the next bounds the error of the finer.
  int refinement = 1;
  RadialShape shape = {};
};

/// The operator at one place, with momenta and rates in units of the temperature there. Species are
/// numbered as in `Problem::species`.
struct WALLFLOW_API Rates {
  std::size_t radial = 0;
  std::size_t angular = 0;

  /// For each ℓ, the matrix Γ_ℓ = Σ N ∫ d³p̄/(2π)³ ψ C[w χ] between the functions
  /// R_i(p̄) √(2ℓ+1) P_ℓ(c). The function R_i of species s has the index s · radial + i, and
  /// ψ's is the row.
  std::vector<std::vector<double>> weak_form;

  /// For each species, σ(p̄) in the loss term E·C ⊃ σ δf, at `loss_momenta(count)`.
  std::vector<std::vector<double>> loss;
  /// The part of `loss` due to the annihilation of two of that species into the bath.
  std::vector<std::vector<double>> annihilation_loss;

  [[nodiscard]] double gamma(std::size_t l, std::size_t species_a, std::size_t i,
                             std::size_t species_b, std::size_t j) const {
    return weak_form[l][(species_a * radial + i) * loss.size() * radial + species_b * radial + j];
  }

  /// Ascending Chebyshev nodes in ln p̄ between these two momenta.
  static std::vector<double> loss_momenta(std::size_t count);
  static constexpr double softest = 2e-3;
  static constexpr double hardest = 60;
};

/// Integrates on first use and remembers, for all velocities, cases and strategies. An answer
/// depends on the request alone, never on earlier ones. Safe to call from several threads.
class WALLFLOW_API Collisions {
 public:
  virtual ~Collisions();

  [[nodiscard]] virtual Kinematics kinematics() const = 0;
  /// The species that collide, in groups that share no process. The others are collisionless.
  [[nodiscard]] virtual std::vector<std::vector<std::size_t>> groups() const = 0;
  /// The operator of massless particles, whatever the recipe's kinematics.
  [[nodiscard]] virtual std::shared_ptr<const Rates> massless(
      const Resolution& resolution) const = 0;
  /// The operator at each z, under the recipe's kinematics.
  [[nodiscard]] virtual std::vector<std::shared_ptr<const Rates>> along(
      const Problem& problem, std::span<const double> z, const Resolution& resolution) const = 0;
  /// What the contact terms of one of the `groups` need. An operator that gives nothing knows the
  /// default shape alone.
  [[nodiscard]] virtual std::optional<RadialShape> contact_shape(
      std::span<const std::size_t> /*group*/) const {
    return std::nullopt;
  }
  /// Whether a species is a leg of a splitting. Γ then holds rates far above `Rates::loss`, which
  /// has only the hard part of that term.
  [[nodiscard]] virtual bool splits(std::size_t /*species*/) const { return false; }
  /// Whether splitting forces its χ to 0 as p̄ → 0, as it does a non-abelian vector's. Its
  /// functions in Γ are then R_i times `RadialBasis::taper`. Where that is 1, a sum of them that
  /// does not vanish there has an infinite rate, for which Γ has a very large one.
  [[nodiscard]] virtual bool vanishes_at_rest(std::size_t /*species*/) const { return false; }
};

}  // namespace wallflow
