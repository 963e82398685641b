#include "scan/points.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/files.hpp"
#include "base/strings.hpp"
#include "scan/worker.hpp"

namespace wallflow::framework {

Points::Points(const Recipe& recipe, const internal::Table& table, std::filesystem::path folder)
    : recipe_(recipe),
      table_(table),
      folder_(std::move(folder)),
      columns_(read_columns(recipe, table)) {
  check_rows();
}

std::string Points::header_origin() const {
  return table_.source() + ":" + std::to_string(table_.header_line());
}

void Points::check_rows() {
  // Whether a type fits depends on the column alone, so the first cell of each type speaks for all.
  std::set<std::pair<std::size_t, Node::Type>> seen;
  std::set<std::size_t> rows;
  for (std::size_t row = 0; row < size(); ++row) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (is_key(column) && seen.emplace(column, value(row, column).type).second) {
        rows.insert(row);
      }
    }
  }
  for (const std::size_t row : spread()) {
    rows.insert(row);
  }

  std::optional<RecipeError> first_error;
  const auto attempt = [&](std::size_t row) {
    try {
      Plan plan = outline(row, Failure("unsolved", ""));
      if (example_.cases.empty()) {
        example_ = std::move(plan);
        example_row_ = row;
      }
    } catch (const RecipeError& error) {
      if (error.fault() != RecipeError::Fault::value) {
        throw;
      }
      first_error = first_error.value_or(error);
    }
  };
  std::for_each(rows.begin(), rows.end(), attempt);
  for (std::size_t row = 0; example_.cases.empty() && row < std::min<std::size_t>(size(), 1000);) {
    attempt(row++);
  }
  if (example_.cases.empty() && first_error) {
    throw RecipeError(*first_error);
  }
}

Node Points::value(std::size_t row, std::size_t column) const {
  const std::string origin = table_.source() + ":" + std::to_string(line(row));
  const std::string_view text = table_.text(row, column);
  const std::string lower = internal::lower_case(text);
  Node node;
  std::optional<double> number = table_.number_if_any(row, column);
  if (!number && columns_[column].numeric) {
    number = table_.fraction_if_any(row, column);
  }
  if (number) {
    node = Node::of(*number);
    node.text = std::isnan(number_in(text)) ? shortest(*number) : std::string(text);
    node.origin = origin;
  } else {
    // Spreadsheets write TRUE, and NumPy and Mathematica their own NaN and True.
    const bool word = lower == "true" || lower == "false" || lower == "nan" || lower == "inf";
    node = parse_value(word ? lower : text, origin);
  }
  node.folder = folder_;
  return node;
}

std::vector<Node> Points::overrides(std::size_t row) const {
  std::vector<Node> changes;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (is_key(column)) {
      // The keys come from the header, and only the value from this row.
      Node cell = value(row, column);
      cell.key_origin = header_origin();
      changes.push_back(nest(columns_[column].key, std::move(cell)));
    }
  }
  return changes;
}

Texts Points::names() const {
  Texts header;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    header.push_back(is_key(column) ? dotted(columns_[column].key) : table_.names()[column]);
  }
  return header;
}

Texts Points::cells(std::size_t row) const {
  Texts texts;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    texts.push_back(is_key(column) ? value(row, column).text
                                   : std::string(table_.text(row, column)));
  }
  return texts;
}

std::vector<std::size_t> Points::spread() const {
  const std::size_t count = std::min<std::size_t>(size(), 16);
  std::vector<std::size_t> rows = {0};
  for (std::size_t i = 1; i < count; ++i) {
    rows.push_back(i * (size() - 1) / (count - 1));
  }
  return rows;
}

Plan Points::outline(std::size_t row, const Failure& failure) const {
  return make_plan(recipe_.with(overrides(row)), {.outline = failure});
}

Record Points::failed(std::size_t row, const Failure& failure) const {
  try {
    return solve_for_scan(outline(row, failure));
  } catch (const InputError&) {
    // No recipe at all, so its rows are those of another point, less that point's own velocity.
    Plan plan = outline(example_row_, failure);
    const auto sets_velocity = [](const ScanColumn& column) {
      return std::ranges::count(column.key, "velocity") > 0;
    };
    if (std::any_of(columns_.begin(), columns_.end(), sets_velocity)) {
      for (Case& one : plan.cases) {
        for (PreparedStrategy& strategy : one.strategies) {
          std::fill(strategy.velocities.begin(), strategy.velocities.end(), not_a_number);
        }
      }
    }
    return solve_for_scan(plan);
  }
}

std::map<std::string, std::string> Points::named_files() const {
  std::map<std::string, std::string> prints;
  for (const std::filesystem::path file : example_.files) {
    std::string name = "./" + file.filename().string();
    while (!prints.emplace(name, fingerprint_of_file(file)).second) {
      name.insert(0, "./");
    }
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (!is_key(column) || value(example_row_, column).type != Node::Type::text) {
      continue;
    }
    std::set<std::string> seen;
    for (std::size_t row = 0; row < size(); ++row) {
      const Node cell = value(row, column);
      if (seen.insert(cell.text).second) {
        const std::filesystem::path file = locate(cell.text, recipe_.folder, cell);
        if (std::error_code ignored; is_regular_file(file, ignored)) {
          prints[cell.text] = fingerprint_of_file(file);
        }
      }
    }
  }
  return prints;
}

}  // namespace wallflow::framework
