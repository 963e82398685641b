// The sum of a tree potential, its loop and the light states' radiation.
#pragma once

#include "content.hpp"

namespace wallflow::models {

class OneLoopPotential {
 public:
  OneLoopPotential() = default;
  /// `tree` includes the radiation. Only the on-shell scheme needs `vacuum_masses`: those of each
  /// family in turn, ascending.
  OneLoopPotential(const Formula& tree, std::span<const Family> families, Loop loop,
                   const Formula& mu, std::vector<double> vacuum_masses);

  double operator()(std::span<const double> fields, double temperature) const;

 private:
  struct Part {
    Spin spin;
    double states;
    std::size_t size;
    bool dressed;
  };
  [[nodiscard]] double sum(std::span<const double> point, std::span<double> space) const;

  Loop loop_;
  std::vector<Part> parts_;
  std::vector<double> vacuum_masses_;
  /// The tree, μ, and then each part's matrix, followed by the dressed one if it has that.
  internal::FormulaList formulas_;
  std::size_t formula_count_ = 0;
};

}  // namespace wallflow::models
