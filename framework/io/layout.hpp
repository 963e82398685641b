// Results ↔ results.h5, and a scan → scan.h5.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "data/results.hpp"

namespace wallflow::framework {

std::string results_h5(const Results& results);

/// The empty tables of the stage with this command.
using TablesOf = std::function<std::vector<Table>(const std::string& command)>;
/// Throws InputError if the file is damaged, or is of a newer format.
Results read_results_h5(const std::filesystem::path& file, const TablesOf& tables_of);

/// A flat table that is too long to hold.
struct ScanFile {
  Schema schema;
  std::size_t rows = 0;
  std::vector<std::size_t> longest;  ///< text of each column
  std::map<std::string, std::string> words;
  std::function<void(const std::function<void(const Row&)>&)> visit;
};
std::string scan_h5(const ScanFile& scan);

}  // namespace wallflow::framework
