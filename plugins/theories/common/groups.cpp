#include "groups.hpp"

#include <cmath>

namespace wallflow::theories {
namespace {

std::vector<Generator> gell_mann(std::size_t n) {
  std::vector<Generator> all;
  for (std::size_t k = 1; k < n; ++k) {
    const double norm = 1 / std::sqrt(static_cast<double>(2 * k * (k + 1)));
    Generator diagonal{{k, k, -static_cast<double>(k) * norm}};
    for (std::size_t j = 0; j < k; ++j) {
      all.push_back({{j, k, 0.5}, {k, j, 0.5}});
      all.push_back({{j, k, {0, -0.5}}, {k, j, {0, 0.5}}});
      diagonal.push_back({j, j, norm});
    }
    all.push_back(diagonal);
  }
  return all;
}

Complex trace(const Generator& a, const Generator& b, const Generator& c) {
  Complex sum = 0;
  for (const MatrixEntry& x : a) {
    for (const MatrixEntry& y : b) {
      for (std::size_t k = 0; x.column == y.row && k < c.size(); ++k) {
        sum += y.column == c[k].row && c[k].column == x.row ? x.value * y.value * c[k].value : 0;
      }
    }
  }
  return sum;
}

}  // namespace

std::size_t dimension(Rep rep, std::size_t n) {
  return rep == Rep::singlet ? 1 : rep == Rep::adjoint ? n * n - 1 : n;
}

Rep conjugate(Rep rep) {
  return rep == Rep::fundamental       ? Rep::antifundamental
         : rep == Rep::antifundamental ? Rep::fundamental
                                       : rep;
}

std::vector<Generator> generators(Rep rep, std::size_t n) {
  const std::vector<Generator> t = gell_mann(n);
  std::vector<Generator> all(t.size());
  for (std::size_t a = 0; rep != Rep::singlet && a < t.size(); ++a) {
    if (rep != Rep::adjoint) {
      for (const auto& [i, j, value] : t[a]) {
        all[a].push_back({i, j, rep == Rep::fundamental ? value : -std::conj(value)});
      }
      continue;
    }
    for (std::size_t b = 0; b < t.size(); ++b) {
      for (std::size_t c = 0; c < t.size(); ++c) {
        // −i f = −2 tr [T^A, T^B] T^C
        if (const double f = 4 * trace(t[a], t[b], t[c]).imag(); std::abs(f) > 1e-12) {
          all[a].push_back({b, c, {0, -f}});
        }
      }
    }
  }
  return all;
}

}  // namespace wallflow::theories
