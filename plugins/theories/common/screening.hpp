// The processes of a theory, with their poles screened by the plasma.
#pragma once

#include "plasma.hpp"
#include "wallflow/theory.hpp"

namespace wallflow::theories {

std::vector<DerivedProcess> screened_processes(const Plasma& plasma,
                                               std::span<const SpeciesInfo> species,
                                               std::span<const std::size_t> owners);

}  // namespace wallflow::theories
