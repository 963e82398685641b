#include "gram_factor.hpp"

namespace wallflow::full {
namespace {

std::size_t row_start(std::size_t row) { return row * (row - 1) / 2; }

}  // namespace

GramFactor::GramFactor(const internal::Matrix& lower, bool coupled)
    : size_(lower.rows() / node_count) {
  const auto read = [&](std::size_t row, std::size_t column) {
    Stencil columns;
    for (std::size_t b = 0; b < node_count; ++b) {
      __builtin_memcpy(&columns[b], &lower.column(column * node_count + b)[row * node_count],
                       sizeof(Nodal));
    }
    return columns;
  };
  blocks_.resize(coupled ? row_start(size_) : 0);
  uncoupled_.resize(coupled ? 0 : row_start(size_));
  for (std::size_t column = 0; column < size_; ++column) {
    pivots_.push_back(read(column, column));
    inverse_pivots_.push_back(inverse(pivots_.back()));
    for (std::size_t row = column + 1; row < size_; ++row) {
      const Stencil entries = read(row, column);
      if (coupled) {
        blocks_[row_start(row) + column] = entries;
      } else {
        uncoupled_[row_start(row) + column] = combine(entries, uniform(1));
      }
    }
  }
}

void GramFactor::solve(Nodal* x) const {
  internal::tuned([&] {
    for (std::size_t row = 0; row < size_; ++row) {
      Stencil known{};
      if (blocks_.empty()) {
        const Nodal* entries = uncoupled_.data() + row_start(row);
        for (std::size_t column = 0; column < row; ++column) {
          known[0] += entries[column] * x[column];
        }
      } else {
        const Stencil* entries = blocks_.data() + row_start(row);
        const auto* solved = reinterpret_cast<const double*>(x);
        for (std::size_t column = 0; column < row; ++column) {
          for (std::size_t b = 0; b < node_count; ++b) {
            known[b] += entries[column][b] * solved[column * node_count + b];
          }
        }
      }
      x[row] = combine(inverse_pivots_[row], x[row] - combine(known, uniform(1)));
    }
  });
}

void GramFactor::solve_transposed(Nodal* x) const {
  // For each function, the four products whose sums are still to be taken off it.
  Buffer<Stencil> known(size_, Stencil{});
  internal::tuned([&] {
    for (std::size_t row = size_; row-- > 0;) {
      const Nodal solved = combine(transposed(inverse_pivots_[row]),
                                   x[row] - combine(transposed(known[row]), uniform(1)));
      x[row] = solved;
      if (blocks_.empty()) {
        const Nodal* entries = uncoupled_.data() + row_start(row);
        for (std::size_t column = 0; column < row; ++column) {
          x[column] -= entries[column] * solved;
        }
      } else {
        const Stencil* entries = blocks_.data() + row_start(row);
        Stencil* sums = known.data();
        for (std::size_t column = 0; column < row; ++column) {
          for (std::size_t b = 0; b < node_count; ++b) {
            sums[column][b] += entries[column][b] * solved;
          }
        }
      }
    }
  });
}

Stencil GramFactor::block(std::size_t row, std::size_t column) const {
  if (row == column) {
    return pivots_[row];
  }
  return blocks_.empty() ? diagonal(uncoupled_[row_start(row) + column])
                         : blocks_[row_start(row) + column];
}

}  // namespace wallflow::full
