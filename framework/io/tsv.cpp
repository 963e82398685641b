// Tables as .tsv files.
#include <algorithm>

#include "base/strings.hpp"
#include "io/files.hpp"

namespace wallflow::framework {

std::string text_cell(std::string_view text) {
  const std::string cell = printable(text);
  // Apostrophes that it has already get one more, so that a reader can always take one off.
  const std::size_t first = cell.find_first_not_of(' ', cell.find_first_not_of('\''));
  const bool active = first != std::string::npos && first == cell.find_first_of("=+-@\"#");
  return active ? "'" + cell : cell;
}

std::vector<std::string> tsv_names(const Schema& schema) {
  std::vector<std::string> names(schema.columns.size());
  std::ranges::transform(schema.columns, names.begin(), text_cell, &Column::name);
  return names;
}

std::vector<std::string> tsv_cells(const Schema& schema, const Row& row) {
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string text = text_of(row.cells[i], schema.columns[i].digits);
    cells.push_back(std::holds_alternative<std::string>(row.cells[i]) ? text_cell(text) : text);
  }
  return cells;
}

std::string tsv(const Table& flat) {
  std::string text = join(tsv_names(flat.schema), "\t") + '\n';
  for (const Row& row : flat.rows) {
    // Lists run down the file side by side, and the other cells are repeated.
    std::vector<std::string> cells = tsv_cells(flat.schema, row);
    for (std::size_t n = 0, lines = 1; n < lines; ++n) {
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const Numbers* list = std::get_if<Numbers>(&row.cells[i]);
        if (list != nullptr && n < list->size()) {
          lines = std::max(lines, list->size());
          cells[i] = rounded((*list)[n], flat.schema.columns[i].digits);
        }
        text.append(cells[i]).push_back(i + 1 < cells.size() ? '\t' : '\n');
      }
    }
  }
  return text;
}

}  // namespace wallflow::framework
