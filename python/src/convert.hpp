// Python's values → a recipe, and results → Python's values.
#pragma once

#include <pybind11/stl.h>

#include "arrays.hpp"
#include "output/files.hpp"
#include "recipe/recipe.hpp"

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
inline py::str text_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

inline py::list texts_of(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) {
    list.append(text_of(text));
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
      entry[text_of(data.name)] = array_of(data.values, data.shape);
    }
    all.append(entry);
  }
}

inline py::list samples_of(const Results& results) {
  using namespace py::literals;
  py::list all;
  for (const CaseResult& one : results.cases) {
    for (const Point& point : results.points) {
      if (point.case_label != one.label) {
        continue;
      }
      const py::dict place("case"_a = one.label, "strategy"_a = point.strategy,
                           "v"_a = point.velocity);
      for (const SpeciesResult& species : point.species) {
        add_samples({{.kind = "profile",
                      .words = {{"species", species.label}},
                      .arrays = {{"z", "", {}, one.z}, {"F", "", {}, species.density}}}},
                    place, all);
      }
      add_samples(point.samples, place, all);
    }
  }
  for (const WallResult& wall : results.walls) {
    add_samples(wall.samples, py::dict("case"_a = wall.case_label, "strategy"_a = wall.strategy),
                all);
  }
  return all;
}

/// The arguments of wallflow.Results. Its table and summary are the very files of a result folder.
inline py::dict describe(const Results& results) {
  using namespace py::literals;
  const bool walls = results.command == "velocity";
  return py::dict("table"_a = text_of(walls ? velocity_tsv(results) : friction_tsv(results)),
                  "summary"_a = text_of(summary_json(results)),
                  "recipe"_a = text_of(results.recipe), "warnings"_a = texts_of(results.warnings),
                  "errors"_a = texts_of(results.failures()), "samples"_a = samples_of(results));
}

}  // namespace wallflow::python
