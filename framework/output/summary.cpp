// summary.json. JSON has no NaN, so a failed point's numbers are null.
#include <gsl/gsl_version.h>

#include <nlohmann/json.hpp>

#include "output/files.hpp"

namespace wallflow::framework {
namespace {

using Json = nlohmann::ordered_json;

std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json summarise(const Point& point) {
  Json species = Json::object();
  for (const SpeciesResult& one : point.species) {
    species[one.label] = {{"friction", one.friction.value}, {"error", one.friction.error}};
  }
  return {{"case", point.case_label},
          {"strategy", point.strategy},
          {"v", point.velocity},
          {"friction", point.total.value},
          {"error", point.total.error},
          {"status", point.status},
          {"message", point.message},
          {"species", species},
          {"perturbation", point.diagnostics.perturbation},
          {"iterations", point.diagnostics.iterations},
          {"history", point.diagnostics.history},
          {"history_step", point.diagnostics.history_step},
          {"seconds", point.seconds}};
}

Json summarise(const WallResult& wall) {
  Json summary = {{"case", wall.case_label},
                  {"strategy", wall.strategy},
                  {"outcome", wall.outcome},
                  {"message", wall.message}};
  for (const WallNumber& number : wall_numbers) {
    summary[number.name] = wall.*number.member;
  }
  summary["fields"] = Json::array();
  summary["zeros"] = Json::array();
  for (const FieldResult& field : wall.fields) {
    summary["fields"].push_back({{"name", field.name},
                                 {"outside", field.outside},
                                 {"inside", field.inside},
                                 {"width", field.width},
                                 {"centre", field.centre}});
  }
  for (const PressureZero& zero : wall.zeros) {
    summary["zeros"].push_back({{"v_w", zero.v_w},
                                {"error", zero.error},
                                {"stable", zero.stable},
                                {"regime", zero.regime}});
  }
  summary["solves"] = wall.solves;
  summary["seconds"] = wall.seconds;
  return summary;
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
                  {"plugins", Json::array()},
                  {"points", Json::array()}};
  for (const CaseResult& one : results.cases) {
    for (const PluginRecord& use : one.plugins) {
      summary["plugins"].push_back({{"case", one.label},
                                    {"kind", use.kind},
                                    {"label", use.label},
                                    {"name", use.name},
                                    {"file", use.file}});
    }
  }
  for (const Point& point : results.points) {
    summary["points"].push_back(summarise(point));
  }
  for (const WallResult& wall : results.walls) {
    summary["walls"].push_back(summarise(wall));
  }
  return text_of(summary);
}

std::string scan_summary_json(const std::string& title, const ScanSummary& summary) {
  return text_of({{"format", results_format},
                  {"command", "scan"},
                  {"title", title},
                  {"ok", summary.failed == 0},
                  {"versions", {{"wallflow", WALLFLOW_VERSION}}},
                  {"seconds", summary.seconds},
                  {"points", summary.points},
                  {"failed", summary.failed},
                  {"outcomes", summary.outcomes}});
}

}  // namespace wallflow::framework
