// A q′ + Γ q = S on the whole line: discontinuous Galerkin for each mode across the wall, which is
// stable however short the mode's reach, and exact exponentials beyond it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "equations.hpp"
#include "modes.hpp"

namespace wallflow::weighted {

/// The edges of elements on which every (m²)′, T′ and v′ is a polynomial to `accuracy`.
std::vector<double> fit_elements(const Problem& problem, double accuracy);

/// The largest share of the change in any m², T or v that falls between the elements' nodes.
double missed_share(const Problem& problem, std::span<const double> edges);

/// The source and the force on each element, with one column for each Legendre coefficient.
struct Samples {
  Samples(const Problem& problem, std::span<const Block> blocks, std::vector<double> element_edges);

  std::vector<double> edges;
  Matrix source, force;
};

class LineSolution {
 public:
  LineSolution(Modes modes, const Samples& samples);

  [[nodiscard]] std::vector<double> q(double z) const;
  /// ∫ F dz of one species, given the samples that this was solved on.
  [[nodiscard]] double friction(const Samples& samples, const Block& block) const;

 private:
  Modes modes_;
  std::vector<double> edges_;
  Matrix q_;
  std::vector<std::complex<double>> outflow_;  ///< of each mode, where it leaves the elements
};

}  // namespace wallflow::weighted
