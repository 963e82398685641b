#include "report/text_table.hpp"

#include <algorithm>

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

std::string to_text(const TextTable& table) {
  std::vector<std::vector<std::string>> lines{table.header};
  lines.insert(lines.end(), table.rows.begin(), table.rows.end());
  std::vector<std::size_t> widths;
  for (auto& cells : lines) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t column = 0; column < cells.size(); ++column) {
      cells[column] = printable(cells[column]);
      widths[column] = std::max(widths[column], characters(cells[column]));
    }
  }
  std::string text = table.title.empty() ? "" : printable(table.title) + "\n";
  for (const auto& cells : lines) {
    std::string line;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string gap(widths[column] - characters(cells[column]), ' ');
      line += "  " + (column < table.first_number ? cells[column] + gap : gap + cells[column]);
    }
    text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
  }
  return table.note.empty() ? text : text + "  " + printable(table.note) + "\n";
}

}  // namespace

std::string to_text(const std::vector<TextTable>& tables) {
  std::string text;
  for (const TextTable& table : tables) {
    text += (text.empty() ? "" : "\n") + to_text(table);
  }
  return text;
}

std::size_t characters(const std::string& text) {
  return static_cast<std::size_t>(std::ranges::count_if(
      text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; }));
}

}  // namespace wallflow::framework
