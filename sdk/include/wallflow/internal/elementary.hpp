// Internal: may change in any release.
// exp and log with no branch, table or call, so that any compiler can vectorise a loop over them on
// any processor. The C library's vector versions exist only for GCC on x86. Both are good to 2 ulp.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>

namespace wallflow::internal {

// ln 2 in two parts, of which the first times any exponent is exact.
inline constexpr double ln2_high = 0x1.62e42feep-1;
inline constexpr double ln2_low = 0x1.a39ef35793c76p-33;

/// 0 below −708 and infinite above 709, a little before the true one is.
inline double vector_exp(double x) {
  // x = n ln 2 + r. Adding this rounds to a whole number, and leaves it in the lowest bits.
  constexpr double shift = 0x1.8p52 + 1023;
  const double shifted = x * 0x1.71547652b82fep0 + shift;
  const double n = shifted - shift;
  const double r = (x - n * ln2_high) - n * ln2_low;
  const double r2 = r * r;
  const double r4 = r2 * r2;
  // Taylor's series to r¹³, grouped so that few steps wait for one another.
  const double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  const double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  const double high =
      (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
  const double series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
  const double result = series * std::bit_cast<double>(std::bit_cast<std::uint64_t>(shifted) << 52);
  return x < -708 ? 0 : x > 709 ? std::numeric_limits<double>::infinity() : result;
}

/// For a finite x above 10⁻³⁰⁷. NaN stays NaN.
inline double vector_log(double x) {
  // x = 2ⁿ m, with m between 1/√2 and √2.
  constexpr std::uint64_t one = std::bit_cast<std::uint64_t>(1.0);
  constexpr std::uint64_t least = std::bit_cast<std::uint64_t>(0x1.6a09e667f3bcdp-1);
  const auto bits = std::bit_cast<std::uint64_t>(x);
  const std::uint64_t exponent = (bits + (one - least)) >> 52;
  const double n =
      std::bit_cast<double>(exponent | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
  const auto m = std::bit_cast<double>(bits + one - (exponent << 52));
  // ln m = 2 artanh s
  const double s = (m - 1) / (m + 1);
  const double y = s * s;
  const double y2 = y * y;
  const double y4 = y2 * y2;
  const double low = (2.0 / 3 + y * (2.0 / 5)) + y2 * (2.0 / 7 + y * (2.0 / 9));
  const double middle = (2.0 / 11 + y * (2.0 / 13)) + y2 * (2.0 / 15 + y * (2.0 / 17));
  const double series = low + y4 * (middle + y4 * (2.0 / 19 + y * (2.0 / 21)));
  return n * ln2_high + (2 * s + (s * y * series + n * ln2_low)) + x * 0;
}

}  // namespace wallflow::internal
