#include "line.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <type_traits>
#include <utility>

namespace wallflow::weighted {
namespace {

constexpr std::size_t terms = 6;  // of the polynomial on an element
using Terms = std::array<double, terms>;
using Complex = std::complex<double>;

/// The Legendre polynomials that are orthonormal on [0, 1].
Terms polynomials(double x) {
  Terms values{};
  internal::legendre(2 * x - 1, values);
  for (std::size_t k = 0; k < terms; ++k) {
    values[k] *= std::sqrt(2 * static_cast<double>(k) + 1);
  }
  return values;
}

struct UnitElement {
  internal::Rule rule = internal::gauss(terms, 0, 1);
  std::array<Terms, terms> projection{};  ///< [node][k]
  Terms at_end = polynomials(1);
  /// Integration from the inflow is tridiagonal: X[k][k−1] = −X[k−1][k] = beside[k]. Hairer and
  /// Wanner, "Solving Ordinary Differential Equations II", give it for Radau IIA.
  Terms diagonal{}, beside{};

  UnitElement() {
    for (std::size_t n = 0; n < terms; ++n) {
      projection[n] = polynomials(rule[n].x);
      for (double& value : projection[n]) {
        value *= rule[n].weight;
      }
      beside[n] = n == 0 ? 0 : 0.5 / std::sqrt(4 * static_cast<double>(n * n) - 1);
    }
    diagonal.front() = 0.5;
    diagonal.back() = 1.0 / (4 * terms - 2);
  }
};

const UnitElement& unit() {
  static const UnitElement element;
  return element;
}

/// Solves θ y′ + κ y = s on an element of length h, as (θ + κ h X) y = θ y_in + h X s. `y` holds s
/// on entry. Returns the outflow.
template <class Number>
Number cross(Number theta, Number kappa, double h, Number inflow, std::array<Number, terms>& y) {
  const UnitElement& x = unit();
  const Number depth = kappa * h;
  std::array<Number, terms> right{};
  std::array<Number, terms> inverse_pivot{};
  for (std::size_t k = 0; k < terms; ++k) {
    right[k] = h * (x.diagonal[k] * y[k] - (k + 1 < terms ? x.beside[k + 1] * y[k + 1] : 0.0));
    Number pivot = theta + depth * x.diagonal[k];
    if (k == 0) {
      right[k] += theta * inflow;
    } else {
      const Number factor = depth * x.beside[k] * inverse_pivot[k - 1];
      right[k] += h * x.beside[k] * y[k - 1] - factor * right[k - 1];
      pivot += factor * depth * x.beside[k];
    }
    inverse_pivot[k] = 1.0 / pivot;
  }
  Number outflow = 0;
  for (std::size_t k = terms; k-- > 0;) {
    y[k] =
        (right[k] + (k + 1 < terms ? depth * x.beside[k + 1] * y[k + 1] : 0.0)) * inverse_pivot[k];
    outflow += x.at_end[k] * y[k];
  }
  return outflow;
}

/// Replaces the mode's source in `rows` with its amplitude. An upstream mode is swept in −z.
template <class Number>
Number sweep(const Mode& mode, Number theta, Number kappa, const std::vector<double>& edges,
             Matrix& rows) {
  constexpr bool paired = std::is_same_v<Number, Complex>;
  const bool downstream = mode.downstream();
  const std::size_t elements = edges.size() - 1;
  const auto parity = [&](std::size_t k) { return downstream || k % 2 == 0 ? 1.0 : -1.0; };
  Number flow = 0;
  for (std::size_t step = 0; step < elements; ++step) {
    const std::size_t element = downstream ? step : elements - 1 - step;
    std::array<Number, terms> y{};
    for (std::size_t k = 0; k < terms; ++k) {
      y[k] = parity(k) * rows(mode.row, element * terms + k);
      if constexpr (paired) {
        y[k].imag(-parity(k) * rows(mode.row + 1, element * terms + k));
      }
    }
    flow = cross(downstream ? theta : -theta, kappa, edges[element + 1] - edges[element], flow, y);
    for (std::size_t k = 0; k < terms; ++k) {
      rows(mode.row, element * terms + k) = parity(k) * std::real(y[k]);
      if constexpr (paired) {
        rows(mode.row + 1, element * terms + k) = -parity(k) * y[k].imag();
      }
    }
  }
  return flow;
}

/// A function of z whose slope is a source.
struct Driver {
  std::function<Sloped(double)> at;
  double variation = 0;  ///< ∫ |slope| dz

  /// What an element misplaces, as shares of the variation.
  struct Misfit {
    double missed;  ///< between the nodes
    double tail;    ///< in the last two terms of the polynomial
  };

