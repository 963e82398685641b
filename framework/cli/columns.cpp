// wallflow columns: the stages' tables, from their own declarations.
#include <algorithm>

#include "cli/commands.hpp"
#include "data/budget.hpp"
#include "pipeline/stage.hpp"

namespace wallflow::framework {
namespace {

/// The columns of its .tsv file, or else those that it lacks.
void list_columns(const Schema& schema, const Column* owner, bool in_tsv, TextTable& table) {
  const bool numbered =
      owner != nullptr && owner->reach == Reach::tsv && owner->role != Role::shares;
  for (const Column& column : schema.columns) {
    const bool spread = column.parts != nullptr && column.role != Role::shares;
    if (in_tsv == (column.reach == Reach::tsv && !spread && (owner == nullptr || numbered))) {
      const std::string name = owner == nullptr ? column.name
                               : in_tsv
                                   ? column.name + "_" + std::to_string(column.first_number) + ", …"
                                   : owner->name + "." + column.name;
      const bool bulky =
          column.reach == Reach::hdf5 || (owner != nullptr && owner->reach == Reach::hdf5);
      table.rows.push_back(
          {name, column.unit, column.help + (bulky ? " (only in `results.h5`)" : "")});
    }
    if (column.parts != nullptr) {
      list_columns(*column.parts, &column, in_tsv, table);
    }
  }
}

std::string as_markdown(const TextTable& table) {
  std::string text = "\n" + table.title + "\n\n| column | unit | meaning |\n|---|---|---|\n";
  for (const std::vector<std::string>& row : table.rows) {
    text += "| `" + row[0] + "` | " + row[1] + " | " + markdown_text(row[2]) + " |\n";
  }
  return text;
}

}  // namespace

int columns_command(const Arguments& arguments) {
  std::string page =
      "# Columns\n\n`wallflow columns --markdown` writes this page from the columns' declarations. "
      "T is the "
      "recipe's\ntemperature. [Result files](results.md) has the rest of a folder.\n";
  std::vector<TextTable> tables;
  std::vector<const Schema*> schemas;
  for (const Stage* stage : stages()) {
    std::ranges::copy_if(stage->about().tables, std::back_inserter(schemas),
                         [&](const Schema* one) { return std::ranges::count(schemas, one) == 0; });
  }
  schemas.push_back(&col::budget);
  for (const Schema* schema : schemas) {
    page += "\n## `" + schema->file + ".tsv`\n";
    for (const bool in_tsv : {true, false}) {
      TextTable table{
          .title = in_tsv ? schema->help + ", in `" + schema->file + ".tsv`:"
                          : "`" + schema->name + "` in `summary.json` and `results.h5` also has:",
          .header = {"column", "unit", "meaning"},
          .first_number = 3};
      list_columns(*schema, nullptr, in_tsv, table);
      if (!table.rows.empty() && (in_tsv || schema->storage != Schema::Storage::derived)) {
        page += as_markdown(tables.emplace_back(std::move(table)));
      }
    }
  }
  print(arguments.markdown ? page : to_text(tables));
  return 0;
}

}  // namespace wallflow::framework
