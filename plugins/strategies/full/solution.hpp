// What is kept of a solve: the gain term and the moments, from which δf follows at any point.
#pragma once

#include "system.hpp"

namespace wallflow::full {

/// One species at one resolution.
class SpeciesSolution {
 public:
  /// From a system that has just swept with the coefficients `gain`.
  SpeciesSolution(const System& system, std::size_t s, Buffer<Nodal> gain);

  [[nodiscard]] double friction() const { return friction_; }
  /// ∫ |F| dz, against which a friction that cancels is judged.
  [[nodiscard]] double gross_friction() const { return gross_friction_; }
  /// ∫ F dz, weighed from −1 at the least m² to +1 at the largest. It shows errors in F(z) that
  /// happen to cancel in the friction, but not those that must: of a particle's rounds in a dip.
  [[nodiscard]] double tilt() const { return tilt_; }

  [[nodiscard]] Moments moments(double z) const;
  [[nodiscard]] double delta_f(double z, double p_perp, double p_z) const;
  /// The largest ∫ |δf|/E ÷ ∫ f/E within the wall.
  [[nodiscard]] double perturbation() const;

 private:
  [[nodiscard]] bool outside_box(double z) const;

  std::shared_ptr<const Medium> medium_;
  BasisSize size_;
  Buffer<Nodal> gain_;
  Buffer<NodalMoments> moments_;
  double friction_ = 0;
  double gross_friction_ = 0;
  double tilt_ = 0;
};

/// A group of species that is solved together.
struct GroupSolution {
  std::vector<std::size_t> species;
  std::vector<SpeciesSolution> solutions;  ///< none if nothing drives the group
  std::vector<double> errors;
  Levels levels;
  GainMoments moments;

  [[nodiscard]] double friction() const;
};

/// Sweeps once more, with the gain of `u`.
std::vector<SpeciesSolution> species_solutions(System& system, const Buffer<Nodal>& u);

class FullSolution final : public Solution {
 public:
  FullSolution(std::vector<GroupSolution> groups, double width, Diagnostics diagnostics);

  [[nodiscard]] Estimate friction(std::size_t species) const override;
  [[nodiscard]] Moments moments(std::size_t species, double z) const override;
  [[nodiscard]] double delta_f(std::size_t species, double z, double p_perp,
                               double p_z) const override;
  [[nodiscard]] Diagnostics diagnostics() const override;

  [[nodiscard]] const std::vector<GroupSolution>& groups() const { return groups_; }
  [[nodiscard]] double width() const { return width_; }

 private:
  struct Member {
    const SpeciesSolution* solution = nullptr;  // null for δf = 0
    double error = 0;
  };

  std::vector<GroupSolution> groups_;
  std::vector<Member> members_;
  double width_;
  Diagnostics diagnostics_;
};

}  // namespace wallflow::full
