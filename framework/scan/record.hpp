// What a scan sends between its processes and stores: lists of texts, each list one line.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "recipe/recipe.hpp"

namespace wallflow::framework {

using Fields = std::vector<std::string>;

/// Each field is ended by a tab, with its own tabs, line ends and backslashes escaped.
std::string pack(const Fields& fields);
Fields unpack(std::string_view line);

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
  std::vector<std::string> errors = {}, warnings = {};
  std::string table = {};  ///< its friction.tsv or velocity.tsv
  bool wrong_key = false;  ///< invalid for a reason that holds for every point; not stored

  [[nodiscard]] bool ok() const { return status == "ok"; }
};

std::string encode(const Recipe& recipe);
std::string encode(const Task& task);
std::string encode(const Record& record);
Recipe decode_recipe(std::string_view line);
Task decode_task(std::string_view line);
Record decode_record(std::string_view line);

}  // namespace wallflow::framework
