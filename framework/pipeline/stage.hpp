// A stage: one kind of work, with its recipe keys, its tables and its figures. The list of stages
// gives the commands, and what a scan or Python can ask for.
#pragma once

#include <any>
#include <string>
#include <vector>

#include "pipeline/jobs.hpp"
#include "report/page.hpp"

namespace wallflow::framework {

class Stage {
 public:
  struct About {
    std::string command;
    std::string help;
    std::string heading;
    /// The first has a row for each job, and is the one that is scanned and compared.
    std::vector<const Schema*> tables;
    std::vector<std::string> keys = {};  ///< the top-level tables of a recipe that it reads
    bool needs_wall = true;              ///< a [wall] or a [model], and a strategy
    std::vector<PluginTable> plugins = {};
    bool finds_temperature = false;  ///< so `plasma.temperature` means nothing to it
  };

  explicit Stage(About about) : about_(std::move(about)) {}
  virtual ~Stage() = default;
  [[nodiscard]] const About& about() const { return about_; }

  /// Whether it is meant where no command is named. The last stage in the list that says so is. By
  /// default that is when the case has one of its keys.
  [[nodiscard]] virtual bool suits(const Node& one_case) const;
  /// Reads its keys of one case, and records them in `root`. The result is `Case::settings`.
  virtual std::any read_keys(Section& /*root*/, const Subjects& /*subjects*/,
                             std::vector<std::string>& /*warnings*/) const {
    return {};
  }
  /// Fills `run.results`. Throws InputError if the plan is not one for it.
  virtual void solve(Run& run) const = 0;
  /// In a budget: what a variation's row adds to the samples of the row that it varies.
  virtual void widen(Row& /*central*/, const Row& /*varied*/) const {}
  /// The rows of a table that is not stored.
  [[nodiscard]] virtual Rows derive(const Schema& /*schema*/, const Results& /*results*/) const {
    return {};
  }
  /// The bytes of any other files of its result folder, by their names.
  [[nodiscard]] virtual std::vector<Named<std::string>> files(const Results& /*results*/) const {
    return {};
  }
  /// Whether results from a file are as its figures need them.
  [[nodiscard]] virtual bool consistent(const Results& /*results*/) const { return true; }

  // By default these follow the roles of the first table's columns. `reference` is the strategy
  // that deviations are measured from, or empty for the recipe's choice.
  [[nodiscard]] virtual std::string summary(const Results& results,
                                            const std::string& reference) const;
  [[nodiscard]] virtual std::vector<Chapter> chapters(const Results& results,
                                                      const std::string& reference) const;
  [[nodiscard]] virtual std::vector<TextTable> compare(
      const std::vector<Named<Results>>& runs) const;
  /// For a scan's page, from some of its rows. They follow the result against each key.
  [[nodiscard]] virtual std::vector<Figure> scan_figures(const Table& /*sample*/) const {
    return {};
  }

  /// A run with no rows yet, for `solve`.
  [[nodiscard]] Run begin(const Plan& plan, Detail detail, Progress progress) const;
  /// Those that are stored, with no rows.
  [[nodiscard]] std::vector<Table> empty_tables() const;
  /// As the .tsv file has it.
  [[nodiscard]] Table flat_table(const Schema& schema, const Results& results) const;

 private:
  About about_;
};

/// Defined in stages/list.cpp.
std::vector<const Stage*>& stages();
/// Throws InputError if there is none.
const Stage& stage_named(const std::string& command);
/// The keys and tables that a recipe may hold.
std::vector<std::string> top_level_keys();

/// For the stage that the recipe's `command` names, or else the one that suits it. Does every check
/// that needs no solve, and throws InputError with the file, line and cause.
Plan make_plan(const Recipe& recipe, PlanOptions options = {});

}  // namespace wallflow::framework
