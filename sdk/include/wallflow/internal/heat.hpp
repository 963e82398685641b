// Internal: may change in any release.
// A fast, heavy wall throws particles to momenta where w is nil, and δf is not. With `heat` above
// zero, w is replaced by w + tail_weight · exp(−Ē²/tail_energy²): both in the weight of the radial
// functions, and in the δf = w R_j on which Γ acts. Γ is then not symmetric.
#pragma once

#include "wallflow/collisions.hpp"
#include "wallflow/internal/orthonormal.hpp"

namespace wallflow::internal {

inline constexpr int max_heat = 8;

/// With no heat, these are the functions of `RadialBasis`.
struct WALLFLOW_API HeatedBasis {
  static const HeatedBasis& of(Statistics statistics, int heat);

  /// R_0(p), R_1(p), … up to the size of `values`.
  void evaluate(double p, std::span<double> values) const;
  /// w and its tail, at an energy Ē.
  [[nodiscard]] double weight(double energy) const;
  /// The energy up to which the first `count` functions have any weight in the tail.
  [[nodiscard]] double tail_reach(std::size_t count) const;

  Statistics statistics = Statistics::fermion;
  double tail_weight = 0;
  double tail_energy = 0;
  Orthonormal in_root_p = {{}, 0};  ///< the R_i, as polynomials in √p̄
};

struct HeatedResolution : Resolution {
  int heat = 0;
};

/// The framework's operator is one of these.
class WALLFLOW_API HeatedCollisions : public Collisions {
 public:
  [[nodiscard]] virtual std::vector<std::shared_ptr<const Rates>> heated_along(
      const Problem& problem, std::span<const double> z,
      const HeatedResolution& resolution) const = 0;
  [[nodiscard]] std::vector<std::shared_ptr<const Rates>> along(
      const Problem& problem, std::span<const double> z, const Resolution& resolution) const final;
};

/// The problem's own operator at each z.
WALLFLOW_API std::vector<std::shared_ptr<const Rates>> rates_along(
    const Problem& problem, std::span<const double> z, const HeatedResolution& resolution);

}  // namespace wallflow::internal
