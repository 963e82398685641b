#include "wallflow/internal/matrix.hpp"

#include <cblas.h>
#include <lapack.h>

#include <algorithm>
#include <utility>

namespace wallflow::internal {
namespace {

int count(std::size_t size) { return static_cast<int>(size); }
// The BLAS refuses a leading dimension of zero, even for an empty matrix.
int leading(const Matrix& a) { return std::max(1, count(a.rows())); }
CBLAS_TRANSPOSE flag(Take take) { return take == Take::plain ? CblasNoTrans : CblasTrans; }
std::size_t rows(const Matrix& a, Take take) { return take == Take::plain ? a.rows() : a.cols(); }
std::size_t cols(const Matrix& a, Take take) { return take == Take::plain ? a.cols() : a.rows(); }

}  // namespace

Matrix Matrix::identity(std::size_t size) {
  Matrix result(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    result(i, i) = 1;
  }
  return result;
}

Matrix Matrix::transposed() const {
  Matrix result(cols_, rows_);
  for (std::size_t j = 0; j < cols_; ++j) {
    for (std::size_t i = 0; i < rows_; ++i) {
      result(j, i) = (*this)(i, j);
    }
  }
  return result;
}

void add_product(Matrix& sum, double factor, const Matrix& a, Take take_a, const Matrix& b,
                 Take take_b) {
  cblas_dgemm(CblasColMajor, flag(take_a), flag(take_b), count(sum.rows()), count(sum.cols()),
              count(cols(a, take_a)), factor, a.data(), leading(a), b.data(), leading(b), 1,
              sum.data(), leading(sum));
}

Matrix product(const Matrix& a, Take take_a, const Matrix& b, Take take_b) {
  Matrix result(rows(a, take_a), cols(b, take_b));
  add_product(result, 1, a, take_a, b, take_b);
  return result;
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  return product(a, Take::plain, b, Take::plain);
}

void add_product(std::span<double> sum, double factor, const Matrix& a, std::span<const double> x) {
  cblas_dgemv(CblasColMajor, CblasNoTrans, count(a.rows()), count(a.cols()), factor, a.data(),
              leading(a), x.data(), 1, 1, sum.data(), 1);
}

bool cholesky_in_place(Matrix& a) {
  const int size = count(a.rows());
  const int stride = leading(a);
  int info = 0;
  LAPACK_dpotrf("L", &size, a.data(), &stride, &info);
  for (std::size_t j = 1; j < a.cols(); ++j) {
    std::ranges::fill(a.column(j).first(j), 0);
  }
  return info == 0;
}

std::optional<Matrix> cholesky(Matrix a) {
  return cholesky_in_place(a) ? std::optional(std::move(a)) : std::nullopt;
}

void solve_lower(const Matrix& lower, Take take, std::span<double> x) {
  cblas_dtrsv(CblasColMajor, CblasLower, flag(take), CblasNonUnit, count(x.size()), lower.data(),
              leading(lower), x.data(), 1);
}

void solve_lower(const Matrix& lower, Take take, Matrix& x) {
  cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, flag(take), CblasNonUnit, count(x.rows()),
              count(x.cols()), 1, lower.data(), leading(lower), x.data(), leading(x));
}

LU::LU(Matrix a) : factors_(std::move(a)), pivots_(factors_.rows()) {
  const int size = count(factors_.rows());
  const int stride = leading(factors_);
  int info = 0;
  LAPACK_dgetrf(&size, &size, factors_.data(), &stride, pivots_.data(), &info);
  if (info != 0) {
    throw Failure("singular", "a linear system is singular");
  }
}

void LU::solve(std::span<double> x) const {
  const int size = count(factors_.rows());
  const int stride = leading(factors_);
  const int columns = count(x.size()) / stride;
  int info = 0;
  LAPACK_dgetrs("N", &size, &columns, factors_.data(), &stride, pivots_.data(), x.data(), &stride,
                &info);
  if (info != 0) {
    throw Failure("singular", "LAPACK refused a linear system");
  }
}

Spectrum symmetric_spectrum(Matrix a) {
  const int size = count(a.rows());
  const int stride = leading(a);
  const int work_size = 66 * stride;  // (block size + 2) · order, as dsyev advises
  std::vector<double> values(a.rows());
  std::vector<double> work(static_cast<std::size_t>(work_size));
  int info = 0;
  LAPACK_dsyev("V", "L", &size, a.data(), &stride, values.data(), work.data(), &work_size, &info);
  if (info != 0) {
    throw Failure("not_converged", "an eigenvalue problem did not converge");
  }
  return {std::move(values), std::move(a)};
}

}  // namespace wallflow::internal
