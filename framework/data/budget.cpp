#include "data/budget.hpp"

#include <algorithm>

namespace wallflow::framework {

std::optional<Schema> budget_schema(const Schema& first) {
  if (std::ranges::none_of(first.columns, &Column::budget_error)) {
    return {};
  }
  Schema schema = static_cast<const Schema&>(col::budget);
  std::ranges::copy_if(first.columns, std::back_inserter(schema.columns), [](const Column& one) {
    return one.role == Role::key && col::budget.find(one.name) == col::budget.columns.size();
  });
  return schema;
}

const Table* budget_of(const Results& results) {
  const Table& last = results.tables.back();
  return last.schema.name == col::budget.name ? &last : nullptr;
}

}  // namespace wallflow::framework
