#include "fluid_correction.hpp"

#include <algorithm>

namespace wallflow::full {
namespace {

using internal::Matrix;
using internal::Take;

constexpr BasisSize fluid{3, 2};
constexpr std::size_t functions = fluid.radial * fluid.angular;
constexpr std::size_t block_size = node_count * functions;

/// An element's couplings to the one before it, to itself and to the one after.
using BlockRow = std::array<Matrix, 3>;
using Functions = std::array<Nodal, functions>;

/// The place of a fluid function among a system's moments on one element.
std::size_t place(std::size_t function, const BasisSize& size) {
  return function / fluid.radial * size.radial + function % fluid.radial;
}

/// d/dτ of one species between the fluid functions, summed over its paths.
class Streaming {
 public:
  explicit Streaming(const Transport& transport)
      : transport_(transport),
        radial_(transport.medium().radial_basis().polynomials),
        sums_(transport.medium().mesh().size() * 3 * functions * functions, Stencil{}) {
    internal::tuned([&] {
      for (const Path& path : transport.paths().paths) {
        add(path);
      }
    });
  }

  [[nodiscard]] Matrix block(std::size_t element, std::size_t neighbour) const {
    Matrix result(block_size, block_size);
    const Stencil* sums = &sums_[(element * 3 + neighbour) * functions * functions];
    for (std::size_t row = 0; row < block_size; ++row) {
      for (std::size_t column = 0; column < block_size; ++column) {
        result(row, column) = sums[row / node_count * functions + column / node_count]
                                  [row % node_count][column % node_count] /
                              transport_.medium().mesh().length(element);
      }
    }
    return result;
  }

 private:
  struct Sampled {
    const Stations* at = nullptr;
    const Step* step = nullptr;
    Buffer<Functions> trial, test;  // for each p⊥
  };

  void sample(std::size_t index, Sampled& sampled) const {
    const Segment& segment = transport_.paths().segments[index];
    sampled.at = &transport_.paths().stations[segment.stations];
    sampled.step = &Step::of(segment.forward());
    sampled.trial.resize(transport_.transverse_count());
    sampled.test.resize(transport_.transverse_count());
    for (std::size_t j = 0; j < sampled.trial.size(); ++j) {
      const auto [momentum, trial, test] = transport_.cell(index, j);
      const Nodal r0 = uniform(radial_.scale[0]);
      const Nodal r1 = radial_.scale[1] * (momentum.radial - radial_.shift[1]) * r0;
      const Nodal r2 =
          radial_.scale[2] * (momentum.radial - radial_.shift[2]) * r1 - radial_.back[2] * r0;
      const Nodal& c = momentum.cosine;
      const Functions values{r0, r1, r2, r0 * c, r1 * c, r2 * c};
      for (std::size_t f = 0; f < functions; ++f) {
        sampled.trial[j][f] = trial * values[f];
        sampled.test[j][f] = test * values[f];
      }
    }
  }

  /// Adds Σ test_n stencil[n][m] trial_m.
  void couple(const Sampled& rows, const Sampled& columns, const Stencil& stencil) {
    const std::size_t neighbour = columns.at->element + 1 - rows.at->element;
    Stencil* sums = &sums_[(rows.at->element * 3 + neighbour) * functions * functions];
    const Stencil row_cubics = rows.at->interpolation;
    const Stencil column_cubics = transposed(columns.at->interpolation);
    for (std::size_t f = 0; f < functions; ++f) {
      for (std::size_t g = 0; g < functions; ++g) {
        Stencil total{};
        for (std::size_t j = 0; j < rows.test.size(); ++j) {
          for (std::size_t n = 0; n < node_count; ++n) {
            total[n] += rows.test[j][f][n] * columns.trial[j][g];
          }
        }
        for (std::size_t n = 0; n < node_count; ++n) {
          total[n] *= stencil[n];
          total[n] = columns.at->on_nodes ? total[n] : combine(column_cubics, total[n]);
        }
        for (std::size_t a = 0; a < node_count; ++a) {
          sums[f * functions + g][a] +=
              rows.at->on_nodes ? total[a] : combine(total, row_cubics[a]);
        }
      }
    }
  }

  void add(const Path& path) {
    const bool balanced = path.origin == Origin::inside && !transport_.medium().mesh().boxed;
    if (path.origin == Origin::trapped || balanced) {
      sample(balanced ? path.first : path.first + path.count - 1, previous_);
    }
    for (std::size_t s = path.first; s < path.first + path.count; ++s) {
      sample(s, current_);
      couple(current_, current_, current_.step->derivative);
      if (s > path.first || path.origin == Origin::trapped || balanced) {
        const Nodal exit = s == path.first && balanced ? Nodal{0, 0, 0, 1} : previous_.step->exit;
        Stencil inflow;
        for (std::size_t n = 0; n < node_count; ++n) {
          inflow[n] = -current_.step->entry[n] * exit;
        }
        couple(current_, previous_, inflow);
      }
      std::swap(current_, previous_);
    }
  }

