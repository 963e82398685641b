#include "loss.hpp"

#include <algorithm>
#include <numbers>

namespace wallflow::full {

LossCurve::LossCurve(const std::array<std::span<const double>, node_count>& tables) {
  const std::size_t count = tables[0].size();
  Buffer<Nodal> logs(count);
  for (std::size_t node = 0; node < node_count; ++node) {
    const double largest = std::ranges::max(tables.at(node));
    if (!(largest > 0)) {
      return;
    }
    // An amplitude that is negative somewhere may take σ through zero at the softest momenta.
    for (std::size_t n = 0; n < count; ++n) {
      logs[n][node] = std::log(std::max(tables.at(node)[n], 1e-9 * largest));
    }
  }
  const auto size = static_cast<double>(count);
  const auto x = [&](std::size_t n) {
    return -std::cos(std::numbers::pi * (static_cast<double>(n) + 0.5) / size);
  };
  terms_.assign(first_term + count, Nodal{});
  terms_[0] = max((logs[1] - logs[0]) / (x(1) - x(0)), 0);
  terms_[1] = (logs[count - 1] - logs[count - 2]) / (x(count - 1) - x(count - 2));
  for (std::size_t n = 0; n < count; ++n) {
    const double here = x(n);
    double previous = here;  // T₋₁ = T₁
    double chebyshev = 1;
    for (std::size_t k = 0; k < count; ++k) {
      terms_[first_term + k] += logs[n] * (chebyshev * (k == 0 ? 1 : 2) / size);
      previous = 2 * here * chebyshev - previous;
      std::swap(previous, chebyshev);
    }
  }
}

LossCurve LossCurve::moved(const Stencil& interpolation) const {
  LossCurve result = *this;
  for (Nodal& term : result.terms_) {
    term = combine(interpolation, term);
  }
  return result;
}

}  // namespace wallflow::full
