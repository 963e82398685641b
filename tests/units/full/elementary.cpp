#include "wallflow/internal/elementary.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace {

using wallflow::internal::vector_exp;
using wallflow::internal::vector_log;

TEST_CASE("the vector exp and log are the library's, to the last digits") {
  std::mt19937 random(7);
  double worst = 0;
  for (int n = 0; n < 100000; ++n) {
    const double x = std::uniform_real_distribution(-1.0, 1.0)(random) * (n % 2 == 0 ? 700 : 1e-3);
    const double y = std::exp(x);
    worst = std::max(
        {worst, std::abs(vector_exp(x) / y - 1), std::abs(vector_log(y) / std::log(y) - 1)});
  }
  CHECK(worst < 1e-15);
  CHECK(vector_exp(0) == 1);
  CHECK(vector_log(1) == 0);
  CHECK(vector_exp(-1e4) < 1e-300);
}

}  // namespace
