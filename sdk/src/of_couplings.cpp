// In the shared library, since each of many small amplitudes would otherwise carry the parser.
#include "wallflow/internal/formula.hpp"

namespace wallflow::internal {

double of_couplings(const std::string& text, const Context& context) {
  return Scope(context, {}, {}).compile(text, "")({});
}

}  // namespace wallflow::internal
