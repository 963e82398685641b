// Each call that only Linux has stands behind WALLFLOW_LINUX, beside what POSIX offers for it.
// Compile with -DWALLFLOW_PORTABLE to test those fallbacks.
#pragma once

#if defined(__linux__) && !defined(WALLFLOW_PORTABLE)
#define WALLFLOW_LINUX
#endif
