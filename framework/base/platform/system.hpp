// What differs between systems, apart from processes.
#pragma once

#include <filesystem>

#include "base/files.hpp"

namespace wallflow::framework {

/// The file of the running program.
std::filesystem::path this_program();

/// For a program's start: each solve takes and frees tens of megabytes, and handing them back to
/// the system would cost a tenth of its time.
void keep_freed_memory();

enum class Lock { shared, exclusive };
/// False if another holds it for longer than `seconds`. A file system with no locks is no reason to
/// stop, so there it is true.
bool try_lock(const Descriptor& file, Lock lock, int seconds = 0);

}  // namespace wallflow::framework
