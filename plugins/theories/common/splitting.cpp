#include "splitting.hpp"

#include <algorithm>
#include <numbers>

#include "lpm.hpp"

namespace wallflow::theories {
namespace {

using Triple = std::array<std::size_t, 3>;

/// Vertices whose legs have the same masses and Casimirs.
struct Kernel {
  std::array<Sort, 3> sorts = {};
  std::array<double, 3> mass2 = {};
  std::vector<Kicks> groups = {};
  double coupling2 = 0;  // Σ |T|² over the states, per state of a
  /// A soft vector changes its emitter's charge at the rate ∫ dk/k². That drops out of the weak
  /// form only if the emitter stays in its species. If not, the spectrum ends at the vector's mass.
  std::array<bool, 3> cut = {};

  /// P(x), less its Casimir.
  [[nodiscard]] double spectrum(double x) const {
    const double y = 1 - x;
    if (sorts[0] != Sort::vector) {
      return sorts[0] == Sort::fermion ? (1 + y * y) / x : 2 * y / x;
    }
    return sorts[1] == Sort::vector    ? (1 + x * x * x * x + y * y * y * y) / (2 * x * y)
           : sorts[1] == Sort::fermion ? (x * x + y * y) / 2
                                       : x * y / 2;
  }

  void add_rate(double x, std::span<const double> p, std::span<double> result) const {
    std::vector<double> integral(p.size());
    formation_integral(mass2, groups, x, p, integral);
    for (std::size_t n = 0; n < p.size(); ++n) {
      double rate =
          coupling2 / (2 * std::numbers::pi * std::numbers::pi) * spectrum(x) * integral[n];
      for (std::size_t leg = 1; leg < 3; ++leg) {
        const double k = (leg == 1 ? x : 1 - x) * p[n];
        rate *= cut.at(leg) ? k * k / (k * k + mass2.at(leg)) : 1;
      }
      result[n] += rate;
    }
  }
};

Kernel kernel_of(const Plasma& plasma, const Triple& states,
                 const std::array<const SpeciesInfo*, 3>& legs) {
  Kernel kernel;
  for (std::size_t leg = 0; leg < 3; ++leg) {
    kernel.sorts.at(leg) = plasma.sorts[states.at(leg)];
    kernel.mass2.at(leg) = plasma.mass2[states.at(leg)];
  }
  for (std::size_t leg = 1; leg < 3; ++leg) {
    const SpeciesInfo* after = legs.at(3 - leg);
    kernel.cut.at(leg) = kernel.sorts.at(leg) == Sort::vector && after != legs[0] &&
                         (after->perturbed || legs[0]->perturbed);
  }
  for (std::size_t g = 0; g < plasma.debye2.size(); ++g) {
    const Kicks kicks{plasma.screening * plasma.debye2[g],
                      {plasma.casimirs[states[0]][g], plasma.casimirs[states[1]][g],
                       plasma.casimirs[states[2]][g]}};
    kernel.groups.insert(kernel.groups.end(), std::ranges::max(kicks.casimirs) > 0 ? 1 : 0, kicks);
  }
  return kernel;
}

}  // namespace

std::vector<Splitting> gauge_splittings(const Plasma& plasma, std::span<const SpeciesInfo> species,
                                        std::span<const std::size_t> owners) {
  std::vector<std::size_t> first_alike(plasma.size());
  for (std::size_t n = 0; n < plasma.size(); ++n) {
    while (!plasma.alike(first_alike[n], n) && first_alike[n] < n) {
      ++first_alike[n];
    }
  }
  std::map<Triple, std::map<Triple, double>> sums;  // by species, and then by kernel
  const auto add = [&](std::size_t a, std::size_t b, std::size_t c, Complex coupling) {
    sums[{owners[a], owners[b], owners[c]}][{first_alike[a], first_alike[b], first_alike[c]}] +=
        plasma.helicities(a) * std::norm(coupling);
  };
  for (const auto& [boson, i, j, value] : plasma.gauge) {
    // A vector's P(x) is the same for its daughters in either order.
    owners[i] <= owners[j] ? add(boson, i, j, value) : add(boson, j, i, value);
    if (plasma.sorts[i] != Sort::vector) {
      add(i, boson, j, value);
    }
  }
  std::vector<Splitting> splittings;
  for (const auto& [places, terms] : sums) {
    const std::array legs{&species[places[0]], &species[places[1]], &species[places[2]]};
    std::vector<Kernel> kernels;
    for (const auto& [states, sum] : terms) {
      kernels.emplace_back(kernel_of(plasma, states, legs)).coupling2 = sum / legs[0]->states;
    }
    splittings.push_back({{legs[0]->label, legs[1]->label, legs[2]->label},
                          [kernels](double x, std::span<const double> p, std::span<double> result) {
                            std::ranges::fill(result, 0);
                            for (const Kernel& kernel : kernels) {
                              kernel.add_rate(x, p, result);
                            }
                          }});
  }
  return splittings;
}

}  // namespace wallflow::theories
