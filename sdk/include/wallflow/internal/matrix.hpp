// Internal: may change in any release.
// Dense linear algebra on OpenBLAS, which picks its vector instructions at run time. Eigen, even on
// the same BLAS, takes 4 s more to compile for each source with one product and one LU.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow::internal {

/// Stored by columns, as LAPACK wants it.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t cols) : rows_(rows), cols_(cols), values_(rows * cols) {}
  static Matrix identity(std::size_t size);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t cols() const { return cols_; }
  double& operator()(std::size_t i, std::size_t j) { return values_[i + j * rows_]; }
  double operator()(std::size_t i, std::size_t j) const { return values_[i + j * rows_]; }
  double* data() { return values_.data(); }
  [[nodiscard]] const double* data() const { return values_.data(); }
  std::span<double> values() { return values_; }
  [[nodiscard]] std::span<const double> values() const { return values_; }
  std::span<double> column(std::size_t j) { return values().subspan(j * rows_, rows_); }
  [[nodiscard]] std::span<const double> column(std::size_t j) const {
    return values().subspan(j * rows_, rows_);
  }
  [[nodiscard]] Matrix transposed() const;
  /// Keeps the memory, and the values in their order as far as they go.
  void reshape(std::size_t rows, std::size_t cols) {
    rows_ = rows;
    cols_ = cols;
    values_.resize(rows * cols);
  }

 private:
  std::size_t rows_ = 0;
  std::size_t cols_ = 0;
  std::vector<double> values_;
};

enum class Take { plain, transposed };

/// sum += factor · a · b
void add_product(Matrix& sum, double factor, const Matrix& a, Take take_a, const Matrix& b,
                 Take take_b);
Matrix product(const Matrix& a, Take take_a, const Matrix& b, Take take_b);
Matrix operator*(const Matrix& a, const Matrix& b);
/// sum += factor · a · x
void add_product(std::span<double> sum, double factor, const Matrix& a, std::span<const double> x);

/// The lower triangle L with L Lᵀ = a, read from a's lower triangle. Empty unless a is positive.
std::optional<Matrix> cholesky(Matrix a);
/// The same in a's own memory. False, with a spoilt, unless a is positive.
bool cholesky_in_place(Matrix& a);
/// x ← L⁻¹ x or L⁻ᵀ x
void solve_lower(const Matrix& lower, Take take, std::span<double> x);
void solve_lower(const Matrix& lower, Take take, Matrix& x);

/// LU with partial pivoting. Throws Failure("singular") on a zero pivot.
class LU {
 public:
  explicit LU(Matrix a);
  /// x ← a⁻¹ x, for one column or several.
  void solve(std::span<double> x) const;
  void solve(Matrix& x) const { solve(x.values()); }

 private:
  Matrix factors_;
  std::vector<int> pivots_;
};

struct Spectrum {
  std::vector<double> values;  ///< ascending
  Matrix vectors;              ///< orthonormal columns
};
Spectrum symmetric_spectrum(Matrix a);

/// Keeps OpenBLAS on the calling thread while any of these lives, and then restores its setting.
/// The work is parallel at a higher level, and a threaded BLAS would change the last digits.
class WALLFLOW_API SerialBlas {
 public:
  SerialBlas();
  ~SerialBlas();
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;
};

}  // namespace wallflow::internal
