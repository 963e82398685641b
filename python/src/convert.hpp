// Python's values → a recipe, and results → Python's values.
#pragma once

#include <pybind11/stl.h>

#include "arrays.hpp"
#include "data/budget.hpp"
#include "io/files.hpp"
#include "recipe/recipe.hpp"
#include "scan/table.hpp"
#include "stages/friction/columns.hpp"

namespace wallflow::python {

namespace py = pybind11;
using namespace framework;

/// `value` holds only dicts, lists, texts, numbers and booleans.
inline Node node_of(const py::handle& value, const std::string& origin) {
  Node node;
  if (py::isinstance<py::dict>(value)) {
    for (const auto& [key, child] : py::reinterpret_borrow<py::dict>(value)) {
      node.set(key.cast<std::string>(), node_of(child, origin));
    }
  } else if (py::isinstance<py::list>(value)) {
    node.type = Node::Type::list;
    for (const py::handle& child : value) {
      node.children.push_back(node_of(child, origin));
    }
  } else if (py::isinstance<py::str>(value)) {
    node = Node::of(value.cast<std::string>());
  } else if (py::isinstance<py::bool_>(value)) {
    node = Node::of(value.cast<bool>());
  } else {
    node = Node::of(value.cast<double>());
  }
  node.origin = origin;
  node.folder = std::filesystem::current_path();
  return node;
}

/// `source` is a dict, or a path as bytes. `overrides` maps dotted keys to values.
inline Recipe recipe_of(const py::object& source, const py::dict& overrides) {
  Recipe recipe = py::isinstance<py::dict>(source)
                      ? Recipe{node_of(source, "recipe"), std::filesystem::current_path(), "recipe"}
                      : read_recipe(source.cast<std::string>());
  for (const auto& [key, value] : overrides) {
    recipe.overrides.push_back(
        nest(parse_key(key.cast<std::string>(), "set"), node_of(value, "set")));
  }
  return recipe;
}

/// A message may quote a file that is not UTF-8.
inline py::str str_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

inline py::list strs_of(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) {
    list.append(str_of(text));
  }
  return list;
}

inline py::object array_of(const std::vector<double>& values,
                           const std::vector<std::size_t>& shape = {}) {
  const py::object flat = ArrayMaker()(values);
  return shape.empty() ? flat : flat.attr("reshape")(shape);
}

inline void add_samples(const std::vector<Sample>& samples, const py::dict& place, py::list& all) {
  for (const Sample& sample : samples) {
    py::dict entry = place.attr("copy")();
    entry["kind"] = sample.kind;
    entry.attr("update")(sample.words);
    entry.attr("update")(sample.numbers);
    for (const Array& data : sample.arrays) {
      entry[str_of(data.name)] = array_of(data.values, data.shape);
    }
    all.append(entry);
  }
}

/// Each with the keys of its row.
inline py::list samples_of(const Results& results) {
  py::list all;
  for (const auto& [schema, rows] : results.tables) {
    for (const Row& row : rows) {
      const py::dict place;
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        const std::string* text = std::get_if<std::string>(&row.cells[i]);
        if (schema.columns[i].role == Role::key) {
          place[str_of(schema.columns[i].name)] =
              text != nullptr ? py::object(str_of(*text)) : py::cast(number_of(row.cells[i]));
        }
      }
      for (const Row& species : schema.name == col::point.name ? col::point.species(row) : Rows()) {
        const Numbers& z =
            std::ranges::find(results.cases, col::point.case_label(row), &CaseResult::label)->z;
        add_samples({{.kind = "profile",
                      .words = {{"species", col::species.label(species)}},
                      .arrays = {{"z", "", {}, z}, {"F", "", {}, col::species.density(species)}}}},
                    place, all);
      }
      add_samples(row.samples, place, all);
    }
  }
  return all;
}

/// A flat table, gathered a row at a time.
class Columns {
 public:
  explicit Columns(const Schema& schema)
      : schema_(schema), numbers_(schema.columns.size()), texts_(schema.columns.size()) {}

  void add(const Row& row) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      is_text(i) ? texts_[i].push_back(text_of(row.cells[i], 0))
                 : numbers_[i].push_back(number_of(row.cells[i]));
    }
  }

  /// The name, unit, help and values of each: an array of numbers, or a list of texts.
  [[nodiscard]] py::list to_python() const {
    py::list all;
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      const Column& column = schema_.columns[i];
      all.append(
          py::make_tuple(str_of(column.name), column.unit, column.help,
                         is_text(i) ? py::object(strs_of(texts_[i])) : array_of(numbers_[i])));
    }
    return all;
  }

 private:
  [[nodiscard]] bool is_text(std::size_t i) const {
    return std::holds_alternative<std::string>(schema_.columns[i].blank);
  }

  const Schema& schema_;
  std::vector<Numbers> numbers_;
  std::vector<Texts> texts_;
};

inline py::list columns_of(const Table& flat) {
  Columns columns(flat.schema);
  std::ranges::for_each(flat.rows, [&](const Row& row) { columns.add(row); });
  return columns.to_python();
}

/// The arguments of wallflow.Results._make.
inline py::dict describe(const Results& results) {
  using namespace py::literals;
  const Table* budget = budget_of(results);
  return py::dict("columns"_a = columns_of(flattened(results.tables.front())),
                  "budget"_a = budget != nullptr ? columns_of(*budget) : py::list(),
                  "summary"_a = str_of(summary_json(results)), "recipe"_a = str_of(results.recipe),
                  "warnings"_a = strs_of(results.warnings),
                  "errors"_a = strs_of(results.failures()), "samples"_a = samples_of(results));
}

inline py::dict describe_scan(const std::string& folder) {
  using namespace py::literals;
  const Store store(folder, Store::Access::look);
  const ScanTable table(store);
  if (const std::string missing = table.missing(); !missing.empty()) {
    throw InputError(folder + ": the scan is unfinished: " + missing +
                     "; run it again, or merge its shards");
  }
  Columns columns(table.schema());
  Texts warnings;
  Texts errors;
  py::list inputs;
  table.for_each([&](const ScanTable::Point& point) {
    for (const Row& row : point.rows) {
      columns.add(row);
      inputs.append(point.row);
    }
    for (const auto& [said, all] :
         {std::pair{&point.record.warnings, &warnings}, {&point.record.errors, &errors}}) {
      for (const std::string& message : *said) {
        all->push_back("line " + std::to_string(point.input.line) + ": " + message);
      }
    }
  });
  py::list budget;
  py::list budget_inputs;
  if (const std::optional<ScanTable> budgets = table.budget()) {
    Columns gathered(budgets->schema());
    budgets->for_each([&](const ScanTable::Point& point) {
      for (const Row& row : point.rows) {
        gathered.add(row);
        budget_inputs.append(point.row);
      }
    });
    budget = gathered.to_python();
  }
  const ScanHead& head = table.head();
  return py::dict(
      "columns"_a = columns.to_python(),
      "summary"_a = str_of(scan_summary_json(head.title, table.schema(), table.summary())),
      "recipe"_a = str_of(head.recipe), "warnings"_a = strs_of(warnings),
      "errors"_a = strs_of(errors), "samples"_a = py::list(), "points"_a = inputs,
      "budget"_a = budget, "budget_points"_a = budget_inputs);
}

}  // namespace wallflow::python
