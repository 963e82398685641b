#include "data/table.hpp"

#include <algorithm>
#include <array>

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

/// Where a column of a flattened table takes its value from.
struct Source {
  std::size_t column;
  std::size_t part = 0, part_column = 0;  ///< if that is a list of rows
};

void add_numbered(const Table& table, std::size_t index, Schema& flat,
                  std::vector<Source>& sources) {
  std::size_t most = 1;
  for (const Row& row : table.rows) {
    most = std::max(most, std::get<Rows>(row.cells[index]).size());
  }
  const std::vector<Column>& columns = table.schema.columns[index].parts->columns;
  for (std::size_t n = 0; n < most; ++n) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].reach == Reach::tsv && n + 1 >= columns[i].first_number) {
        flat.columns.emplace_back(columns[i]).name += "_" + std::to_string(n + 1);
        sources.push_back({index, n, i});
      }
    }
  }
}

/// Of a row's line: the share's own values stand in for those of the same name.
Row share_line(Row line, const Schema& flat, const Schema& parts, const Row& share) {
  for (std::size_t i = 0; i < parts.columns.size(); ++i) {
    const Column& column = parts.columns[i];
    const std::size_t place =
        column.role == Role::key ? flat.find(Role::shares) : flat.find(column.name);
    if (place < line.cells.size()) {
      line.cells[place] = share.cells[i];
    }
  }
  return line;
}

void describe(const Schema& schema, const std::string& prefix, Rows& rows) {
  constexpr std::array types = {"text", "number", "whole number", "flag", "numbers", "list"};
  for (const Column& column : schema.columns) {
    const std::string type = types.at(column.blank.index());
    rows.push_back({{prefix + column.name, type, column.unit, column.help}});
    if (column.parts != nullptr) {
      describe(*column.parts, prefix + column.name + ".", rows);
    }
  }
}

}  // namespace

Row Schema::row() const {
  Row blank{std::vector<Cell>(columns.size())};
  std::ranges::transform(columns, blank.cells.begin(), &Column::blank);
  return blank;
}

std::size_t Schema::find(Role role) const {
  return std::ranges::find(columns, role, &Column::role) - columns.begin();
}

std::size_t Schema::find(const std::string& column) const {
  return std::ranges::find(columns, column, &Column::name) - columns.begin();
}

std::string Schema::text(const Row& row, Role role) const {
  return find(role) < columns.size() ? text_of(row.cells[find(role)], 0) : "";
}

std::string Schema::text(const Row& row, const std::string& column) const {
  const std::size_t place = find(column);
  return place < row.cells.size() ? text_of(row.cells[place], 0) : "";
}

double Schema::number(const Row& row, Role role) const {
  return find(role) < columns.size() ? number_of(row.cells[find(role)]) : not_a_number;
}

double Schema::number(const Row& row, const std::string& column) const {
  const std::size_t place = find(column);
  return place < row.cells.size() ? number_of(row.cells[place]) : not_a_number;
}

bool Schema::failed(const Row& row) const {
  return find(Role::failed) < columns.size() ? number(row, Role::failed) != 0
                                             : text(row, Role::status) != "ok";
}

bool Schema::is_whole(const Row& row) const {
  return find(Role::shares) == columns.size() || text(row, Role::shares) == "total";
}

double number_of(const Cell& cell) {
  return std::visit(
      []<class T>(const T& value) {
        if constexpr (std::is_arithmetic_v<T>) {
          return static_cast<double>(value);
        }
        return not_a_number;
      },
      cell);
}

std::string text_of(const Cell& cell, int digits) {
  const std::string* text = std::get_if<std::string>(&cell);
  return text != nullptr ? *text
         : digits == 0   ? shortest(number_of(cell))
                         : rounded(number_of(cell), digits);
}

Table flattened(const Table& table) {
  const Schema& schema = table.schema;
  Table flat{{.name = schema.file, .file = schema.file, .help = schema.help}};
  std::vector<Source> sources;
  for (std::size_t i = 0; i < schema.columns.size(); ++i) {
    const Column& column = schema.columns[i];
    if (column.reach == Reach::tsv && column.parts != nullptr && column.role != Role::shares) {
      add_numbered(table, i, flat.schema, sources);
    } else if (column.reach == Reach::tsv) {
      flat.schema.columns.push_back(flat_column(schema, column.name, {}));
      sources.push_back({i});
    }
  }
  const std::size_t shares = schema.find(Role::shares);
  for (const Row& row : table.rows) {
    Row line = flat.schema.row();
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const auto [column, part, part_column] = sources[i];
      const Rows* parts = std::get_if<Rows>(&row.cells[column]);
      if (parts == nullptr) {
        line.cells[i] = row.cells[column];
      } else if (column == shares) {
        line.cells[i] = std::string("total");
      } else if (part < parts->size()) {
        line.cells[i] = (*parts)[part].cells[part_column];
      }
    }
    if (shares < row.cells.size() && schema.columns[shares].parts != nullptr) {
      for (const Row& share : std::get<Rows>(row.cells[shares])) {
        flat.rows.push_back(share_line(line, flat.schema, *schema.columns[shares].parts, share));
      }
    }
    flat.rows.push_back(std::move(line));
  }
  return flat;
}

Column flat_column(const Schema& schema, const std::string& name, const Cell& example) {
  Column found{{}, name, example.index() == 0 ? Cell() : not_a_number};
  for (const Column& column : schema.columns) {
    const Schema* parts = column.parts;
    const std::size_t place = parts != nullptr ? parts->find(name.substr(0, name.rfind('_'))) : 0;
    if (column.name == name) {
      found = column;
      found.blank = parts != nullptr ? Cell() : column.blank;
      found.parts = nullptr;
      break;
    }
    if (parts != nullptr && column.reach == Reach::tsv && place < parts->columns.size()) {
      found = parts->columns[place];
      found.name = name;
    }
  }
  return found;
}

Table description(const Schema& schema) {
  Table table{{.name = schema.name}};
  for (const char* name : {"name", "type", "unit", "help"}) {
    table.schema.columns.push_back({{}, name});
  }
  describe(schema, "", table.rows);
  return table;
}

}  // namespace wallflow::framework
