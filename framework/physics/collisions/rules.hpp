// Where the weak form's nodes lie, and how many there are.
#pragma once

#include <cstddef>
#include <vector>

#include "physics/collisions/exchange.hpp"

namespace wallflow::framework {

/// No energy above this many T counts: the next factors of e would overflow.
inline constexpr double hottest = 340;

/// Where the exponential has beaten the radial functions' powers.
double energy_reach(const Resolution& resolution);

/// The transfers, in rings of one q: each ring is one task.
std::vector<std::vector<Transfer>> transfers(const Exchange& exchange,
                                             const Resolution& resolution);

/// For ∫ dx e⁻ˣ over the energy of the vertex `in` → `out`, above its lowest. Its size is even.
internal::Rule energy_rule(const Leg& in, const Leg& out, const Resolution& resolution);

/// P_ℓ between the two vertices is of degree ℓ in cos φ, and must not alias.
std::size_t azimuth_count(const Exchange& exchange, const Resolution& resolution);

/// Two legs on different vertices hardly know each other's direction, so their high ℓ are left out.
/// Each vertex's own part is non-negative by itself.
std::size_t angular_across(const Resolution& resolution);

}  // namespace wallflow::framework
