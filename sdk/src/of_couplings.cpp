// In the shared library, since each of many small amplitudes would otherwise carry the parser.
#include "wallflow/internal/formula.hpp"

namespace wallflow::internal {

double of_couplings(const std::string& text, const Context& context) {
  Constants constants{[&](const std::string& name) { return formula_coupling(context, name); },
                      context.coupling_names()};
  constants.names.insert(constants.names.end(), {"g_s", "g_w"});
  return Formula(text, {}, constants)({});
}

}  // namespace wallflow::internal
