// A spherical bubble as polynomials on intervals of r, known at Gauss–Lobatto nodes.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace wallflow::bounce {

using Numbers = std::vector<double>;
inline constexpr std::size_t degree = 4;

/// Where the fields have gone half their way, and the width of a tanh that is as steep.
struct WallPlace {
  double radius = 1;
  double width = 1;
};

/// Its intervals are shortest at the wall, however thin that is, and reach 400 widths out.
struct Mesh {
  using Block = std::array<std::array<double, degree + 1>, degree + 1>;

  Mesh(WallPlace wall, double spacing, int dimensions);

  WallPlace place;
  std::size_t wall_node = 0;
  Numbers r, volume;
  /// ∫ φ′² dᵈx over each interval, as a quadratic form of its nodes. The last one includes a
  /// massless tail out to infinity.
  std::vector<Block> stiffness;
};

struct Profile {
  using Function = std::function<void(double r, std::span<double> fields)>;

  Profile(Mesh on, std::size_t field_count, const Function& function);

  [[nodiscard]] std::span<const double> node(std::size_t k) const { return {&values[k * n], n}; }
  void read(double r, std::span<double> fields) const;
  [[nodiscard]] WallPlace wall() const;
  /// The fields' greatest distance from the outside.
  [[nodiscard]] double height() const;
  /// The derivative of ∫ φ′²/2 with respect to each value.
  [[nodiscard]] Numbers tension() const;

  Mesh mesh;
  std::size_t n;
  Numbers values;  ///< φ − outside, with the field's index running fastest
};

double dot(std::span<const double> a, std::span<const double> b);

}  // namespace wallflow::bounce
