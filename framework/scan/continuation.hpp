// Whether one scan continues another: the same recipe and files, and the same rows or more.
#pragma once

#include "scan/store.hpp"

namespace wallflow::framework {

/// Every value that the recipe gives, by dotted key, apart from its title.
ScanHead::ByName given_values(const Recipe& recipe);

/// Throws InputError, saying what differs, unless `wanted` continues the scan in `folder`. A plugin
/// that differs gets only a warning, since a new release or a mended crash needs it built again.
void require_continuation(const std::filesystem::path& folder, const ScanInput& stored,
                          const ScanInput& wanted);

}  // namespace wallflow::framework
