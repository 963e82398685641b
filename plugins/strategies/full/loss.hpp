// The loss term σ(p̄) between and beyond the momenta at which the operator gives it.
#pragma once

#include <span>

#include "nodes.hpp"
#include "wallflow/collisions.hpp"

namespace wallflow::full {

/// A Chebyshev series for ln σ in ln p̄ at each node, continued as powers of p̄. Empty for σ = 0.
class LossCurve {
 public:
  LossCurve() = default;
  /// From each node's values at `Rates::loss_momenta`.
  explicit LossCurve(const std::array<std::span<const double>, node_count>& tables);

  /// The curve at other nodes. Column a holds the weights of this curve's node a.
  [[nodiscard]] LossCurve moved(const Stencil& interpolation) const;

  [[nodiscard]] Nodal operator()(const Nodal& p) const {
    if (terms_.empty()) {
      return Nodal{};
    }
    const Nodal x = coordinate(log(p));
    const Nodal inside = min(max(x, -1), 1);
    Nodal next{};
    Nodal after{};
    for (std::size_t k = terms_.size() - 1; k > first_term; --k) {
      const Nodal current = 2 * inside * next + (terms_[k] - after);
      after = next;
      next = current;
    }
    return exp(terms_[first_term] + inside * next - after + terms_[0] * min(x + 1, 0) +
               terms_[1] * max(x - 1, 0));
  }

 private:
  template <class Real>
  static Real coordinate(const Real& log_p) {
    const double from = std::log(Rates::softest);
    return (log_p - from) * (2 / (std::log(Rates::hardest) - from)) - 1;
  }

  static constexpr std::size_t first_term = 2;  // after the slopes below and above the table
  Buffer<Nodal> terms_;
};

}  // namespace wallflow::full
