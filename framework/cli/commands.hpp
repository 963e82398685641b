// The commands, one to a file. Each returns the exit status, or throws InputError (2) or Failure
// (1). Only main.cpp sees CLI11: it fills `Arguments`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "data/results.hpp"
#include "recipe/recipe.hpp"

namespace wallflow::framework {

struct Arguments {
  std::string recipe;
  std::string stage;  ///< its command; empty for the one that suits the recipe
  std::vector<std::string> overrides;
  bool budget = false;
  std::string out;
  int threads = 0;  ///< 0 for all

  std::vector<std::string> folders;  ///< of `compare` and `report`
  std::string reference;

  int basis = 11;  ///< of `export-wallgo`

  std::string plugin;  ///< of `plugins` and `new-plugin`, or the name of an `example`
  std::string kind;
  bool markdown = false;

  std::string points;  ///< of `scan`
  std::string shard = "1/1";
  double time_limit = 600;
  bool retry_failed = false;
};

int stage_command(const Arguments& arguments);
int check_command(const Arguments& arguments);
int compare_command(const Arguments& arguments);
int report_command(const Arguments& arguments);
int export_wallgo_command(const Arguments& arguments);
int scan_command(const Arguments& arguments);
int scan_worker_command(const Arguments& arguments);
int merge_command(const Arguments& arguments);
int plugins_command(const Arguments& arguments);
int new_plugin_command(const Arguments& arguments);
int example_command(const Arguments& arguments);
int columns_command(const Arguments& arguments);

/// The recipe's file, with `--set` laid over it.
Recipe recipe_of(const Arguments& arguments);
/// `--out`, or else results/NAME.
std::filesystem::path folder_of(const Arguments& arguments, const Recipe& recipe);

/// To standard output. Throws Failure if that is full; a reader that has left is no error.
void print(const std::string& text);
/// With | and what else would be markup escaped, outside backticks.
std::string markdown_text(const std::string& text);
/// From the `first` on, since a plan's own are logged before it is solved.
void log_warnings(const std::vector<std::string>& warnings, std::size_t first = 0);

}  // namespace wallflow::framework
