// What a scan sends between its processes, and what it stores.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "data/table.hpp"
#include "recipe/recipe.hpp"

namespace wallflow::framework {

using Texts = std::vector<std::string>;

/// All that a worker needs before its first task.
struct Assignment {
  Recipe recipe;  ///< its `plugins` do not travel
  double time_limit = 0;
};

/// One point to solve.
struct Task {
  std::size_t row = 0;
  bool check_only = false;
  int threads = 1;
  std::vector<Node> overrides;
};

/// What became of one point.
struct Record {
  std::size_t row = 0;
  /// "ok" or "failed" if the point ran to its end. Otherwise the status that its rows will have.
  std::string status;
  double seconds = 0;
  Texts errors = {}, warnings = {};
  Texts columns = {};  ///< of its stage's first table, flattened
  Rows rows = {};
  Texts budget_columns = {};
  Rows budget_rows = {};
  bool wrong_key = false;  ///< invalid for a reason that holds for every point
  std::string note = {};   ///< for the `Host`

  [[nodiscard]] bool ok() const { return status == "ok"; }
};

/// Which scan a folder holds, and all that its files need apart from the rows.
struct ScanHead {
  using ByName = std::map<std::string, std::string>;

  std::string seal;  ///< goes into each line's checksum, so that a stray journal counts for nothing
  std::size_t size = 0;
  std::string command;  ///< its stage's
  std::string title;
  std::string recipe;  ///< resolved, for one of the points
  std::string source;  ///< the name of the points' file
  Texts names;
  std::string roles;  ///< for each column, 'k' if it is a key and '-' if it is only carried
  std::vector<Reference> citations;
  /// Fingerprints of the input files, and of the user's own plugins.
  ByName files = {}, plugins = {};
  /// The recipe as given, by dotted key, since a later release may fill in more defaults.
  ByName given = {};
};

/// One point, as its table spells it.
struct InputRow {
  std::size_t line = 0;
  Texts cells;
};

/// Between processes: CBOR, which keeps every byte and every bit.
template <class T>
std::string to_message(const T& value);
template <class T>
T from_message(std::string_view bytes);

/// In a scan's folder: one line of JSON. `from_line` throws std::exception if it is no such line.
template <class T>
std::string to_line(const T& value);
template <class T>
T from_line(std::string_view line);

}  // namespace wallflow::framework
