// The names here are stored in users' files: add to them, but never change one.
#include "io/layout.hpp"

#include <algorithm>
#include <utility>

#include "io/archive.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

void describe_sample(Archive& archive, Sample& sample) {
  archive.value("kind", sample.kind);
  archive.value("numbers", sample.numbers);
  archive.value("words", sample.words);
  archive.arrays("arrays", sample.arrays);
}

void describe_row(Archive& archive, const Schema& schema, Row& row) {
  if (!archive.writing()) {
    row = schema.row();
  }
  for (std::size_t i = 0; i < schema.columns.size(); ++i) {
    const Column& column = schema.columns[i];
    const auto describe = [&]<class T>(T& value) {
      if constexpr (std::is_same_v<T, Rows>) {
        archive.list(column.name, value,
                     [&](Archive& inner, Row& part) { describe_row(inner, *column.parts, part); });
      } else if constexpr (std::is_same_v<T, Numbers>) {
        archive.array(column.name, value, column.unit);
      } else if constexpr (std::is_same_v<T, double>) {
        archive.value(column.name, value, column.unit);
      } else {
        archive.value(column.name, value);
      }
    };
    std::visit(describe, row.cells[i]);
  }
  archive.list("samples", row.samples, describe_sample);
}

/// In reading, the first column sets the number of rows.
template <class T, class Stored>
void describe_column(Archive& archive, const Schema& schema, std::size_t index, Rows& rows) {
  std::vector<Stored> cells;
  for (std::size_t n = 0; archive.writing() && n < rows.size(); ++n) {
    cells.push_back(std::get<T>(rows[n].cells[index]));
  }
  const Column& column = schema.columns[index];
  if constexpr (std::is_same_v<T, double> || std::is_same_v<T, Numbers>) {
    archive.array(column.name, cells, column.unit);
  } else {
    archive.array(column.name, cells);
  }
  if (!archive.writing() && !cells.empty()) {
    Archive::require(rows.empty() || rows.size() == cells.size());
    rows.resize(cells.size(), schema.row());
    for (std::size_t n = 0; n < rows.size(); ++n) {
      rows[n].cells[index] = static_cast<T>(std::move(cells[n]));
    }
  }
}

void describe_columns(Archive& archive, const Schema& schema, Rows& rows) {
  for (std::size_t i = 0; i < schema.columns.size(); ++i) {
    const auto describe = [&]<class T>(const T& /*blank*/) {
      if constexpr (!std::is_same_v<T, Rows>) {
        describe_column<T, std::conditional_t<std::is_same_v<T, bool>, int, T>>(archive, schema, i,
                                                                                rows);
      }
    };
    std::visit(describe, schema.columns[i].blank);
  }
}

/// Lets `describe(items, owners)` store a list of every row as one, with each item's row.
template <class Member, class Describe>
void describe_owned(Archive& archive, Rows& rows, const Member& member, const Describe& describe) {
  std::decay_t<decltype(member(rows[0]))> items;
  std::vector<int> owners;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    items.insert(items.end(), member(rows[n]).begin(), member(rows[n]).end());
    owners.resize(items.size(), static_cast<int>(n));
  }
  if (archive.writing() && items.empty()) {
    return;
  }
  describe(items, owners);
  for (std::size_t n = 0; !archive.writing() && n < items.size(); ++n) {
    Archive::require(n < owners.size() && static_cast<std::size_t>(owners[n]) < rows.size());
    member(rows[owners[n]]).push_back(std::move(items[n]));
  }
}

// An object costs HDF5 far more than a value does, so the parts of all rows make one table too.
void describe_table(Archive& archive, const Schema& schema, Rows& rows) {
  if (schema.storage == Schema::Storage::rows) {
    return archive.list(schema.name, rows,
                        [&](Archive& inner, Row& row) { describe_row(inner, schema, row); });
  }
  archive.group(schema.name, [&](Archive& table) { describe_columns(table, schema, rows); });
  for (std::size_t i = 0; i < schema.columns.size(); ++i) {
    if (const Column& column = schema.columns[i]; column.parts != nullptr) {
      const auto parts_of = [i](Row& row) -> Rows& { return std::get<Rows>(row.cells[i]); };
      describe_owned(archive, rows, parts_of, [&](Rows& parts, std::vector<int>& owners) {
        archive.group(column.name, [&](Archive& table) {
          table.array("point", owners);
          describe_columns(table, *column.parts, parts);
        });
      });
    }
  }
}

/// Those of the rows of a table that is stored by columns.
void describe_samples(Archive& archive, const std::string& name, Rows& rows) {
  const auto samples_of = [](Row& row) -> std::vector<Sample>& { return row.samples; };
  describe_owned(archive, rows, samples_of,
                 [&](std::vector<Sample>& samples, std::vector<int>& owners) {
                   archive.list(name, samples, [&](Archive& inner, Sample& sample) {
                     owners.resize(samples.size());
                     inner.value("point", owners[&sample - samples.data()]);
                     describe_sample(inner, sample);
                   });
                 });
}

