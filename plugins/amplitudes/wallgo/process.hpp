// From one-sided entries to one channel for each process.
//
// An entry (a, b, c, d) adds (N_a/2) ∫ |M|² ψ_a Δχ to the weak form. A process has eight images
// under a ↔ b, c ↔ d and in ↔ out, two for each leg that is put first. If K = N_a |M|² is the same
// for all, they add up to (K/n) ∫ Δψ Δχ. So K/n is estimated by ΣK/2k, where the sum runs over the
// entries that count and k is the number of legs whose species' entries count.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "wallflow/amplitude.hpp"
#include "wallflow/internal/formula.hpp"

namespace wallflow::wallgo {

/// An entry of a perturbed species.
struct Side {
  Legs legs;
  double states = 0;          ///< N_a
  internal::Formula squared;  ///< of s, t and u
  std::string place;
};

struct Merged {
  std::vector<Channel> channels;
  std::vector<std::string> warnings;
};

Merged merge_sides(const std::vector<Side>& sides, const std::vector<SpeciesInfo>& species);

}  // namespace wallflow::wallgo
