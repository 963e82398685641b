#include "plasma.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::theories {
namespace {

using Pair = std::pair<std::size_t, std::size_t>;

/// One-loop self-energies: two vertices that share the pair of states in the loop.
class SelfEnergy {
 public:
  void add_vertex(std::size_t outer, Pair loop, Complex value) {
    vertices_[loop].emplace_back(outer, value);
  }
  void add_to(std::map<Pair, Complex>& matrix, double weight) const {
    for (const auto& [loop, ends] : vertices_) {
      for (const auto& [a, x] : ends) {
        for (const auto& [b, y] : ends) {
          matrix[{a, b}] += weight * x * std::conj(y);
        }
      }
    }
  }

 private:
  std::map<Pair, std::vector<std::pair<std::size_t, Complex>>> vertices_;
};

/// Weldon's and Kapusta's one-loop results, as a matrix between states.
std::map<Pair, Complex> mass_matrix(const Plasma& plasma) {
  std::map<Pair, Complex> matrix;
  SelfEnergy of_vectors;
  SelfEnergy of_fermions;
  SelfEnergy of_scalars;
  for (const auto& [boson, i, j, value] : plasma.gauge) {
    const bool vector = plasma.sorts[i] == Sort::vector;
    of_vectors.add_vertex(boson, {i, j}, value * std::sqrt(vector ? 2 : 1));
    matrix[{i, i}] += vector ? 0 : std::norm(value) / 4;
  }
  for (const auto& [boson, i, j, value] : plasma.yukawa) {
    of_fermions.add_vertex(i, {boson, j}, value);
    of_scalars.add_vertex(boson, {i, j}, value);
  }
  of_vectors.add_to(matrix, 1.0 / 12);  // m_D²/2
  of_fermions.add_to(matrix, 1.0 / 8);
  of_scalars.add_to(matrix, 1.0 / 12);
  for (const auto& [states, value] : plasma.quartic) {
    matrix[{states[0], states[1]}] += states[2] == states[3] ? value / 24 : 0;
  }
  return matrix;
}

}  // namespace

Plasma::Plasma(const Lagrangian& lagrangian, double screening_factor)
    : screening(screening_factor),
      gauge(lagrangian.gauge_vertices()),
      debye2(lagrangian.groups().size()) {
  for (const Component& component : lagrangian.components()) {
    const Field& field = lagrangian.fields()[component.field];
    sorts.push_back(field.fermion()              ? Sort::fermion
                    : field.spin == Spin::vector ? Sort::vector
                                                 : Sort::scalar);
  }
  mass2.resize(size());
  quartic_size.resize(size());
  casimirs.assign(size(), debye2);
  for (const auto& [boson, i, j, value] : gauge) {
    casimirs[i][lagrangian.group_of(boson)] += std::norm(value);
  }
  for (const auto& [monomial, value] : lagrangian.terms()) {
    if (value == 0.0 || monomial.back() >= max_components) {
      continue;
    }
    std::vector<Monomial> orders;
    for (Monomial order = monomial; orders.empty() || order != monomial;
         std::ranges::next_permutation(order)) {
      orders.push_back(order);
    }
    const auto count = static_cast<double>(orders.size());
    for (const Monomial& n : orders) {
      if (n.size() == 4) {
        quartic.push_back({{n[0], n[1], n[2], n[3]}, 24 * value.real() / count});
        quartic_size[n[0]] += std::pow(quartic.back().value, 2);
      } else if (sorts[n[0]] == Sort::scalar) {
        yukawa.push_back({n[0], n[1], n[2], 6.0 * value / count});
      }
    }
  }
  const std::map<Pair, Complex> matrix = mass_matrix(*this);
  for (std::size_t n = 0; n < size(); ++n) {
    mass2[n] = matrix.contains({n, n}) ? matrix.at({n, n}).real() : 0;
    if (sorts[n] == Sort::vector) {
      debye2[lagrangian.group_of(n)] = 2 * mass2[n];
    }
  }
  for (const auto& [states, value] : matrix) {
    const auto [a, b] = states;
    const double entry = sorts[a] == Sort::fermion ? std::abs(value) : std::abs(value.real());
    if (a < b && mixed.empty() && entry > 1e-9 * std::abs(mass2[a] + mass2[b])) {
      mixed = {a, b};
    }
  }
}

bool Plasma::alike(std::size_t a, std::size_t b) const {
  const auto close = [](double x, double y) { return std::abs(x - y) <= 1e-11 * std::abs(x); };
  return sorts[a] == sorts[b] && close(mass2[a], mass2[b]) &&
         close(quartic_size[a], quartic_size[b]) &&
         std::ranges::equal(casimirs[a], casimirs[b], close);
}

}  // namespace wallflow::theories
