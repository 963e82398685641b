#include "scan/format_1.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/files.hpp"
#include "base/strings.hpp"

namespace wallflow::framework::format_1 {
namespace {

/// Each field is ended by a tab, with its own tabs, line ends and backslashes escaped.
Texts unpack(std::string_view line) {
  Texts fields;
  std::string field;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '\t') {
      fields.push_back(std::exchange(field, {}));
    } else if (line[at] == '\\' && at + 1 < line.size()) {
      const char c = line[++at];
      field += c == 't' ? '\t' : c == 'n' ? '\n' : c;
    } else {
      field += line[at];
    }
  }
  return fields;
}

/// Its cells were as scan.tsv had them, with an apostrophe before what a spreadsheet would run.
bool is_active(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  return first != std::string::npos && first == cell.find_first_of("=+-@\"#");
}

Texts unguarded(Texts cells) {
  for (std::string& cell : cells) {
    cell.erase(0, cell.starts_with('\'') && is_active(cell.substr(1)) ? 1 : 0);
  }
  return cells;
}

std::string packed(const Texts& cells, bool numbers_are_bare) {
  std::string line;
  for (const std::string& cell : cells) {
    const std::string shown = printable(cell);
    line += is_active(shown) && !(numbers_are_bare && internal::parse_number(cell)) ? "'" : "";
    line += internal::replace_all(shown, "\\", "\\\\") + '\t';
  }
  return line;
}

}  // namespace

void read(std::string_view line, ScanHead& head) {
  const Texts fields = unpack(line);
  head = {fields.at(0),
          std::stoul(fields.at(1)),
          fields.at(2),
          fields.at(3),
          fields.at(4),
          fields.at(5),
          unguarded(unpack(fields.at(6))),
          fields.at(7),
          {}};
  for (const std::string& citation : unpack(fields.at(8))) {
    const Texts paper = unpack(citation);
    head.citations.push_back(
        {paper.at(0), paper.at(1), paper.at(2), std::stoi(paper.at(3)), paper.at(4)});
  }
  for (std::size_t n = 9; n < std::min<std::size_t>(fields.size(), 11); ++n) {
    const Texts pairs = unpack(fields[n]);
    for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
      (n == 9 ? head.files : head.plugins)[pairs[i]] = pairs[i + 1];
    }
  }
}

void read(std::string_view line, InputRow& input) {
  input.cells = unguarded(unpack(line));
  input.line = std::stoul(input.cells.at(input.cells.size() - 1));
  input.cells.pop_back();
}

void read(std::string_view line, Record& record) {
  const Texts fields = unpack(line);
  const Texts lines = split(fields.at(5), '\n');
  record = {std::stoul(fields[0]), fields[1],         number_in(fields[2]),
            unpack(fields[3]),     unpack(fields[4]), split(lines.front(), '\t')};
  constexpr std::array labels = {"case", "strategy", "species", "status", "outcome"};
  for (std::size_t n = 1; n + 1 < lines.size(); ++n) {
    Row& row = record.rows.emplace_back();
    for (const std::string& cell : unguarded(split(lines[n], '\t'))) {
      const bool is_label = std::ranges::count(labels, record.columns.at(row.cells.size())) > 0;
      row.cells.push_back(is_label ? Cell(cell) : Cell(number_in(cell)));
    }
  }
}

std::string seal(const Recipe& recipe, const Texts& files, const Texts& names, std::size_t size,
                 const std::function<InputRow()>& next_row) {
  std::string text = to_toml(recipe.root);
  for (const Node& change : recipe.overrides) {
    text += to_toml(change);
  }
  for (const std::string& file : files) {
    text += fingerprint_of_file(file);
  }
  text += packed(names, false);
  for (std::size_t row = 0; row < size; ++row) {
    text = fingerprint(text.append(packed(next_row().cells, true)));
  }
  return text;
}

}  // namespace wallflow::framework::format_1
