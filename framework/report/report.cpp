#include "report/report.hpp"

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

constexpr std::size_t most_messages = 200;

std::string count_of(std::size_t count, const std::string& thing) {
  return std::to_string(count) + " " + thing + (count == 1 ? "" : "s");
}

Chapter failures(const Results& results) {
  const auto& [schema, rows] = results.tables.front();
  TextTable table{.header = {"where", "status", "cause"}, .first_number = 3};
  std::size_t count = 0;
  for (const Row& row : rows) {
    if (schema.failed(row) && ++count <= most_messages) {
      table.rows.push_back(
          {results.place_of(row), schema.text(row, Role::status), schema.text(row, Role::message)});
    }
  }
  Chapter chapter{.heading = "Failures", .tables = {table}, .alert = true};
  if (count > 0) {
    chapter.paragraphs = {std::to_string(count) + " of " + count_of(rows.size(), "point") +
                          " failed. Their numbers are nan, and the plots leave them out." +
                          (count > most_messages ? " The first are listed here." : "")};
  }
  return chapter;
}

Chapter warnings(const Results& results, const std::string& replaced) {
  Chapter chapter{.heading = "Warnings", .items = results.warnings, .alert = true};
  std::erase_if(chapter.items, [&](const std::string& warning) {
    return !replaced.empty() && warning.starts_with(replaced);
  });
  if (chapter.items.size() > most_messages) {
    chapter.items.resize(most_messages);
    chapter.items.push_back("summary.json has " +
                            std::to_string(results.warnings.size() - most_messages) + " more.");
  }
  return chapter;
}

Chapter what_was_run(const Results& results) {
  Chapter chapter{.heading = "What was run"};
  for (const CaseResult& result : results.cases) {
    std::vector<std::string> title;
    if (result.label != "default") {
      title.push_back("Case " + result.label);
    }
    if (result.temperature > 0) {
      title.push_back("T = " + rounded(result.temperature, 8) + " GeV");
    }
    TextTable& table =
        chapter.tables.emplace_back(TextTable{.title = join(title, ", "),
                                              .header = {"kind", "label", "plugin", "parameters"},
                                              .first_number = 4,
                                              .folded = true});
    for (const PluginRecord& use : result.plugins) {
      std::vector<std::string> settings;
      for (const auto& [name, value] : use.numbers) {
        settings.push_back(name + " = " + rounded(value, 8));
      }
      for (const auto& [name, value] : use.words) {
        settings.push_back(join({name, value}, " = "));
      }
      table.rows.push_back({use.kind, use.label, use.name, join(settings, ", ")});
    }
  }
  return chapter;
}

}  // namespace

Page page_of(const Results& results, std::vector<Chapter> chapters) {
  Page page{.title = results.title,
            .subtitle = "wallflow " + results.version + " · " +
                        count_of(results.tables.front().rows.size(), "point") + " in " +
                        rounded(results.seconds, 3) + " s on " +
                        count_of(static_cast<std::size_t>(results.threads), "thread"),
            .chapters = std::move(chapters)};
  Chapter& result = page.chapters.front();
  result.leads = true;
  page.chapters.insert(page.chapters.begin() + 1, warnings(results, result.replaces));
  page.chapters.insert(page.chapters.begin(), failures(results));
  page.chapters.push_back(what_was_run(results));
  page.chapters.push_back({.heading = "Recipe", .listing = results.recipe});
  page.chapters.push_back(citations_chapter(results.citations));
  return page;
}

}  // namespace wallflow::framework
