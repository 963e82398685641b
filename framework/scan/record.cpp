// The names here are stored in users' scans: add to them, but never change one.
#include "scan/record.hpp"

#include <nlohmann/json.hpp>

namespace wallflow {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Reference, key, authors, title, year, arxiv)

namespace framework {

using nlohmann::json;

// A flat row has texts and numbers. JSON writes NaN as null.
void to_json(json& cells, const Row& row) {
  cells = json::array();
  for (const Cell& cell : row.cells) {
    const std::string* text = std::get_if<std::string>(&cell);
    cells.push_back(text != nullptr ? json(*text) : json(number_of(cell)));
  }
}

void from_json(const json& cells, Row& row) {
  for (const json& cell : cells) {
    row.cells.push_back(cell.is_string()
                            ? Cell(cell.get<std::string>())
                            : Cell(cell.is_null() ? not_a_number : cell.get<double>()));
  }
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Node, type, key, origin, key_origin, boolean, number, text,
                                   children, folder)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Recipe, root, folder, name, overrides, command)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assignment, recipe, time_limit)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Task, row, check_only, threads, overrides)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Record, row, status, seconds, errors, warnings,
                                                columns, rows, budget_columns, budget_rows,
                                                wrong_key, note)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ScanHead, seal, size, command, title, recipe,
                                                source, names, roles, citations, files, plugins,
                                                given)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InputRow, line, cells)

template <class T>
std::string to_message(const T& value) {
  std::string bytes;
  json::to_cbor(value, bytes);
  return bytes;
}

template <class T>
T from_message(std::string_view bytes) {
  return json::from_cbor(bytes).get<T>();
}

template <class T>
std::string to_line(const T& value) {
  return json(value).dump(-1, ' ', false, json::error_handler_t::replace);
}

template <class T>
T from_line(std::string_view line) {
  return json::parse(line).get<T>();
}

#define WALLFLOW_ENCODED(FORM, T)           \
  template std::string to_##FORM(const T&); \
  template T from_##FORM(std::string_view);
WALLFLOW_ENCODED(message, Assignment)
WALLFLOW_ENCODED(message, Task)
WALLFLOW_ENCODED(message, Record)
WALLFLOW_ENCODED(line, Record)
WALLFLOW_ENCODED(line, ScanHead)
WALLFLOW_ENCODED(line, InputRow)

}  // namespace framework
}  // namespace wallflow
