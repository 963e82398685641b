#include "scatter.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::profiles {
namespace {

/// How far the rows lie from the cubic through two on each side, `stride` apart. The largest few
/// misses are left out, since a real kink or spike makes those.
double usual_miss(const Rows& rows, std::size_t stride) {
  constexpr std::ptrdiff_t left_out = 16;
  List misses;
  for (std::size_t i = 2 * stride; i + 2 * stride < rows.z.size(); ++i) {
    const std::array others{i - 2 * stride, i - stride, i + stride, i + 2 * stride};
    double miss = 0;
    double gain = 0;
    for (const std::size_t j : others) {
      double weight = 1;
      for (const std::size_t k : others) {
        weight *= k == j ? 1 : (rows.z[i] - rows.z[k]) / (rows.z[j] - rows.z[k]);
      }
      miss += weight * (rows.phi[j] - rows.phi[i]);
      gain += std::abs(weight);
    }
    // Very uneven rows magnify their neighbours' noise, and say nothing of their own.
    misses.push_back(gain < 4 && std::isfinite(miss) ? std::abs(miss) : 0);
  }
  std::nth_element(misses.begin(), misses.begin() + left_out, misses.end(), std::greater());
  return misses[left_out];
}

/// The least-squares cubic through the rows from `first` to `last`.
class Fit {
 public:
  Fit(const Rows& rows, std::size_t first, std::size_t last)
      : middle_((rows.z[first] + rows.z[last]) / 2),
        half_(rows.z[last] - middle_),
        base_(rows.phi[first]) {
    internal::Matrix normal(4, 4);
    for (std::size_t i = first; i <= last; ++i) {
      const Powers x = powers(rows.z[i]);
      for (std::size_t j = 0; j < x.size(); ++j) {
        coefficients_[j] += x[j] * (rows.phi[i] - base_);
        for (std::size_t k = 0; k < x.size(); ++k) {
          normal(j, k) += x[j] * x[k] * (j == k ? 1 + 1e-13 : 1);  // rows may all but coincide
        }
      }
    }
    internal::LU(normal).solve(coefficients_);
  }

  double operator()(double z) const {
    const Powers x = powers(z);
    return base_ + std::inner_product(x.begin(), x.end(), coefficients_.begin(), 0.0);
  }

 private:
  using Powers = std::array<double, 4>;
  [[nodiscard]] Powers powers(double z) const {
    const double x = (z - middle_) / half_;
    return {1, x, x * x, x * x * x};
  }

  double middle_, half_, base_;
  Powers coefficients_{};
};

/// Adds the rows after `first` to keep. A stretch that one cubic fits within the noise gets four,
/// which leaves the curve's own error far below that noise.
void choose(const Rows& rows, double noise, std::size_t first, std::size_t last,
            std::vector<std::size_t>& kept) {
  constexpr std::size_t parts = 4;
  const std::size_t count = last - first;
  if (count > parts) {
    const Fit fit(rows, first, last);
    for (std::size_t i = first; i <= last; ++i) {
      if (!(std::abs(fit(rows.z[i]) - rows.phi[i]) <= noise)) {
        choose(rows, noise, first, first + count / 2, kept);
        choose(rows, noise, first + count / 2, last, kept);
        return;
      }
    }
  }
  for (std::size_t part = 1; part <= parts; ++part) {
    if (const std::size_t row = first + count * part / parts; row > kept.back()) {
      kept.push_back(row);
    }
  }
}

/// Makes the values monotonic between those extrema that stand out of the noise. A ripple in a tail
/// would be a well that traps particles.
void level_ripples(List& phi, double noise) {
  List ahead(phi.size());  // the least that is still to come
  const auto level = [&](std::size_t first, std::size_t last) {
    const double sign = phi[last] >= phi[first] ? 1 : -1;
    ahead[last] = sign * phi[last];
    for (std::size_t i = last; i-- > first;) {
      ahead[i] = std::min(ahead[i + 1], sign * phi[i]);
    }
    double behind = sign * phi[first];
    for (std::size_t i = first; i <= last; ++i) {
      behind = std::max(behind, sign * phi[i]);
      phi[i] = sign * (behind + ahead[i]) / 2;
    }
  };
  std::size_t start = 0;
  std::size_t best = 0;
  double direction = 0;
  for (std::size_t i = 1; i < phi.size(); ++i) {
    const double change = phi[i] - phi[best];
    if (change * direction > 0) {
      best = i;
    } else if (std::abs(change) > 2 * noise) {
      level(start, best);
      start = best;
      direction = change > 0 ? 1 : -1;
      best = i;
    }
  }
  level(start, phi.size() - 1);
}

}  // namespace

double scatter(const Rows& rows) {
  if (rows.z.size() < 64) {
    return 0;
  }
  // At twice the stride a smooth field's miss grows sixteenfold, and that of noise not at all.
  const double miss = usual_miss(rows, 1);
  const double range = rows.range();
  const bool noise = miss > 1e-10 * range && miss < 1e-2 * range && usual_miss(rows, 2) < 4 * miss;
  return noise ? 1.5 * miss : 0;
}

Rows smoothed(const Rows& rows, double noise) {
  const std::size_t last = rows.z.size() - 1;
  std::vector<std::size_t> kept = {0};
  choose(rows, noise, 0, last, kept);
  Rows result;
  for (std::size_t k = 0; k < kept.size(); ++k) {
    const std::size_t row = kept[k];
    const std::size_t reach =
        std::min(k > 0 ? row - kept[k - 1] : last, k + 1 < kept.size() ? kept[k + 1] - row : last);
    const std::size_t from = row - std::min(row, reach);
    const std::size_t to = std::min(row + reach, last);
    result.z.push_back(rows.z[row]);
    result.phi.push_back(to - from > 4 ? Fit(rows, from, to)(rows.z[row]) : rows.phi[row]);
  }
  level_ripples(result.phi, noise);
  // A field that never falls below zero must not, since its mass may be a root of it.
  const auto [low, high] = std::ranges::minmax(rows.phi);
  for (double& phi : result.phi) {
    phi = std::clamp(phi, low, high);
  }
  return result;
}

}  // namespace wallflow::profiles
