// The shapes that leading-log amplitudes are made of. Invariants and masses² are in T².
#pragma once

#include <numbers>

namespace wallflow::leading_log {

/// g² from α = g²/4π.
constexpr double g_squared(double alpha) { return 4 * std::numbers::pi * alpha; }

constexpr double square(double x) { return x * x; }

/// Two fermions and two vectors, with a fermion exchanged in t or in u.
constexpr double pair(double t, double u, double m2) {
  return u * t * (1 / square(t - m2) + 1 / square(u - m2));
}

/// A fermion and a vector trade places: a fermion exchanged in u.
constexpr double compton(double s, double u, double m2) { return -s * u / square(u - m2); }

/// A vector exchanged in t.
constexpr double coulomb(double s, double t, double u, double m2) {
  return (s * s + u * u) / square(t - m2);
}

/// Four vectors, with a fifth exchanged in t or in u.
constexpr double four_vectors(double s, double t, double u, double m2) {
  return -s * u / square(t - m2) - s * t / square(u - m2);
}

}  // namespace wallflow::leading_log
