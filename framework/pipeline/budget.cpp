#include "pipeline/budget.hpp"

#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "data/budget.hpp"

namespace wallflow::framework {
namespace {

using Sentences = std::vector<std::string>;

/// One variation, solved.
struct Trial {
  const Case* one;
  const Variation* variation;
  std::string obstacle = {};
  Rows rows = {};  ///< of the stage's first table
};

void try_variation(const Stage& stage, const Run& central, Trial& trial) {
  const Table& first = central.results.tables.front();
  Rows rows;
  std::ranges::copy_if(first.rows, std::back_inserter(rows), [&](const Row& row) {
    return first.schema.text(row, "case") == trial.one->label && !first.schema.failed(row);
  });
  const auto has_strategy = [&](const Row& row) {
    return std::ranges::count(trial.one->strategies, first.schema.text(row, "strategy"),
                              &PreparedStrategy::label) > 0;
  };
  trial.obstacle = trial.variation->needs_strategy && std::ranges::none_of(rows, has_strategy)
                       ? "no strategy is solved"
                       : trial.variation->obstacle;
  if (rows.empty() || !trial.obstacle.empty()) {
    return;
  }
  try {
    const Plan plan = trial.one->plan_for(trial.variation->tree);
    Run run = stage.begin(plan, Detail::first_table, {});
    run.central = std::move(rows);
    stage.solve(run);
    trial.rows = std::move(run.results.tables.front().rows);
  } catch (const InputError& error) {
    trial.obstacle = internal::replace_all(error.what(), "the budget: ", "");
  } catch (const Failure& failure) {
    trial.obstacle = failure.what();
  }
}

/// The row of `varied` with the same keys. Where a key only counts, as a step's number does, and
/// the counts differ, the rows that have a value are paired in their order instead.
const Row* counterpart(const Schema& schema, const Rows& central, const Row& row,
                       const Rows& varied) {
  const auto peers = [&](const Rows& rows, bool valued) {
    std::vector<const Row*> found;
    for (const Row& other : rows) {
      bool same = !valued || std::isfinite(schema.number(other, Role::value));
      for (std::size_t i = 0; same && i < schema.columns.size(); ++i) {
        same = schema.columns[i].role != Role::key || std::holds_alternative<int>(row.cells[i]) ||
               text_of(row.cells[i], 0) == text_of(other.cells[i], 0);
      }
      if (same) {
        found.push_back(&other);
      }
    }
    return found;
  };
  for (const bool valued : {false, true}) {
    const auto own = peers(central, valued);
    const auto others = peers(varied, valued);
    if (const auto place = std::ranges::find(own, &row);
        place != own.end() && own.size() == others.size()) {
      return others[place - own.begin()];
    }
  }
  const auto others = peers(varied, false);
  return !others.empty() && schema.failed(*others.back()) ? others.back() : nullptr;
}

/// A strategy that refuses a change has not failed at it.
bool failed_at_change(const Schema& schema, const Row& varied) {
  const std::string status = schema.text(varied, Role::status);
  return schema.failed(varied) && status != "invalid_input" && !status.starts_with("needs_");
}

struct Match {
  const Trial* trial;
  const Row* row;  ///< null if it has none
};

/// The rows of one quantity of one result.
class Spread {
 public:
  Spread(const Schema& schema, const Row& row, std::size_t column, Table& budget)
      : schema_(schema), row_(row), column_(column), budget_(budget) {}

  void add(const std::vector<Match>& matches) {
    using col::budget;
    const double error = schema_.number(row_, schema_.columns[column_].budget_error);
    Rows lines = {line_for("numerical")};
    budget.low(lines[0]) = central() - error;
    budget.high(lines[0]) = central() + error;
    for (const Match& match : matches) {
      const std::string& source = match.trial->variation->source;
      const auto known = std::ranges::find(lines, source, budget.source);
      take_in(match, known != lines.end() ? *known : lines.emplace_back(line_for(source)));
    }
    Row total = line_for("total");
    Sentences gaps;
    for (Row& line : lines) {
      budget.low(total) = std::fmin(budget.low(total), budget.low(line));
      budget.high(total) = std::fmax(budget.high(total), budget.high(line));
      if (schema_.failed(row_)) {
        budget.reason(line) = "the result itself failed";
      } else if (!budget.reason(line).empty()) {
        gaps.push_back((std::isnan(budget.low(line)) ? "" : "part of ") + budget.source(line));
      }
    }
    budget.reason(total) = gaps.empty() ? budget.reason(lines[0]) : "it lacks " + join(gaps, ", ");
    lines.push_back(std::move(total));
    std::ranges::move(lines, std::back_inserter(budget_.rows));
  }

