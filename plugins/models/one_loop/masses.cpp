// The masses that follow from a potential, and the eigenvalues of those that mix.
#include <algorithm>
#include <cmath>

#include "content.hpp"
#include "wallflow/internal/matrix.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::models {
namespace {

/// V depends on a multiplet only through its length, so its curvature across that is V′/φ. The φ
/// is cancelled in the formula, since 0/0 would cost the symmetric phase all its digits.
Formula goldstone_mass2(const Formula& potential, const std::string& key,
                        const Multiplet& multiplet, std::span<const Point> trials) {
  const std::optional<Formula> mass2 =
      potential.derivative(multiplet.field).divided_by(multiplet.field);
  const bool odd = std::ranges::any_of(trials, [&](Point point) {
    const double value = potential(point);
    point[multiplet.field] *= -1;
    return std::abs(potential(point) - value) > 1e-10 * std::abs(value);
  });
  if (!mass2 || odd) {
    throw InputError(
        internal::in_quotes(multiplet.name) +
            " is part of a multiplet, so it may appear here only through " + multiplet.name +
            "^2. If it must appear otherwise, take it out of `multiplets` and list its "
            "partners under `particles`",
        key);
  }
  return *mass2;
}

}  // namespace

std::vector<Family> scalars_of(const Formula& potential, const std::string& key,
                               std::span<const Multiplet> multiplets,
                               std::span<const Point> trials) {
  const std::size_t n = trials.front().size() - 1;
  std::vector<Formula> hessian(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Formula slope = potential.derivative(i);
    for (std::size_t j = 0; j <= i; ++j) {
      hessian[i * n + j] = hessian[j * n + i] = slope.derivative(j);
    }
  }
  std::vector<Family> families = {{"scalar", key, Spin::zero, 1, n, std::move(hessian)}};
  for (const Multiplet& multiplet : multiplets) {
    families.push_back({"goldstone_" + multiplet.name,
                        key,
                        Spin::zero,
                        multiplet.components - 1,
                        1,
                        {goldstone_mass2(potential, key, multiplet, trials)}});
  }
  return families;
}

// A boson adds m² T²/24, and a fermion half of that.
Formula thermal_term(std::span<const Family> families) {
  Formula sum;
  for (const Family& family : families) {
    for (std::size_t i = 0; i < family.size; ++i) {
      sum = sum + family.mass2[i * family.size + i] *
                      (family.states / (family.spin == Spin::half ? 48 : 24));
    }
  }
  return sum;
}

void eigenvalues(std::span<const double> matrix, std::span<double> values) {
  if (values.size() == 1) {
    values[0] = matrix[0];
  } else if (values.size() == 2) {
    const Pair pair(matrix[0], matrix[1] * matrix[1], matrix[3]);
    values[0] = pair.light;
    values[1] = pair.heavy;
  } else if (std::ranges::all_of(matrix, [](double x) { return std::isfinite(x); })) {
    internal::Matrix copy(values.size(), values.size());
    std::ranges::copy(matrix, copy.data());
    std::ranges::copy(internal::symmetric_spectrum(std::move(copy)).values, values.begin());
  } else {
    std::ranges::fill(values, std::nan(""));
  }
}

std::vector<double> masses_at(const Family& family, const Point& point) {
  std::vector<double> matrix(family.mass2.size());
  std::ranges::transform(family.mass2, matrix.begin(), [&](const Formula& f) { return f(point); });
  std::vector<double> values(family.size);
  eigenvalues(matrix, values);
  return values;
}

}  // namespace wallflow::models
