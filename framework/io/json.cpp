// summary.json. JSON has no NaN, so a failed point's numbers are null.
#include <gsl/gsl_version.h>

#include <nlohmann/json.hpp>

#include "io/files.hpp"

namespace wallflow::framework {
namespace {

using Json = nlohmann::ordered_json;

std::string printed(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// A list of objects. Shares are an object instead, by their key.
Json rows_json(const Schema& schema, const Rows& rows, bool by_key = false) {
  Json all = by_key ? Json::object() : Json::array();
  for (const Row& row : rows) {
    Json& object = by_key ? all[schema.text(row, Role::key)] : all.emplace_back();
    for (std::size_t i = 0; i < schema.columns.size(); ++i) {
      const Column& column = schema.columns[i];
      const auto json_of = [&]<class T>(const T& value) {
        if constexpr (std::is_same_v<T, Rows>) {
          return rows_json(*column.parts, value, column.role == Role::shares);
        } else {
          return Json(value);
        }
      };
      if (column.reach <= Reach::json && !(by_key && column.role == Role::key)) {
        object[column.name] = std::visit(json_of, row.cells[i]);
      }
    }
  }
  return all;
}

Json columns_json(const Schema& schema) {
  const Table about = description(schema);
  return rows_json(about.schema, about.rows);
}

}  // namespace

std::string summary_json(const Results& results) {
  Json summary = {{"format", results.format},
                  {"command", results.command},
                  {"title", results.title},
                  {"ok", results.ok()},
                  {"versions",
                   {{"wallflow", results.version},
                    {"abi", internal::abi_version},
                    {"compiler", __VERSION__},
                    {"gsl", gsl_version}}},
                  {"threads", results.threads},
                  {"seconds", results.seconds},
                  {"warnings", results.warnings},
                  {"plugins", Json::array()}};
  for (const CaseResult& one : results.cases) {
    for (const PluginRecord& use : one.plugins) {
      summary["plugins"].push_back({{"case", one.label},
                                    {"kind", use.kind},
                                    {"label", use.label},
                                    {"name", use.name},
                                    {"file", use.file}});
    }
  }
  for (const auto& [schema, rows] : results.tables) {
    summary[schema.name] = rows_json(schema, rows);
  }
  for (const Table& table : results.tables) {
    summary["columns"][table.schema.name] = columns_json(table.schema);
  }
  return printed(summary);
}

std::string scan_summary_json(const std::string& title, const Schema& schema,
                              const ScanSummary& summary) {
  return printed({{"format", scan_format},
                  {"command", "scan"},
                  {"title", title},
                  {"ok", summary.failed == 0},
                  {"versions", {{"wallflow", WALLFLOW_VERSION}}},
                  {"seconds", summary.seconds},
                  {"points", summary.points},
                  {"failed", summary.failed},
                  {"outcomes", summary.outcomes},
                  {"columns", {{schema.name, columns_json(schema)}}}});
}

}  // namespace wallflow::framework
