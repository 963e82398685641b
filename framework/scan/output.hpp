// A scan's files and its page.
#pragma once

#include "io/folder.hpp"
#include "scan/table.hpp"

namespace wallflow::framework {

/// Opens a folder for `write_scan`.
OutputFolder scan_folder(const std::filesystem::path& folder);
/// Commits the folder.
void write_scan(const ScanTable& table, OutputFolder& folder);

/// Of an unfinished scan too, which it marks as such.
Page scan_page(const ScanTable& table);

}  // namespace wallflow::framework
