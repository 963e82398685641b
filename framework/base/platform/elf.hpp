// A shared library's file, before it is loaded.
#pragma once

#include <filesystem>

namespace wallflow::framework {

/// Throws InputError unless it is a whole library for this machine. The dynamic loader maps a
/// truncated one without complaint, and then dies of SIGBUS.
void check_library_file(const std::filesystem::path& file);

}  // namespace wallflow::framework
