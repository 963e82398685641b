#include "scan/report.hpp"

#include <algorithm>
#include <cmath>

#include "base/strings.hpp"
#include "results/results.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_points = 1000;
constexpr std::size_t most_series = 8;
constexpr std::size_t most_panels = 8;
constexpr std::size_t most_rows = 30;

/// A fixed scatter of the rows. Every n-th row would pick out one slice of a regular grid.
bool sampled(std::size_t row, std::size_t size) {
  constexpr double golden = 0.6180339887498949;
  return std::fmod(golden * static_cast<double>(row), 1.0) * static_cast<double>(size) <
         most_points;
}

}  // namespace

ScanReport::ScanReport(const ScanHead& head, Fields columns)
    : head_(head), columns_(std::move(columns)), friction_(head.command == "run") {
  for (std::size_t column = 0; column < head.names.size(); ++column) {
    scans_velocity_ = scans_velocity_ || head.names[column].ends_with(".velocity");
  }
  first_rows_.header = head.names;
  const Fields shown = friction_ ? Fields{"case", "strategy", "v", "friction", "error", "status"}
                                 : Fields{"case", "strategy", "v_w", "error", "outcome"};
  first_rows_.header.insert(first_rows_.header.end(), shown.begin(), shown.end());
}

std::string ScanReport::cell(const Fields& result, const std::string& name) const {
  return result.at(std::find(columns_.begin(), columns_.end(), name) - columns_.begin());
}

void ScanReport::add(std::size_t row, const Fields& input, const Fields& result) {
  if (first_rows_.rows.size() < most_rows) {
    Fields& cells = first_rows_.rows.emplace_back(input);
    for (std::size_t i = input.size(); i < first_rows_.header.size(); ++i) {
      const std::string& name = first_rows_.header[i];
      const std::string text = cell(result, name);
      const bool long_number = name == "friction" || name == "v_w" || name == "error";
      cells.push_back(long_number ? rounded(number_in(text), name == "error" ? 2 : 5) : text);
    }
  } else {
    first_rows_.note = "These are the first rows. scan.tsv has them all.";
  }

  Entry entry{.value = number_in(cell(result, friction_ ? "friction" : "v_w")),
              .error = number_in(cell(result, "error"))};
  if (std::isnan(entry.value)) {
    return;
  }
  std::string label = cell(result, "strategy");
  label += cell(result, "case") == "default" ? "" : ", " + cell(result, "case");
  label += friction_ && !scans_velocity_ ? ", v = " + cell(result, "v") : "";
  auto series = std::find_if(series_.begin(), series_.end(),
                             [&](const Series& one) { return one.label == label; });
  if (!sampled(row, head_.size) || (series == series_.end() && series_.size() == most_series)) {
    thinned_ = true;
    return;
  }
  if (series == series_.end()) {
    series = series_.insert(series, {label, {}});
  }
  for (std::size_t column = 0; column < input.size(); ++column) {
    entry.keys.push_back(head_.roles[column] == 'k' ? number_in(input[column]) : not_a_number);
  }
  entry.keys.push_back(static_cast<double>(row + 1));
  series->entries.push_back(std::move(entry));
}

std::vector<std::size_t> ScanReport::varying() const {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < head_.names.size(); ++column) {
    double low = not_a_number;
    double high = not_a_number;
    for (const Series& series : series_) {
      for (const Entry& entry : series.entries) {
        low = std::fmin(low, entry.keys[column]);
        high = std::fmax(high, entry.keys[column]);
      }
    }
    if (low < high && columns.size() < most_panels) {
      columns.push_back(column);
    }
  }
  return columns;
}

Panel ScanReport::panel(std::size_t column, bool joined) const {
  Panel drawn{.x = {.label = column < head_.names.size() ? head_.names[column] : "row"},
              .y = {.label = math(friction_ ? "friction / T^4" : "v_w")}};
  double low = not_a_number;
  double high = not_a_number;
  for (const Series& series : series_) {
    std::vector<const Entry*> order;
    for (const Entry& entry : series.entries) {
      if (!std::isnan(entry.keys[column])) {
        order.push_back(&entry);
      }
    }
    std::stable_sort(order.begin(), order.end(), [&](const Entry* a, const Entry* b) {
      return a->keys[column] < b->keys[column];
    });
    Curve curve{.label = series.label, .style = drawn.curves.size()};
    for (const Entry* entry : order) {
      curve.x.push_back(entry->keys[column]);
      curve.y.push_back(entry->value);
      curve.error.push_back(entry->error);
      low = std::fmin(low, curve.x.back());
      high = std::fmax(high, curve.x.back());
    }
    const bool single_valued = std::adjacent_find(curve.x.begin(), curve.x.end()) == curve.x.end();
    curve.draw = joined && single_valued ? Curve::Draw::automatic : Curve::Draw::markers;
    drawn.curves.push_back(std::move(curve));
  }
  drawn.x.logarithmic = column < head_.names.size() && low > 0 && high >= 100 * low;
  return drawn;
}

Page ScanReport::page(const ScanSummary& summary) const {
  Chapter results{.heading = friction_ ? "Friction" : "Wall velocity", .tables = {first_rows_}};
  if (!series_.empty()) {
    Figure figure{.name = "scan",
                  .caption = std::string(friction_ ? "The total friction" : "The wall's velocity") +
                             " against each key that the scan varies." +
                             (thinned_ ? " This is a sample: scan.tsv has all." : "")};
    std::vector<std::size_t> columns = varying();
    const bool joined = columns.size() == 1 && friction_;
    if (columns.empty()) {
      columns.push_back(head_.names.size());
    }
    for (const std::size_t column : columns) {
      figure.panels.push_back(panel(column, joined));
    }
    results.figures.push_back(std::move(figure));
  }

  TextTable outcomes{.header = {friction_ ? "status" : "outcome", "results"}, .first_number = 1};
  for (const auto& [name, count] : summary.outcomes) {
    outcomes.rows.push_back({name, std::to_string(count)});
  }
  Chapter failures{.heading = "Failures", .items = summary.errors, .alert = true};
  if (summary.failed > 0) {
    failures.paragraphs = {std::to_string(summary.failed) + " of " +
                           std::to_string(summary.points) +
                           " points failed, wholly or in part. messages.tsv has every cause."};
  }
  return {.title = head_.title,
          .subtitle = "wallflow " WALLFLOW_VERSION " · a scan of " +
                      std::to_string(summary.points) + " points from " + head_.source,
          .chapters = {std::move(results),
                       {.heading = "Outcomes", .tables = {outcomes}},
                       std::move(failures),
                       {.heading = "Warnings", .items = summary.warnings, .alert = true},
                       {.heading = "Recipe of one point", .listing = head_.recipe},
                       citations_chapter(head_.citations)}};
}

}  // namespace wallflow::framework
