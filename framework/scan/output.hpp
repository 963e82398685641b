// A finished scan's files, written from its store one point at a time.
#pragma once

#include "output/folder.hpp"
#include "scan/scan.hpp"
#include "scan/store.hpp"

namespace wallflow::framework {

/// Every point must be in the store. Commits the folder.
ScanSummary write_scan(const Store& store, OutputFolder& folder);
/// Writes nothing.
ScanSummary summarise_shard(const Store& store, const Shard& shard);

}  // namespace wallflow::framework
