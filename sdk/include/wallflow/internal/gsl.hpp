// Internal: may change in any release.
#pragma once

#include "wallflow/errors.hpp"

namespace wallflow::internal {

/// GSL's default error handler aborts, even on underflow, so every caller checks the status
/// instead. The handler is off while any of these lives, on any thread, and the host program then
/// has its own back. The framework holds one around all its work, so neither it nor a plugin needs
/// another.
class WALLFLOW_API QuietGsl {
 public:
  QuietGsl();
  ~QuietGsl();
  QuietGsl(const QuietGsl&) = delete;
  QuietGsl& operator=(const QuietGsl&) = delete;
};

}  // namespace wallflow::internal
