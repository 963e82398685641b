#include "basis.hpp"

namespace wallflow::full {
namespace {

using Batch = std::array<Nodal, batch>;
using RadialValues = std::array<Batch, RadialBasis::max_size>;

/// values[i] = start · R_i/R_0
void climb(const internal::Orthonormal& basis, std::size_t count, const PlasmaMomentum* momenta,
           const Batch& start, RadialValues& values) {
  Batch previous{};
  Batch current = start;
  values[0] = start;
  for (std::size_t i = 1; i < count; ++i) {
    const double scale = basis.scale[i];
    const double offset = scale * basis.shift[i];
    const double back = basis.back[i];
    for (std::size_t u = 0; u < batch; ++u) {
      const Nodal next = (scale * momenta[u].radial - offset) * current[u] - back * previous[u];
      previous[u] = current[u];
      current[u] = next;
      values[i][u] = next;
    }
  }
}

}  // namespace

void Basis::evaluate(std::span<const PlasmaMomentum> momenta, const Nodal* coefficients,
                     Factors factors, Nodal* values) const {
  internal::tuned([&] {
    const auto [radial, angular] = size_;
    RadialValues r;
    for (std::size_t first = 0; first < momenta.size(); first += batch) {
      const PlasmaMomentum* here = &momenta[first];
      Batch start;
      for (std::size_t u = 0; u < batch; ++u) {
        start[u] = factors[first + u] * radial_->scale[0];
      }
      climb(*radial_, radial, here, start, r);
      // Clenshaw's recurrence in ℓ.
      Batch next{};
      Batch after{};
      for (std::size_t l = angular; l-- > 0;) {
        Batch term{};
        for (std::size_t i = 0; i < radial; ++i) {
          const Nodal coefficient = coefficients[l * radial + i];
          for (std::size_t u = 0; u < batch; ++u) {
            term[u] += coefficient * r[i][u];
          }
        }
        for (std::size_t u = 0; u < batch; ++u) {
          const Nodal twice = l > 0 ? next[u] + next[u] : next[u];
          const Nodal current = here[u].cosine * twice + (term[u] - after[u]);
          after[u] = next[u];
          next[u] = current;
        }
      }
      for (std::size_t u = 0; u < batch; ++u) {
        values[first + u] = next[u];
      }
    }
  });
}

void Basis::project(std::span<const PlasmaMomentum> momenta, Factors factors, const Nodal* values,
                    Nodal* moments) const {
  internal::tuned([&] {
    const auto [radial, angular] = size_;
    Nodal* const sums = moments;
    RadialValues r;
    for (std::size_t first = 0; first < momenta.size(); first += batch) {
      const PlasmaMomentum* here = &momenta[first];
      Batch start;
      Batch chebyshev;
      Batch previous;
      for (std::size_t u = 0; u < batch; ++u) {
        start[u] = factors[first + u] * values[first + u] * radial_->scale[0];
        chebyshev[u] = uniform(1);
        previous[u] = here[u].cosine;  // T₋₁ = T₁
      }
      climb(*radial_, radial, here, start, r);
      for (std::size_t l = 0; l < angular; ++l) {
        for (std::size_t i = 0; i < radial; ++i) {
          Nodal total = sums[l * radial + i];
          for (std::size_t u = 0; u < batch; ++u) {
            total += chebyshev[u] * r[i][u];
          }
          sums[l * radial + i] = total;
        }
        for (std::size_t u = 0; u < batch; ++u) {
          const Nodal next = (here[u].cosine + here[u].cosine) * chebyshev[u] - previous[u];
          previous[u] = chebyshev[u];
          chebyshev[u] = next;
        }
      }
    }
  });
}

Basis Basis::squared() const {
  Basis result = *this;
  result.size_ = {2 * size_.radial - 1, 2 * size_.angular - 1};
  return result;
}

std::vector<double> Basis::radial_products() const {
  const std::size_t radial = size_.radial;
  const std::size_t wide = 2 * radial - 1;
  const internal::Orthonormal& r = *radial_;
  std::vector<double> products(radial * radial * wide);
  for (std::size_t j = 0; j < radial; ++j) {
    const auto product = [&](std::size_t i) { return &products[(i * radial + j) * wide]; };
    product(0)[j] = r.scale[0];
    // The recurrence of R_i, with y R_n = R_{n+1}/scale_{n+1} + shift_{n+1} R_n + R_{n−1}/scale_n.
    for (std::size_t i = 1; i < radial; ++i) {
      const double* last = product(i - 1);
      for (std::size_t n = 0; n < wide; ++n) {
        const double lower = n > 0 ? last[n - 1] / r.scale[n] : 0;
        const double upper = n + 1 < wide ? last[n + 1] / r.scale[n + 1] : 0;
        product(i)[n] = r.scale[i] * (lower + (r.shift[n + 1] - r.shift[i]) * last[n] + upper) -
                        (i > 1 ? r.back[i] * product(i - 2)[n] : 0);
      }
    }
  }
  return products;
}

}  // namespace wallflow::full
