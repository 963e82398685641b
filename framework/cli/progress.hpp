// A progress bar on standard error, if that is a terminal.
#pragma once

#include "base/parallel.hpp"

namespace wallflow::framework {

/// The bar is wiped when all is done.
Progress progress_bar();

}  // namespace wallflow::framework
