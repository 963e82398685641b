// The Landau–Pomeranchuk–Migdal effect in a → b c (Arnold, Moore and Yaffe, hep-ph/0209353):
//
//   F″ + F′/B − F/B² = [μ² − 2i x(1 − x) p Γ₃] F,    F → 1/B at 0, and 0 at ∞
//   μ²   = (1 − x) m_b² + x m_c² − x(1 − x) m_a²
//   2Γ₃  = Σ_groups (C_b + C_c − C_a) D(B) + (C_a + C_b − C_c) D((1 − x)B) + (C_a + C_c − C_b)
//   D(xB) D(B) = (g²/2π) [γ_E + ln(m_D B/2) + K₀(m_D B)]
#pragma once

#include <array>
#include <span>
#include <vector>

namespace wallflow::theories {

struct Kicks {
  double debye2 = 0;
  std::array<double, 3> casimirs = {};  ///< g² C of a, b and c
};

/// ∫ B dB Γ₃ |F|² at each momentum p of a, for the legs' m² and each group's kicks.
void formation_integral(const std::array<double, 3>& mass2, std::span<const Kicks> groups, double x,
                        std::span<const double> p, std::span<double> result);

}  // namespace wallflow::theories
