// What `old` and `new` share: given an ansatz, solve its moment equations and bound the error.
#pragma once

#include <memory>

#include "ansatz.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::weighted {

class MomentMethod : public Strategy {
 public:
  [[nodiscard]] std::shared_ptr<const Solution> solve(const Problem& problem) const final;

  /// What an ansatz needs of the operator and of the solver.
  struct Needs {
    Resolution resolution;   ///< to start from
    bool finite = false;     ///< whether that resolution spans the shapes and weights exactly
    bool symmetric = false;  ///< whether the weights are the shapes
    bool pole = false;       ///< whether δf has one, so that ∫ |δf| diverges
  };
  [[nodiscard]] virtual Needs needs(double v) const = 0;
  [[nodiscard]] virtual std::shared_ptr<const Ansatz> ansatz(Statistics statistics,
                                                             double v) const = 0;
  /// For a boson whose χ must vanish at rest. Γ sees to that if the weights are the shapes.
  [[nodiscard]] virtual std::shared_ptr<const Ansatz> pinned_ansatz(double v) const {
    return ansatz(Statistics::boson, v);
  }

 private:
  Parameter<double> tolerance{this,
                              "tolerance",
                              "the relative numerical error allowed in the friction",
                              {.fallback = 1e-3,
                               .range = {.min = 0, .max = 1, .open = true},
                               .role = ParameterRole::tolerance}};
};

}  // namespace wallflow::weighted