  [[nodiscard]] Misfit misfit(double from, double to) const {
    Terms slope{};
    for (std::size_t n = 0; n < terms; ++n) {
      const double value = at(from + (to - from) * unit().rule[n].x).slope * (to - from);
      for (std::size_t k = 0; k < terms; ++k) {
        slope[k] += unit().projection[n][k] * value;
      }
    }
    return {.missed = std::abs(slope[0] - (at(to).value - at(from).value)) / variation,
            .tail = (std::abs(slope[terms - 2]) + std::abs(slope[terms - 1])) / variation};
  }
};

std::vector<Driver> drivers_of(const Problem& problem) {
  std::vector<Driver> drivers{{[&](double z) { return problem.flow(z).temperature; }},
                              {[&](double z) { return problem.flow(z).velocity; }}};
  for (const Particle& particle : problem.species) {
    drivers.push_back({particle.mass2});
  }
  for (Driver& driver : drivers) {
    double previous = driver.at(problem.grid.front()).value;
    for (const double z : problem.grid) {
      const double value = driver.at(z).value;
      driver.variation += std::abs(value - previous);
      previous = value;
    }
  }
  std::erase_if(drivers, [](const Driver& driver) { return driver.variation == 0; });
  return drivers;
}

void bisect(const std::vector<Driver>& drivers, double accuracy, double to, int depth,
            std::vector<double>& edges) {
  const double from = edges.back();
  const auto resolved = [&](const Driver& driver) {
    const auto [missed, tail] = driver.misfit(from, to);
    return missed + tail <= accuracy;
  };
  if (depth == 0 || std::ranges::all_of(drivers, resolved)) {
    edges.push_back(to);
    return;
  }
  bisect(drivers, accuracy, (from + to) / 2, depth - 1, edges);
  bisect(drivers, accuracy, to, depth - 1, edges);
}

}  // namespace

std::vector<double> fit_elements(const Problem& problem, double accuracy) {
  constexpr std::size_t stride = 12;  // intervals of the grid
  constexpr int deepest = 6;
  const std::vector<Driver> drivers = drivers_of(problem);
  const std::size_t last = problem.grid.size() - 1;
  std::vector<double> edges{problem.grid.front()};
  for (std::size_t start = 0; start < last; start += stride) {
    bisect(drivers, accuracy, problem.grid[std::min(start + stride, last)], deepest, edges);
  }
  return edges;
}

double missed_share(const Problem& problem, std::span<const double> edges) {
  double largest = 0;
  for (const Driver& driver : drivers_of(problem)) {
    double sum = 0;
    for (std::size_t n = 1; n < edges.size(); ++n) {
      sum += driver.misfit(edges[n - 1], edges[n]).missed;
    }
    largest = std::max(largest, sum);
  }
  return largest;
}

Samples::Samples(const Problem& problem, std::span<const Block> blocks,
                 std::vector<double> element_edges)
    : edges(std::move(element_edges)),
      source(blocks.back().first() + blocks.back().size(), (edges.size() - 1) * terms),
      force(source.rows(), source.cols()) {
  std::vector<double> source_here(source.rows());
  std::vector<double> force_here(source.rows());
  for (std::size_t element = 0; element + 1 < edges.size(); ++element) {
    for (std::size_t n = 0; n < terms; ++n) {
      const double z = std::lerp(edges[element], edges[element + 1], unit().rule[n].x);
      const Flow flow = problem.flow(z);
      for (const Block& block : blocks) {
        block.sample(z, flow, source_here, force_here);
      }
      for (std::size_t k = 0; k < terms; ++k) {
        const double projection = unit().projection[n][k];
        for (std::size_t i = 0; i < source.rows(); ++i) {
          source(i, element * terms + k) += projection * source_here[i];
          force(i, element * terms + k) += projection * force_here[i];
        }
      }
    }
  }
}

LineSolution::LineSolution(Modes modes, const Samples& samples)
    : modes_(std::move(modes)), edges_(samples.edges) {
  Matrix y = modes_.from_source * samples.source;
  for (const Mode& mode : modes_.list) {
    outflow_.push_back(mode.is_complex()
                           ? sweep(mode, mode.theta, mode.kappa, edges_, y)
                           : sweep(mode, mode.theta.real(), mode.kappa.real(), edges_, y));
  }
  q_ = modes_.to_q * y;
}

std::vector<double> LineSolution::q(double z) const {
  std::vector<double> result(q_.rows());
  if (z >= edges_.front() && z < edges_.back()) {
    const auto element =
        static_cast<std::size_t>(std::ranges::upper_bound(edges_, z) - edges_.begin()) - 1;
    const Terms basis =
        polynomials((z - edges_[element]) / (edges_[element + 1] - edges_[element]));
    for (std::size_t k = 0; k < terms; ++k) {
      for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] += basis[k] * q_(i, element * terms + k);
      }
    }
    return result;
  }
  const bool behind = z >= edges_.back();
  const double distance = z - (behind ? edges_.back() : edges_.front());
  std::vector<double> y(result.size());
  for (std::size_t n = 0; n < modes_.list.size(); ++n) {
    const Mode& mode = modes_.list[n];
    if (mode.downstream() == behind && mode.theta != 0.0) {
      const Complex amplitude = outflow_[n] * std::exp(-mode.kappa / mode.theta * distance);
      y[mode.row] = amplitude.real();
      if (mode.is_complex()) {
        y[mode.row + 1] = -amplitude.imag();
      }
    }
  }
  internal::add_product(result, 1, modes_.to_q, y);
  return result;
}

double LineSolution::friction(const Samples& samples, const Block& block) const {
  double sum = 0;
  for (std::size_t column = 0; column < q_.cols(); ++column) {
    const double h = edges_[column / terms + 1] - edges_[column / terms];
    for (std::size_t i = block.first(); i < block.first() + block.size(); ++i) {
      sum += h * samples.force(i, column) * q_(i, column);
    }
  }
  return sum;
}

}  // namespace wallflow::weighted
