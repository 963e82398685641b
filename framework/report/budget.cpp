#include "report/budget.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "base/strings.hpp"
#include "data/budget.hpp"

namespace wallflow::framework {
namespace {

using col::budget;

constexpr std::size_t most_spreads = 8;
constexpr const char* only_numerical =
    "Errors are numerical only. --budget finds what the physics leaves uncertain.";

/// The rows of one quantity of one result, from `numerical` to `total`.
struct Sources {
  std::string place;  ///< "FS, v = 0.4"
  std::span<const Row> rows;
  std::string title;  ///< the quantity's, for a page

  [[nodiscard]] const Row& total() const { return rows.back(); }
  /// Those that were tried, without the total, and the widest first.
  [[nodiscard]] std::vector<const Row*> by_size() const {
    std::vector<const Row*> tried;
    for (const Row& row : rows.first(rows.size() - 1)) {
      if (std::isfinite(budget.low(row))) {
        tried.push_back(&row);
      }
    }
    std::ranges::stable_sort(tried, {},
                             [](const Row* row) { return budget.low(row) - budget.high(row); });
    return tried;
  }
};

std::vector<Sources> all_sources(const Results& results, const Table& table) {
  std::vector<Sources> all;
  auto first = table.rows.begin();
  for (auto row = first; row != table.rows.end(); ++row) {
    if (budget.source(*row) != "total") {
      continue;
    }
    std::vector<std::string> keys = {budget.strategy(*row)};
    if (results.cases.size() > 1) {
      keys.insert(keys.begin(), budget.case_label(*row));
    }
    for (std::size_t i = budget.columns.size(); i < row->cells.size(); ++i) {
      keys.push_back(table.schema.columns[i].name + " = " + text_of(row->cells[i], 0));
    }
    if (std::isfinite(budget.central(*row)) && row != first) {
      const Schema& schema = results.tables.front().schema;
      const std::size_t column = schema.find(budget.quantity(*row));
      const char* title = column < schema.columns.size() ? schema.columns[column].title : nullptr;
      all.push_back(
          {join(keys, ", "), {first, row + 1}, title != nullptr ? title : budget.quantity(*row)});
    }
    first = row + 1;
  }
  return all;
}

/// If they are many: those of the first strategy, evenly spaced.
std::vector<Sources> chosen(std::vector<Sources> all) {
  if (all.size() > most_spreads) {
    std::erase_if(all, [first = all.front().total()](const Sources& one) {
      return budget.strategy(one.total()) != budget.strategy(first) ||
             budget.case_label(one.total()) != budget.case_label(first);
    });
  }
  std::vector<Sources> few;
  const std::size_t count = std::min(all.size(), most_spreads);
  for (std::size_t n = 0; n < count; ++n) {
    few.push_back(all[n * (all.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  }
  return few;
}

/// To two digits, as 140 and not 1.4e+02.
std::string briefly(double error) { return rounded(number_in(rounded(error, 2)), 5); }

std::string both_errors(const Sources& sources, const std::string& quantity) {
  const Row& total = sources.total();
  const double central = budget.central(total);
  const std::vector<const Row*> tried = sources.by_size();
  return sources.place + ": " + quantity + " = " + rounded(central, 5) + " ± " +
         briefly(budget.high(sources.rows.front()) - central) + " (numerical)" +
         (tried.size() < 2 ? ", and no choice of physics could be varied"
                           : " +" + briefly(budget.high(total) - central) + " −" +
                                 briefly(central - budget.low(total)) +
                                 " (total; widest: " + budget.source(tried.front()) + ")");
}

Panel bars(const Sources& sources) {
  const Row& total = sources.total();
  const std::vector<const Row*> tried = sources.by_size();
  Panel panel{
      .title = sources.place,
      .x = {sources.title, budget.low(total) > 0 && budget.high(total) > 30 * budget.low(total)},
      .y = {.from = -0.7, .to = static_cast<double>(tried.size()) - 0.3},
      .x_marks = {budget.central(total)}};
  for (auto row = tried.rbegin(); row != tried.rend(); ++row) {
    const auto y = static_cast<double>(panel.y.names.size());
    panel.y.names.push_back(budget.source(*row));
    const double low = budget.low(*row);
    const double high = budget.high(*row);
    panel.curves.push_back({.style = 1,
                            .x = {low, high, high, low},
                            .y = {y - 0.3, y - 0.3, y + 0.3, y + 0.3},
                            .draw = Curve::Draw::area});
  }
  return panel;
}

TextTable source_table(const Sources& sources) {
  TextTable table{.title = sources.place + ": " + sources.title,
                  .header = {"source", "what was tried", "what was not", "low", "high"},
                  .first_number = 3,
                  .folded = true};
  for (const Row& row : sources.rows) {
    table.rows.push_back({budget.source(row), budget.changes(row), budget.reason(row),
                          rounded(budget.low(row), 5), rounded(budget.high(row), 5)});
  }
  return table;
}

}  // namespace

std::string budget_summary(const Results& results) {
  const Table* table = budget_of(results);
  if (table == nullptr) {
    return budget_schema(results.tables.front().schema) ? only_numerical + std::string("\n") : "";
  }
  const std::vector<Sources> all = all_sources(results, *table);
  std::string text;
  for (const Sources& sources : chosen(all)) {
    text += printable(both_errors(sources, budget.quantity(sources.total()))) + "\n";
  }
  const std::string gaps = all.empty() ? "" : budget.reason(all.front().total());
  return text + "The total is a spread among choices" + (gaps.empty() ? "" : ", and ") +
         printable(gaps) + ". budget.tsv has each source.\n";
}

std::size_t lines_for_answer(const Results& results) {
  constexpr std::size_t screen = 27;  // of 30, as a warning or two and the folder's name follow
  return screen - static_cast<std::size_t>(std::ranges::count(budget_summary(results), '\n'));
}

Chapter budget_chapter(const Results& results) {
  Chapter chapter{.heading = "What the physics leaves uncertain"};
  const Table* table = budget_of(results);
  if (table == nullptr) {
    if (budget_schema(results.tables.front().schema)) {
      chapter.paragraphs = {only_numerical};
    }
    return chapter;
  }
  const std::vector<Sources> all = all_sources(results, *table);
  Figure figure{"budget",
                "The least and the greatest value under each source, by size. The upright line is "
                "the result. This is a spread among choices, and not a confidence interval."};
  for (const Sources& sources : chosen(all)) {
    chapter.items.push_back(both_errors(sources, sources.title));
    add_if_drawn(figure, bars(sources));
    chapter.tables.push_back(source_table(sources));
  }
  figure.caption += all.size() > most_spreads ? " budget.tsv has the other results." : "";
  chapter.figures = {figure};
  return chapter;
}

}  // namespace wallflow::framework
