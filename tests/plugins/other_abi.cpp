// A library from another release. Nothing but its stamp may be touched.
#include <cstdlib>

#include "wallflow/plugin.hpp"

extern "C" WALLFLOW_API const wallflow::internal::Stamp wallflow_stamp{.abi = 9999};
extern "C" WALLFLOW_API const wallflow::internal::Export* wallflow_export() { std::abort(); }
