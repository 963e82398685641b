#include "report/overview.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_lines = 40;
constexpr std::size_t most_curves = 8;
constexpr std::size_t most_axes = 8;
constexpr std::size_t most_marks = 1000;

using Words = std::vector<std::string>;

bool is_text(const Column& column) { return std::holds_alternative<std::string>(column.blank); }

/// Of the columns with one of these roles, in their own order.
Words names_of(const Schema& schema, std::initializer_list<Role> roles) {
  Words names;
  for (const Column& column : schema.columns) {
    if (std::ranges::count(roles, column.role) > 0) {
      names.push_back(column.name);
    }
  }
  return names;
}

/// Empty where the table has no such column.
Words shown(const Schema& schema, const Row& row, const Words& names) {
  Words cells;
  for (const std::string& name : names) {
    const std::size_t i = schema.find(name);
    const Role role = i < row.cells.size() ? schema.columns[i].role : Role::none;
    const int digits = role == Role::error ? 2 : role == Role::value || role == Role::none ? 5 : 10;
    cells.push_back(i < row.cells.size() ? text_of(row.cells[i], digits) : "");
  }
  return cells;
}

Words headings(const Schema& schema, Words names) {
  std::ranges::for_each(
      names, [&](std::string& name) { name = heading_of(schema.columns[schema.find(name)]); });
  return names;
}

Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// The keys that are on no axis. One that only repeats an axis says nothing.
std::string curve_label(const Schema& schema, const Row& row, const Words& axes) {
  Words parts;
  for (const std::string& name : names_of(schema, {Role::key})) {
    const Cell& cell = row.cells[schema.find(name)];
    const auto repeats = [&](const std::string& axis) {
      return schema.number(row, axis) == number_of(cell);
    };
    if (const std::string* text = std::get_if<std::string>(&cell)) {
      parts.insert(parts.begin(), *text == "default" ? 0 : 1, *text);
    } else if (std::ranges::none_of(axes, repeats)) {
      parts.push_back(name + " = " + text_of(cell, 10));
    }
  }
  return join(parts, ", ");
}

struct Mark {
  const Schema* schema;
  const Row* row;
  double place;  ///< in its table, from 1
};
using Curves = std::vector<Named<std::vector<Mark>>>;

/// Against the rows' places if `axis` is empty.
Panel panel_against(const std::string& axis, const Curves& curves, bool joined) {
  Panel panel{.x = {.label = axis.empty() ? "row" : axis, .whole_numbers = axis.empty()}};
  double low = not_a_number;
  double high = not_a_number;
  for (auto [label, marks] : curves) {
    const auto x_of = [&](const Mark& mark) {
      return axis.empty() ? mark.place : mark.schema->number(*mark.row, axis);
    };
    std::erase_if(marks, [&](const Mark& mark) { return std::isnan(x_of(mark)); });
    std::ranges::stable_sort(marks, {}, x_of);
    Curve& curve = panel.curves.emplace_back(Curve{.label = label, .style = panel.curves.size()});
    for (const Mark& mark : marks) {
      curve.x.push_back(x_of(mark));
      curve.y.push_back(mark.schema->number(*mark.row, Role::value));
      curve.error.push_back(std::fmax(mark.schema->number(*mark.row, Role::error), 0));
      low = std::fmin(low, curve.x.back());
      high = std::fmax(high, curve.x.back());
    }
    // A result jumps where its outcome changes, so no line may join such points.
    const auto breaks = [&](const Mark& a, const Mark& b) {
      return x_of(a) == x_of(b) ||
             a.schema->text(*a.row, Role::status) != b.schema->text(*b.row, Role::status);
    };
    if (!joined || std::ranges::adjacent_find(marks, breaks) != marks.end()) {
      curve.draw = Curve::Draw::markers;
    }
  }
  panel.x.logarithmic = !axis.empty() && low > 0 && high >= 100 * low;
  return panel;
}

}  // namespace

double deviation(double value, double reference) {
  return reference == 0 ? not_a_number : 100 * (value - reference) / std::abs(reference);
}