void describe_case(Archive& archive, CaseResult& one) {
  archive.value("label", one.label);
  archive.value("temperature", one.temperature, "GeV");
  archive.value("width", one.width, "1/T");
  archive.array("z", one.z, "1/T");
  archive.list("masses", one.masses, [](Archive& inner, MassProfile& mass) {
    inner.value("label", mass.label);
    inner.array("mass2", mass.mass2, "T^2");
  });
  archive.list("plugins", one.plugins, [](Archive& inner, PluginRecord& use) {
    inner.value("kind", use.kind);
    inner.value("label", use.label);
    inner.value("name", use.name);
    inner.value("file", use.file);
    inner.value("numbers", use.numbers);
    inner.value("words", use.words);
    inner.value("roles", use.roles);
    // Before roles were stored, a parameter's name was its role.
    bool has_roles = inner.writing();
    inner.value("has_roles", has_roles);
    if (!has_roles && use.numbers.contains("order")) {
      use.roles["order"] = use.numbers.at("order");
    }
  });
  archive.list("samples", one.samples, describe_sample);
}

void describe(Archive& archive, Results& results) {
  archive.value("version", results.version);
  archive.value("title", results.title);
  archive.value("recipe", results.recipe);
  archive.value("warnings", results.warnings);
  archive.value("threads", results.threads);
  archive.value("seconds", results.seconds);
  archive.list("cases", results.cases, describe_case);
  bool first = true;
  for (auto& [schema, rows] : results.tables) {
    describe_table(archive, schema, rows);
    if (schema.storage == Schema::Storage::columns) {
      describe_samples(archive, std::exchange(first, false) ? "samples" : schema.name + "_samples",
                       rows);
    }
  }
  archive.list("citations", results.citations, [](Archive& inner, Reference& reference) {
    inner.value("key", reference.key);
    inner.value("authors", reference.authors);
    inner.value("title", reference.title);
    inner.value("year", reference.year);
    inner.value("arxiv", reference.arxiv);
  });
}

void put_descriptions(Archive& archive, const std::vector<Table>& tables) {
  archive.group("columns", [&](Archive& all) {
    for (const Table& table : tables) {
      Table about = description(table.schema);
      describe_table(all, about.schema, about.rows);
    }
  });
}

}  // namespace

std::string results_h5(const Results& results) {
  return Archive::write([&](Archive& archive) {
    auto& only_read = const_cast<Results&>(results);
    archive.value("format", only_read.format);
    archive.value("command", only_read.command);
    describe(archive, only_read);
    put_descriptions(archive, results.tables);
  });
}

Results read_results_h5(const fs::path& file, const TablesOf& tables_of) {
  Results results{.format = 0};
  Archive::read(file, [&](Archive& archive) {
    archive.value("format", results.format);
    refuse_newer(file, results.format, results_format);
    archive.value("command", results.command);
    Archive::require(results.format >= 1);
    results.tables = tables_of(results.command);
    describe(archive, results);
    Archive::require(!results.cases.empty());
  });
  return results;
}

std::string scan_h5(const ScanFile& scan) {
  const Schema& schema = scan.schema;
  const auto put_block = [&](Archive& table, std::size_t first, const Rows& block) {
    for (std::size_t i = 0; i < schema.columns.size(); ++i) {
      const Column& column = schema.columns[i];
      // A slash would make a group, and a lone dot is the group itself.
      const std::string name =
          column.name == "." ? "․" : internal::replace_all(column.name, "/", "∕");
      const bool is_text = std::holds_alternative<std::string>(column.blank);
      Numbers numbers;
      std::vector<std::string> texts;
      for (const Row& row : block) {
        is_text ? texts.push_back(text_of(row.cells[i], 0))
                : numbers.push_back(number_of(row.cells[i]));
      }
      is_text ? table.put_rows(name, first, scan.rows, texts, scan.longest[i])
              : table.put_rows(name, first, scan.rows, numbers, column.unit);
    }
  };
  return Archive::write([&](Archive& archive) {
    int format = scan_format;
    archive.value("format", format);
    for (auto [name, word] : scan.words) {
      archive.value(name, word);
    }
    put_descriptions(archive, {{schema}});
    archive.group(schema.name, [&](Archive& table) {
      Rows block;
      std::size_t written = 0;
      scan.visit([&](const Row& row) {
        block.push_back(row);
        if (block.size() == 1024 || written + block.size() == scan.rows) {
          put_block(table, written, block);
          written += std::exchange(block, {}).size();
        }
      });
    });
  });
}

}  // namespace wallflow::framework
