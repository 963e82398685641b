#include "scan/output.hpp"

#include <algorithm>
#include <fstream>

#include "base/strings.hpp"
#include "output/files.hpp"
#include "scan/report.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_messages = 100;

std::size_t place_of(const Fields& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) - names.begin();
}

/// The columns of all points' own tables. They differ only if the number of fields does.
Fields result_columns(const Store& store) {
  Fields columns;
  for (std::size_t row = 0; row < store.head().size; ++row) {
    const std::string table = store.read(row).table;
    for (const std::string& name : split(table.substr(0, table.find('\n')), '\t')) {
      if (place_of(columns, name) == columns.size()) {
        columns.push_back(name);
      }
    }
  }
  return columns;
}

std::vector<Fields> rows_of(const Record& record, const Fields& columns) {
  const Fields lines = split(record.table, '\n');
  const Fields own = split(lines.front(), '\t');
  std::vector<Fields> rows;
  for (std::size_t n = 1; n + 1 < lines.size(); ++n) {
    const Fields cells = split(lines[n], '\t');
    Fields& row = rows.emplace_back(columns.size(), "nan");
    for (std::size_t i = 0; i < own.size(); ++i) {
      row.at(place_of(columns, own[i])) = cells.at(i);
    }
  }
  return rows;
}

void count(const ScanHead& head, const InputRow& input, const Record& record,
           ScanSummary& summary) {
  ++summary.points;
  summary.failed += record.ok() ? 0 : 1;
  const std::string place = head.source + ":" + std::to_string(input.line) + ": ";
  for (const auto& [messages, kept] : {std::pair{&record.errors, &summary.errors},
                                       std::pair{&record.warnings, &summary.warnings}}) {
    for (const std::string& message : *messages) {
      // A warning that every point gives is worth one line.
      const auto repeats = [&](const std::string& other) { return other.ends_with(message); };
      if (kept->size() < most_messages &&
          (kept == &summary.errors || std::none_of(kept->begin(), kept->end(), repeats))) {
        kept->push_back(message.starts_with(place) ? message : place + message);
      }
    }
  }
}

/// A file that grows a line at a time, since a scan's may be too large to hold.
class Lines {
 public:
  explicit Lines(std::filesystem::path path)
      : path_(std::move(path)), stream_(path_, std::ios::binary) {}

  void add(const Fields& first, const Fields& second) {
    if (!(stream_ << join(first, "\t") << '\t' << join(second, "\t") << '\n')) {
      fail_to_write(path_);
    }
  }
  void close() {
    stream_.close();
    if (!stream_) {
      fail_to_write(path_);
    }
  }

 private:
  std::filesystem::path path_;
  std::ofstream stream_;
};

}  // namespace

ScanSummary summarise_shard(const Store& store, const Shard& shard) {
  ScanSummary summary;
  const std::function<InputRow()> next_row = store.input_rows();
  for (std::size_t row = 0; row < store.head().size; ++row) {
    const InputRow input = next_row();
    if (shard.holds(row)) {
      count(store.head(), input, store.read(row), summary);
    }
  }
  return summary;
}

ScanSummary write_scan(const Store& store, OutputFolder& folder) {
  const ScanHead& head = store.head();
  const Fields columns = result_columns(store);
  const std::size_t status = place_of(columns, head.command == "run" ? "status" : "outcome");
  const std::size_t species = place_of(columns, "species");
  Fields names = head.names;
  for (std::string& name : names) {
    name.insert(0, place_of(columns, name) < columns.size() ? "input_" : "");
  }

  Lines table(folder.staging() / "scan.tsv");
  Lines messages(folder.staging() / "messages.tsv");
  table.add(names, columns);
  messages.add({"line", "level"}, {"message"});
  ScanSummary summary;
  ScanReport report(head, columns);
  const std::function<InputRow()> next_row = store.input_rows();
  for (std::size_t row = 0; row < head.size; ++row) {
    const InputRow input = next_row();
    const Record record = store.read(row);
    count(head, input, record, summary);
    summary.seconds += record.seconds;
    for (const Fields& cells : rows_of(record, columns)) {
      table.add(input.cells, cells);
      if (species == columns.size() || cells[species] == "total") {
        ++summary.outcomes[cells.at(status)];
        report.add(row, input.cells, cells);
      }
    }
    for (const std::string& error : record.errors) {
      messages.add({std::to_string(input.line), "error"}, {text_cell(error)});
    }
    for (const std::string& warning : record.warnings) {
      messages.add({std::to_string(input.line), "warning"}, {text_cell(warning)});
    }
  }
  table.close();
  messages.close();

  folder.add("summary.json", scan_summary_json(head.title, summary));
  folder.add("recipe.toml", head.recipe);
  folder.add("citations.bib", citations_bib(head.citations));
  add_report(render(report.page(summary)), folder);
  folder.commit();
  return summary;
}

}  // namespace wallflow::framework