std::string percent(double deviation) {
  if (!std::isfinite(deviation)) {
    return "";
  }
  const double size = std::abs(deviation);
  const double shown = size < 1e-4 ? 0 : deviation;
  return (shown > 0 ? "+" : "") + rounded(shown, size < 1 ? 2 : (size < 999 ? 3 : 5)) + "%";
}

std::string heading_of(const Column& column) {
  std::string unit = column.unit;
  for (const auto& [plain, raised] :
       {std::pair{"^2", "²"}, {"^3", "³"}, {"^4", "⁴"}, {"^5", "⁵"}}) {
    unit = internal::replace_all(unit, plain, raised);
  }
  return column.name + (unit.empty() ? "" : " (" + unit + ")");
}

void put_titles(Page& page, const Schema& flat) {
  std::map<std::string, std::string> titles;
  for (const Column& column : flat.columns) {
    if (column.role != Role::input && column.role != Role::carried) {
      Column titled = column;
      titled.name =
          column.title != nullptr ? column.title : internal::replace_all(column.name, "_", " ");
      titles[column.name] = titled.name;
      titles[heading_of(column)] = heading_of(titled);
    }
  }
  const auto put = [&](std::string& cell) { cell = titles.contains(cell) ? titles[cell] : cell; };
  for (Chapter& chapter : page.chapters) {
    for (TextTable& table : chapter.tables) {
      if (!table.header.empty() && table.header.front().empty()) {  // it lies on its side
        std::ranges::for_each(table.rows, [&](Words& row) { put(row.front()); });
      } else {
        std::ranges::for_each(table.header, put);
      }
    }
  }
}

TextTable overview(const Table& flat, bool every_column) {
  const Schema& schema = flat.schema;
  Words names = names_of(schema, {Role::carried, Role::input, Role::key, Role::status});
  TextTable table{.first_number = names.size()};
  names = names + (every_column ? names_of(schema, {Role::value, Role::error, Role::none})
                                : names_of(schema, {Role::value, Role::error}));
  table.header = headings(schema, names);
  for (const Row& row : flat.rows) {
    if (table.rows.size() == most_lines) {
      table.note = "These are the first rows. " + schema.file + ".tsv has them all.";
    } else if (schema.is_whole(row)) {
      table.rows.push_back(shown(schema, row, names));
    }
  }
  return table;
}

Figure against_keys(const std::string& name, const std::vector<Named<Table>>& tables) {
  const Schema& first = tables.front().content.schema;
  Words axes =
      names_of(first, {first.find(Role::input) < first.columns.size() ? Role::input : Role::key});
  Curves curves;
  bool thinned = false;
  for (const auto& [folder, table] : tables) {
    const auto& [schema, rows] = table;
    for (std::size_t n = 0; n < rows.size(); ++n) {
      if (!schema.is_whole(rows[n]) || std::isnan(schema.number(rows[n], Role::value))) {
        continue;
      }
      const std::string own = curve_label(schema, rows[n], axes);
      const std::string label = tables.size() == 1 ? own
                                : own.empty()      ? folder
                                                   : join({folder, own}, ": ");
      auto curve = std::ranges::find(curves, label, &Curves::value_type::name);
      if (!in_sample(n, rows.size(), most_curves * most_marks) ||
          (curve == curves.end() && curves.size() == most_curves)) {
        thinned = true;
        continue;
      }
      curve = curve != curves.end() ? curve : curves.insert(curve, {label, {}});
      curve->content.push_back({&schema, &rows[n], static_cast<double>(curve->content.size() + 1)});
    }
  }
  std::erase_if(axes, [&](const std::string& axis) {
    const std::vector<Curve> drawn = panel_against(axis, curves, false).curves;
    return std::ranges::all_of(
        drawn, [](const Curve& one) { return one.x.empty() || one.x.front() == one.x.back(); });
  });
  axes.resize(std::clamp<std::size_t>(axes.size(), 1, most_axes));
  Figure figure{.name = name};
  for (std::size_t i = 0; i < axes.size() && !curves.empty(); ++i) {
    const Column& value = first.columns[first.find(Role::value)];
    figure.caption = "The " + value.name + " against each key that varies." +
                     (thinned ? " This is a sample." : "");
    figure.panels.emplace_back(panel_against(axes[i], curves, axes.size() == 1)).y.label =
        math(value.name + (value.unit.empty() ? "" : " / " + value.unit));
  }
  return figure;
}

