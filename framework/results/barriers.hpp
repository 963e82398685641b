// Where one class of flow path meets another, and δf may jump.
#pragma once

#include <vector>

namespace wallflow::framework {

/// The values of p_z² + m²(z) that just clear a summit of `mass2`, at an end or between them.
/// Of very many, the highest are given.
std::vector<double> barriers(const std::vector<double>& mass2);

}  // namespace wallflow::framework
