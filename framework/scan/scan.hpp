// A scan: one recipe at every row of a table, with each finished point stored at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "base/parallel.hpp"
#include "io/files.hpp"
#include "recipe/recipe.hpp"
#include "scan/ranks.hpp"
#include "wallflow/internal/table.hpp"

namespace wallflow::framework {

struct Host;

/// The points whose row, counted from 1, equals `index` modulo `count`.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  [[nodiscard]] bool holds(std::size_t row) const { return (row + 1) % count == index % count; }
};

struct ScanOptions {
  std::filesystem::path folder;
  /// Where a file that a cell names is sought, if it is not beside the recipe.
  std::filesystem::path points_folder = {};
  Shard shard = {};
  double time_limit = 600;  ///< of one point, in seconds
  bool retry_failed = false;
  /// Also called every so often while nothing finishes, so that it can throw Interrupted.
  Progress progress = {};
  Ranks* ranks = nullptr;  ///< under MPI, on rank 0
  Launch crew = {};        ///< the processes that share the scan through its folder, with no MPI
  std::filesystem::path program = installation() / "bin" / "wallflow";  ///< for the workers
  const Host* host = nullptr;  ///< needed with `Recipe::plugins`
};

/// A table of points, from a file or from text.
internal::Table read_points(const std::filesystem::path& file);
internal::Table parse_points(std::string_view text, const std::string& source);

/// Solves what is not yet in the folder and then, unless it is one shard of several, writes
/// scan.tsv and the report. Call it inside `with_threads`. Of a crew only the last does so, and the
/// others return an empty summary.
ScanSummary run_scan(const Recipe& recipe, const internal::Table& points,
                     const ScanOptions& options);

/// Gathers the shards of one scan into `out`, which may be one of `folders`, and writes its files.
ScanSummary merge_scans(const std::vector<std::filesystem::path>& folders,
                        const std::filesystem::path& out);

bool holds_scan(const std::filesystem::path& folder);

}  // namespace wallflow::framework