bool in_sample(std::size_t row, std::size_t rows, std::size_t wanted) {
  constexpr double golden = 0.6180339887498949;
  return std::fmod(golden * static_cast<double>(row), 1.0) * static_cast<double>(rows) <
         static_cast<double>(wanted);
}

TextTable side_by_side(const std::string& title, const std::vector<Named<Table>>& tables) {
  const Schema& first = tables.front().content.schema;
  const Rows& first_rows = tables.front().content.rows;
  // A row is matched by all the keys that the tables share, or else by all but its labels.
  Words keys = names_of(first, {Role::input, Role::key});
  std::erase_if(keys, [&](const std::string& key) {
    return std::ranges::any_of(tables, [&](const Named<Table>& other) {
      return other.content.schema.find(key) == other.content.schema.columns.size();
    });
  });
  Words places = keys;
  std::erase_if(places, [&](const std::string& key) {
    const Column& column = first.columns[first.find(key)];
    return column.role == Role::key && is_text(column);
  });
  const Words results =
      names_of(first, {Role::status}) + names_of(first, {Role::value, Role::error});
  const Words names = names_of(first, {Role::input, Role::key}) + results;

  struct Line {
    std::size_t like;
    Words cells;
  };
  std::vector<Line> lines;
  std::map<Words, std::size_t> by_keys;
  std::map<Words, std::size_t> by_place;
  std::string note = "Deviations are from the row with the same keys in " + tables.front().name +
                     ", or else from its first strategy there.";
  for (const auto& [folder, table] : tables) {
    const bool leads = &table == &tables.front().content;
    std::vector<double> sizes;
    for (std::size_t n = 0; n < table.rows.size(); ++n) {
      const Row& row = table.rows[n];
      if (!table.schema.is_whole(row)) {
        continue;
      }
      if (leads) {
        by_keys.try_emplace(shown(first, row, keys), n);
        by_place.try_emplace(shown(first, row, places), n);
      }
      const auto same = by_keys.find(shown(table.schema, row, keys));
      const auto near = by_place.find(shown(table.schema, row, places));
      const std::size_t like = leads                    ? n
                               : same != by_keys.end()  ? same->second
                               : near != by_place.end() ? near->second
                                                        : first_rows.size();
      const double change = leads || like == first_rows.size()
                                ? not_a_number
                                : deviation(table.schema.number(row, Role::value),
                                            first.number(first_rows[like], Role::value));
      lines.push_back(
          {like, Words{folder} + shown(table.schema, row, names) + Words{percent(change)}});
      sizes.insert(sizes.end(), std::isfinite(change) ? 1 : 0, std::abs(change));
    }
    std::ranges::sort(sizes);
    if (!leads && first.find(Role::input) < first.columns.size()) {  // a scan is too long to read
      note += " " + folder + " has " + std::to_string(sizes.size()) + " to compare";
      note += sizes.size() < 2 ? "."
                               : ": the median is " + rounded(sizes[sizes.size() / 2], 2) +
                                     "% and the largest " + rounded(sizes.back(), 2) + "%.";
    }
  }
  std::ranges::stable_sort(lines, {}, &Line::like);
  TextTable table{
      .title = title,
      .header = Words{"run"} + headings(first, names) + Words{"deviation"},
      .note = note + (lines.size() > 2 * most_lines ? " These are the first rows." : ""),
      .first_number = names.size() - results.size() + 2};
  for (std::size_t n = 0; n < std::min(lines.size(), 2 * most_lines); ++n) {
    table.rows.push_back(lines[n].cells);
  }
  return table;
}

}  // namespace wallflow::framework
