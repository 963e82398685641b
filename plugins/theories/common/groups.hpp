// The generators of SU(N), with tr T^A T^B = δ/2 in the fundamental.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace wallflow::theories {

using Complex = std::complex<double>;

enum class Rep { singlet, fundamental, antifundamental, adjoint };

struct MatrixEntry {
  std::size_t row, column;
  Complex value;
};
using Generator = std::vector<MatrixEntry>;

std::size_t dimension(Rep rep, std::size_t n);
Rep conjugate(Rep rep);
/// In Gell-Mann's order, and so Pauli's for N = 2.
std::vector<Generator> generators(Rep rep, std::size_t n);

}  // namespace wallflow::theories
