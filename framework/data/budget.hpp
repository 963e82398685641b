// The table of a budget. Its names are stored in users' files: add to them, but change none.
#pragma once

#include <optional>

#include "data/results.hpp"

namespace wallflow::framework {

namespace col {

inline const struct BudgetColumns : Schema {
  BudgetColumns() : Schema{"budget", "budget", "What each choice of physics changes"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn strategy{this, "strategy", "", "the strategy's label", {Role::key}};
  TextColumn quantity{this, "quantity", "", "a column of the result, in its unit", {Role::key}};
  TextColumn source{this, "source", "", "what was varied, or `numerical` or `total`", {Role::key}};
  NumberColumn central{this, "central", "", "the result itself"};
  NumberColumn low{this, "low", "", "the least value under that source; `nan` if none was tried"};
  NumberColumn high{this, "high", "", "and the greatest"};
  TextColumn reason{this, "reason", "", "why some or all of the source could not be tried"};
  TextColumn changes{this, "changes", "", "each change that was tried, and the value that it gave"};
} budget;

}  // namespace col

/// `col::budget` and then the other keys of a stage's first table, such as v. Empty if that table
/// has no column for a budget.
std::optional<Schema> budget_schema(const Schema& first);

/// Null if none was asked for.
const Table* budget_of(const Results& results);

}  // namespace wallflow::framework