 private:
  [[nodiscard]] double central() const { return number_of(row_.cells[column_]); }

  [[nodiscard]] Row line_for(const std::string& source) const {
    Row line = budget_.schema.row();
    for (std::size_t i = 0; i < schema_.columns.size(); ++i) {
      if (schema_.columns[i].role == Role::key) {
        line.cells.at(budget_.schema.find(schema_.columns[i].name)) = row_.cells[i];
      }
    }
    col::budget.quantity(line) = schema_.columns[column_].name;
    col::budget.source(line) = source;
    col::budget.central(line) = central();
    return line;
  }

  void take_in(const Match& match, Row& line) const {
    using col::budget;
    const auto append = [](std::string& text, const std::string& more) {
      text += text.ends_with(more) ? "" : (text.empty() ? "" : "; ") + more;
    };
    const auto& [trial, row] = match;
    const std::string& change = trial->variation->change;
    const std::string status = row != nullptr ? schema_.text(*row, Role::status) : "";
    const double value = row != nullptr ? number_of(row->cells[column_]) : not_a_number;
    if (!trial->obstacle.empty()) {
      append(budget.reason(line), trial->obstacle);
    } else if (row == nullptr) {
      append(budget.reason(line), "with " + change + " there is no such result");
    } else if (schema_.failed(*row) || std::isnan(value)) {
      const std::string message = schema_.text(*row, Role::message);
      append(budget.reason(line),
             "with " + change + ": " + status + (message.empty() ? "" : ": " + message));
    } else if (std::isfinite(central())) {
      budget.low(line) = std::fmin(budget.low(line), std::min(value, central()));
      budget.high(line) = std::fmax(budget.high(line), std::max(value, central()));
      append(budget.changes(line),
             change + " → " + rounded(value, 5) +
                 (status == schema_.text(row_, Role::status) ? "" : " (" + status + ")"));
    }
  }

  const Schema& schema_;
  const Row& row_;
  std::size_t column_;
  Table& budget_;
};

}  // namespace

void add_budget(const Stage& stage, Run& run) {
  std::optional<Schema> schema = budget_schema(run.results.tables.front().schema);
  if (!schema || std::ranges::none_of(run.plan.cases, &Case::has_budget)) {
    return;
  }
  std::vector<Trial> trials;
  for (const Case& one : run.plan.cases) {
    if (one.has_budget) {
      for (const Variation& variation : one.variations) {
        trials.push_back({&one, &variation});
      }
    }
  }
  for_each_job(
      trials.size(), [&](std::size_t n) { try_variation(stage, run, trials[n]); }, run.progress);

  Table budget{std::move(*schema)};
  const Schema& first = run.results.tables.front().schema;
  Rows& rows = run.results.tables.front().rows;
  std::size_t failures = 0;
  for (Row& row : rows) {
    const std::string label = first.text(row, "case");
    if (!std::ranges::find(run.plan.cases, label, &Case::label)->has_budget) {
      continue;
    }
    std::vector<Match> matches;
    for (const Trial& trial : trials) {
      if (trial.one->label != label) {
        continue;
      }
      const Row* varied = counterpart(first, rows, row, trial.rows);
      matches.push_back({&trial, varied});
      if (varied != nullptr && !first.failed(row)) {
        stage.widen(row, *varied);
        failures += failed_at_change(first, *varied) ? 1 : 0;
      }
    }
    for (std::size_t i = 0; i < first.columns.size(); ++i) {
      if (const Column& column = first.columns[i];
          column.budget_error != nullptr && (std::isfinite(number_of(row.cells[i])) ||
                                             (first.failed(row) && column.role == Role::value))) {
        Spread(first, row, i, budget).add(matches);
      }
    }
  }
  if (failures > 0) {
    run.results.warnings.push_back("the budget may be too narrow, since " +
                                   std::to_string(failures) +
                                   " of its variations failed: see `reason` in budget.tsv");
  }
  run.results.tables.push_back(std::move(budget));
}

}  // namespace wallflow::framework
