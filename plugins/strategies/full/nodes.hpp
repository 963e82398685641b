// Each element in z, and each stretch of a flow path, has four Gauss nodes. One vector register
// holds a quantity at all four.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <new>
#include <vector>

#include "wallflow/internal/elementary.hpp"
#include "wallflow/internal/tuned.hpp"

namespace wallflow::full {

inline constexpr std::size_t node_count = 4;

/// A value at each node, in order of z.
using Nodal = double __attribute__((vector_size(node_count * sizeof(double))));
/// A 4 × 4 matrix.
using Stencil = std::array<Nodal, node_count>;

/// Aligns for any instruction set, and leaves new numbers unset: they are large arrays that are
/// filled at once.
template <class T>
struct AlignedAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  AlignedAllocator() = default;
  template <class U>
  explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), alignment));
  }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, alignment); }
  template <class U>
  void construct(U* place) {
    ::new (place) U;
  }
  bool operator==(const AlignedAllocator&) const = default;
};

template <class T>
using Buffer = std::vector<T, AlignedAllocator<T>>;

inline Nodal uniform(double value) { return Nodal{} + value; }
inline double sum(const Nodal& x) { return (x[0] + x[1]) + (x[2] + x[3]); }
inline Nodal abs(const Nodal& x) { return x < 0 ? -x : x; }
inline Nodal max(const Nodal& x, double floor) { return x > floor ? x : uniform(floor); }
inline Nodal min(const Nodal& x, double ceiling) { return x < ceiling ? x : uniform(ceiling); }

template <class Function>
Nodal each(const Nodal& x, Function function) {
  alignas(Nodal) double in[node_count];
  alignas(Nodal) double out[node_count];
  __builtin_memcpy(in, &x, sizeof x);
#pragma omp simd simdlen(node_count)
  for (std::size_t n = 0; n < node_count; ++n) {
    out[n] = function(in[n]);
  }
  Nodal result;
  __builtin_memcpy(&result, out, sizeof result);
  return result;
}
inline Nodal sqrt(const Nodal& x) {
  return each(x, [](double value) { return std::sqrt(value); });
}
inline Nodal exp(const Nodal& x) {
  return each(x, [](double value) { return internal::vector_exp(value); });
}
inline Nodal log(const Nodal& x) {
  return each(x, [](double value) { return internal::vector_log(value); });
}

/// Σ_n columns[n] x_n
inline Nodal combine(const Stencil& columns, const Nodal& x) {
  return (columns[0] * x[0] + columns[1] * x[1]) + (columns[2] * x[2] + columns[3] * x[3]);
}

inline Stencil transposed(const Stencil& matrix) {
  Stencil result;
  for (std::size_t n = 0; n < node_count; ++n) {
    result[n] = Nodal{matrix[0][n], matrix[1][n], matrix[2][n], matrix[3][n]};
  }
  return result;
}

inline Stencil diagonal(const Nodal& x) {
  return {x * Nodal{1, 0, 0, 0}, x * Nodal{0, 1, 0, 0}, x * Nodal{0, 0, 1, 0},
          x * Nodal{0, 0, 0, 1}};
}

/// (left + diagonal(shift))⁻¹ by Gauss–Jordan without pivoting: for triangular or dissipative ones.
inline Stencil inverse(Stencil left, const Nodal& shift = Nodal{}) {
  Stencil right = diagonal(uniform(1));
  for (std::size_t n = 0; n < node_count; ++n) {
    left[n] += shift * right[n];
  }
#pragma GCC unroll 4
  for (std::size_t n = 0; n < node_count; ++n) {
    const double pivot = 1 / left[n][n];
    left[n] *= pivot;
    right[n] *= pivot;
#pragma GCC unroll 4
    for (std::size_t m = 0; m < node_count; ++m) {
      if (m != n) {
        right[m] -= left[m][n] * right[n];
        left[m] -= left[m][n] * left[n];
      }
    }
  }
  return right;
}

/// The Gauss rule on [0, 1].
inline constexpr Nodal gauss_x{0.06943184420297371, 0.33000947820757187, 0.66999052179242813,
                               0.93056815579702629};
inline constexpr Nodal gauss_weight{0.17392742256872693, 0.32607257743127307, 0.32607257743127307,
                                    0.17392742256872693};

/// The cubics that are 1 at one node and 0 at the others, at x.
inline Nodal lagrange(double x) {
  const auto others = [](const Nodal& d0, const Nodal& d1, const Nodal& d2) {
    return d0 * d1 * d2;
  };
  const Nodal first{gauss_x[1], gauss_x[2], gauss_x[3], gauss_x[0]};
  const Nodal second{gauss_x[2], gauss_x[3], gauss_x[0], gauss_x[1]};
  const Nodal third{gauss_x[3], gauss_x[0], gauss_x[1], gauss_x[2]};
  return others(x - first, x - second, x - third) /
         others(gauss_x - first, gauss_x - second, gauss_x - third);
}

}  // namespace wallflow::full