  const Transport& transport_;
  const internal::Orthonormal& radial_;
  Buffer<Stencil> sums_;
  Sampled current_, previous_;
};

/// The fluid functions' part of an element's Gram factor.
Matrix fluid_factor(const System& system, std::size_t s, std::size_t element) {
  Matrix factor(block_size, block_size);
  for (std::size_t g = 0; g < functions; ++g) {
    for (std::size_t f = g; f < functions; ++f) {
      const Stencil columns =
          system.gram_factor(s, element).block(place(f, system.size()), place(g, system.size()));
      for (std::size_t n = 0; n < node_count * node_count; ++n) {
        const std::size_t a = n % node_count;
        const std::size_t b = n / node_count;
        factor(f * node_count + a, g * node_count + b) = columns[b][a];
      }
    }
  }
  return factor;
}

void add_streaming(const System& system, std::size_t s, std::vector<BlockRow>& rows) {
  const Streaming streaming(system.transport(s));
  std::vector<Matrix> orthonormal;
  for (std::size_t e = 0; e < rows.size(); ++e) {
    orthonormal.push_back(Matrix::identity(block_size));
    solve_lower(fluid_factor(system, s, e), Take::plain, orthonormal.back());
  }
  for (std::size_t e = 0; e < rows.size(); ++e) {
    for (std::size_t neighbour = e == 0 ? 1 : 0; neighbour < 3 && e + neighbour <= rows.size();
         ++neighbour) {
      const Matrix block = product(orthonormal[e] * streaming.block(e, neighbour), Take::plain,
                                   orthonormal[e + neighbour - 1], Take::transposed);
      for (std::size_t column = 0; column < block_size; ++column) {
        std::ranges::copy(block.column(column),
                          &rows[e].at(neighbour)(s * block_size, s * block_size + column));
      }
    }
  }
}

/// A stiff system's slow rates, and its steps, are twice the true ones.
double pace(const System& system) { return system.stiff() ? 0.5 : 1; }

void add_collisions(const System& system, std::size_t element, Matrix& diagonal) {
  const std::size_t count = system.species_count() * fluid.radial;
  for (std::size_t node = 0; node < node_count; ++node) {
    for (std::size_t l = 0; l < fluid.angular; ++l) {
      const Matrix& gamma = system.relaxation_at(element, node)[l];
      const auto among_all = [&](std::size_t n) {
        return n / fluid.radial * system.size().radial + n % fluid.radial;
      };
      const auto in_block = [&](std::size_t n) {
        return n / fluid.radial * block_size + (l * fluid.radial + n % fluid.radial) * node_count +
               node;
      };
      for (std::size_t j = 0; j < count; ++j) {
        for (std::size_t i = 0; i < count; ++i) {
          diagonal(in_block(i), in_block(j)) += pace(system) * gamma(among_all(j), among_all(i));
        }
      }
    }
  }
}

/// Near its speed of sound a fluid rings at wavelengths below the free path, where particles would
/// only stream. So what varies within a thin element is damped.
void add_viscosity(const System& system, std::size_t element, Matrix& diagonal) {
  const Nodal even = sqrt(gauss_weight);
  for (std::size_t first = 0; first < diagonal.rows(); first += node_count) {
    const double thickness = system.medium(first / block_size)->thickness(element);
    const double damping = 3 / (thickness * (1 + thickness * thickness / 10));
    for (std::size_t a = 0; a < node_count; ++a) {
      for (std::size_t b = 0; b < node_count; ++b) {
        diagonal(first + a, first + b) += damping * ((a == b ? 1 : 0) - even[a] * even[b]);
      }
    }
  }
}

}  // namespace

FluidCorrection::FluidCorrection(const System& system) {
  const std::size_t size = system.species_count() * block_size;
  const Matrix zero(size, size);
  std::vector<BlockRow> rows(system.mesh()->size(), BlockRow{zero, zero, zero});
  for (std::size_t s = 0; s < system.species_count(); ++s) {
    add_streaming(system, s, rows);
  }
  for (std::size_t e = 0; e < rows.size(); ++e) {
    auto& [before, diagonal, after] = rows[e];
    add_collisions(system, e, diagonal);
    add_viscosity(system, e, diagonal);
    if (e > 0) {
      add_product(diagonal, -1, before, Take::plain, rows_.back().after, Take::plain);
    }
    rows_.push_back({std::move(before), internal::LU(std::move(diagonal)), std::move(after)});
    rows_.back().diagonal.solve(rows_.back().after);
  }
}

void FluidCorrection::apply(const System& system, Buffer<Nodal>& residual) const {
  const Buffer<Nodal> source = system.scatter(residual, fluid.angular);
  const std::size_t count = system.species_count() * functions;
  const auto index = [&](std::size_t element, std::size_t n) {
    return system.offset(n / functions, element) + place(n % functions, system.size());
  };
  Buffer<Nodal> change(rows_.size() * count);
  const auto of = [&](std::size_t element) {
    return std::span(reinterpret_cast<double*>(&change[element * count]), count * node_count);
  };
  for (std::size_t e = 0; e < rows_.size(); ++e) {
    for (std::size_t n = 0; n < count; ++n) {
      change[e * count + n] = pace(system) * source[index(e, n)];
    }
    if (e > 0) {
      add_product(of(e), -1, rows_[e].before, of(e - 1));
    }
    rows_[e].diagonal.solve(of(e));
  }
  for (std::size_t e = rows_.size(); e-- > 0;) {
    if (e + 1 < rows_.size()) {
      add_product(of(e), -1, rows_[e].after, of(e + 1));
    }
    for (std::size_t n = 0; n < count; ++n) {
      residual[index(e, n)] += change[e * count + n];
    }
  }
}

}  // namespace wallflow::full
