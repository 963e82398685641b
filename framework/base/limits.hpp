// How large an input may be. docs/limits.md lists these.
#pragma once

#include <cstddef>

namespace wallflow::framework::limits {

inline constexpr std::size_t recipe_bytes = 1 << 20;
inline constexpr std::size_t nesting = 16;
inline constexpr std::size_t keys_in_table = 2000;
inline constexpr std::size_t values = 200'000;  ///< in the recipe, times its cases
inline constexpr std::size_t label_bytes = 200;
inline constexpr std::size_t velocities = 10'000;
inline constexpr std::size_t cases = 100;
inline constexpr std::size_t species = 100;
inline constexpr std::size_t processes = 1000;
inline constexpr std::size_t strategies = 100;
inline constexpr std::size_t fields = 32;
inline constexpr std::size_t points = 20'000;  ///< cases × strategies × velocities of a run
inline constexpr std::size_t delta_f_values = 4'000'000;  ///< kept in one case
inline constexpr std::size_t delta_f_panels = 64;         ///< of one [delta_f.LABEL] table
inline constexpr double wall_span =
    1e100;  ///< in 1/T; F(z) falls as its square, and would underflow
inline constexpr int wallgo_basis = 41;
inline constexpr std::size_t variations = 50;  ///< [uncertainty] tables
inline constexpr int threads = 1024;
/// Of the collision integrals that are kept on disk.
inline constexpr std::size_t cache_bytes = std::size_t{256} << 20;
inline constexpr std::size_t cache_files = 2000;

}  // namespace wallflow::framework::limits
