// A first look at an amplitude, before any integral.
#pragma once

#include <optional>
#include <string>

#include "wallflow/amplitude.hpp"

namespace wallflow::framework {

struct Survey {
  /// The momenta, in T, below which the t- and the u-channel poles are screened. The quadrature
  /// crowds its nodes there.
  double t_screening = 1;
  double u_screening = 1;
  /// The largest limit of |M|² as s → 0.
  double contact = 0;
  bool vanishes = true;
  /// Where |M|² < 0, if anywhere.
  std::optional<std::string> negative;
};

/// |M|² of massless collisions whose centre of mass is at rest in the plasma.
void squared_at_rest(const Channel& channel, std::span<const double> s, std::span<const double> t,
                     std::span<const double> u, std::span<double> result);

/// Throws InputError, saying where, if |M|² is not finite or its integral diverges.
Survey survey(const Channel& channel);

}  // namespace wallflow::framework
