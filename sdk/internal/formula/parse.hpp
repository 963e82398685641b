// From a formula's text to its steps.
#pragma once

#include "program.hpp"
#include "wallflow/internal/formula.hpp"

namespace wallflow::internal {

/// Throws InputError.
Program parse_formula(const std::string& text, const Vocabulary& vocabulary);

}  // namespace wallflow::internal
