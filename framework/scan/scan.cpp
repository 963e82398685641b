#include "scan/scan.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "base/log.hpp"
#include "base/strings.hpp"
#include "scan/continuation.hpp"
#include "scan/dispatcher.hpp"
#include "scan/format_1.hpp"
#include "scan/output.hpp"
#include "scan/points.hpp"
#include "scan/store.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

bool looks_like_key(const std::string& name) {
  const std::vector<std::string> tables = top_level_keys();
  return std::any_of(tables.begin(), tables.end(),
                     [&](const std::string& table) { return name.starts_with(table + "."); });
}

Record checked(const Points& points, std::size_t row, Dispatcher& dispatcher,
               const Progress& progress) {
  dispatcher.submit({.row = row, .check_only = true, .overrides = points.overrides(row)});
  std::vector<Record> answers;
  while (answers.empty()) {
    if (progress) {
      progress(0, points.size());
    }
    answers = dispatcher.collect();
  }
  return answers.front();
}

/// Refuses what is wrong whatever the row, such as a process with an undeclared leg. Plugins are
/// prepared only by the workers, where one that crashes does no harm. Returns the first valid
/// row's.
Record check_recipe(const Points& points, Dispatcher& dispatcher, const ScanOptions& options) {
  std::set<std::string> causes;
  std::size_t invalid = 0;
  for (const std::size_t row : points.spread()) {
    Record answer = checked(points, row, dispatcher, options.progress);
    if (answer.wrong_key) {
      throw InputError(answer.errors.front());
    }
    if (answer.status == "invalid_input") {
      causes.insert(answer.errors.front());
      ++invalid;
    } else if (options.host == nullptr || !answer.note.empty()) {
      return answer;
    }
  }
  if (causes.size() == 1 && invalid == points.spread().size()) {
    throw InputError(*causes.begin());
  }
  return {};
}

void tell_of_carried(const Points& points, const internal::Table& table) {
  std::vector<std::string> carried;
  for (std::size_t column = 0; column < table.names().size(); ++column) {
    if (!points.is_key(column)) {
      carried.push_back(internal::in_quotes(table.names()[column]));
    }
  }
  if (!carried.empty()) {
    log_notice("these columns are no recipe keys, and are only carried through: " +
               internal::listed(carried));
  }
}

void tell_of_hashes(const internal::Table& table) {
  const auto tell = [&](const std::vector<std::size_t>& lines, const std::string& what) {
    std::vector<std::string> numbers(lines.size());
    std::ranges::transform(lines, numbers.begin(), [](std::size_t n) { return std::to_string(n); });
    if (!lines.empty()) {
      log_notice(printable(table.source()) + ": " + what + ": " + internal::listed(numbers));
    }
  };
  tell(table.hashed_lines(),
       "these lines start with # but are full rows, and so are points (a blank after the # makes "
       "one a comment)");
  tell(table.skipped_lines(), "these lines look like rows, but are comments and so are skipped");
}

/// `check` is what `check_recipe` returned.
ScanInput input_of(const Recipe& recipe, const Points& points, const internal::Table& table,
                   const Record& check) {
  const Plan& plan = points.example();
  ScanHead head{.size = points.size(),
                .command = plan.command,
                .title = plan.title,
                .recipe = plan.resolved,
                .source = table.source(),
                .names = points.names(),
                .citations = plan.citations,
                .files = points.named_files(),
                .given = given_values(recipe)};
  Recipe stamped = recipe;
  if (!check.note.empty()) {
    head.files["the function at row " + std::to_string(check.row + 1)] = check.note;
    stamped.set(check.note);
  }
  for (const Case& one : plan.cases) {
    for (const PluginRecord& use : one.plugins) {
      if (fs::path(use.file).parent_path() != shipped_plugins()) {
        head.plugins[use.name] = fingerprint_of_file(use.file);
      }
    }
  }
  for (std::size_t column = 0; column < head.names.size(); ++column) {
    head.roles += points.is_key(column) ? 'k' : '-';
  }
  const auto rows = [&points]() -> std::function<InputRow()> {
    return [&points, row = std::size_t{0}]() mutable {
      ++row;
      return InputRow{points.line(row - 1), points.cells(row - 1)};
    };
  };
  // Any fingerprint would do. With this one, shards that were begun under format 1 still merge.
  head.seal = format_1::seal(stamped, plan.files, head.names, head.size, rows());
  return {head, rows, [=, &plan](const ScanHead& stored) {
            // Its seal has the title, unless that was only the file's name.
            Recipe retitled = stamped;
            std::erase_if(retitled.overrides,
                          [](const Node& change) { return change.find("title") != nullptr; });
            Recipe untitled = retitled;
            std::erase_if(untitled.root.children,
                          [](const Node& child) { return child.key == "title"; });
            retitled.root.set("title", Node::of(stored.title));
            return std::ranges::any_of(
                std::array<Recipe, 3>{stamped, retitled, untitled}, [&](const Recipe& one) {
                  return format_1::seal(one, plan.files, stored.names, stored.size, rows()) ==
                         stored.seal;
                });
          }};
}

void solve_rows(const Points& points, const ScanOptions& options, Dispatcher& dispatcher,
                Store& store) {
  std::size_t total = 0;
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (options.shard.holds(row)) {
      ++total;
      if (!(options.retry_failed ? store.succeeded(row) : store.has(row))) {
        rows.push_back(row);
      }
    }
  }
  std::size_t done = total - rows.size();
  if (done > 0 && options.crew.size == 1) {
    log_notice(std::to_string(done) + " of " + std::to_string(total) + " points are done already");
  }

  // With fewer points than cores, each point gets several.
  const auto threads = static_cast<int>(thread_count() / std::max<std::size_t>(rows.size(), 1));
  for (std::size_t next = 0; done < total;) {
    for (; next < rows.size() && dispatcher.has_room(rows.size() - next); ++next) {
      dispatcher.submit({.row = rows[next],
                         .threads = std::max(threads, 1),
                         .overrides = points.overrides(rows[next])});
    }
    for (Record& record : dispatcher.collect()) {
      if (record.columns.empty()) {
        Record failed = points.failed(record.row, Failure(record.status, ""));
        record.columns = std::move(failed.columns);
        record.rows = std::move(failed.rows);
      }
      store.append(record);
      ++done;
    }
    if (options.progress) {
      options.progress(done, total);
    }
  }
}

std::string journal_of(const Shard& shard) {
  return "shard-" + std::to_string((shard.index + shard.count - 1) % shard.count + 1) + "-of-" +
         std::to_string(shard.count);
}

/// Each of a crew starts with a part of its own, and then takes any part that nobody holds. So the
/// scan is whole even if the others start late, or are at work on other scans.
void solve_with_crew(const Points& points, const ScanOptions& options, Dispatcher& dispatcher,
                     Store& store) {
  const auto& [index, count] = options.shard;
  const std::size_t parts = options.crew.size;
  for (std::size_t n = 0; n < parts; ++n) {
    ScanOptions part = options;
    part.shard = {index + count * ((options.crew.rank + n) % parts), count * parts};
    try {
      part.retry_failed = !store.take_over(journal_of(part.shard)) && options.retry_failed;
    } catch (const InUse&) {
      continue;
    }
    solve_rows(points, part, dispatcher, store);
  }
}

}  // namespace

internal::Table read_points(const fs::path& file) {
  return parse_points(read_user_text(file, internal::Table::max_bytes), file);
}

internal::Table parse_points(std::string_view text, const std::string& source) {
  return {text, source, looks_like_key, internal::Table::Hashes::may_be_ids};
}

ScanSummary run_scan(const Recipe& recipe, const internal::Table& table,
                     const ScanOptions& options) {
  const Points points(recipe, table, options.points_folder);
  const bool leads = options.crew.rank == 0;
  if (leads) {
    tell_of_carried(points, table);
    tell_of_hashes(table);
  }
  Dispatcher dispatcher({recipe, options.time_limit}, thread_count(), options.program, options.host,
                        options.ranks);
  const ScanInput input =
      input_of(recipe, points, table, check_recipe(points, dispatcher, options));

  const Shard& shard = options.shard;
  const bool whole = shard.count == 1;
  if (whole && leads) {
    scan_folder(options.folder);  // to fail early; it is then left free for `wallflow report`
  }
  std::optional<Store> store;
  ScanOptions rest = options;
  if (options.crew.size > 1) {
    solve_with_crew(points, options, dispatcher,
                    store.emplace(options.folder, Store::Access::crew, &input));
    rest.retry_failed = false;
    try {
      store.emplace(options.folder, whole ? Store::Access::whole : Store::Access::look);
    } catch (const InUse&) {
      return {};
    }
  } else {
    store.emplace(options.folder, whole ? Store::Access::whole : Store::Access::shard, &input);
  }
  if (whole || options.crew.size == 1) {
    store->write_to(whole ? "points" : journal_of(shard));
    solve_rows(points, rest, dispatcher, *store);
  }
  const ScanTable finished(*store, [&](std::size_t row) { return shard.holds(row); });
  if (whole) {
    OutputFolder folder = scan_folder(options.folder);
    write_scan(finished, folder);
  }
  return finished.summary();
}

ScanSummary merge_scans(const std::vector<fs::path>& folders, const fs::path& out) {
  // Nothing is written until all are known to be of one scan: the longest.
  std::vector<ScanInput> parts(folders.size());
  std::ranges::transform(folders, parts.begin(), stored_scan);
  const auto longest =
      std::ranges::max_element(parts, {}, [](const ScanInput& one) { return one.head.size; });
  const ScanInput whole = stored_scan(folders[longest - parts.begin()]);
  for (std::size_t n = 0; n < folders.size(); ++n) {
    require_continuation(folders[n], parts[n], whole);
  }
  OutputFolder folder = scan_folder(out);
  Store merged(out, Store::Access::whole, &whole);
  merged.write_to("points");
  for (const fs::path& other : folders) {
    if (fs::equivalent(other, out)) {
      continue;
    }
    const Store part(other, Store::Access::whole);
    for (std::size_t row = 0; row < part.head().size; ++row) {
      if (part.has(row) && (!merged.has(row) || (part.succeeded(row) && !merged.succeeded(row)))) {
        merged.append(part.read(row));
      }
    }
  }
  const ScanTable table(merged);
  if (const std::string missing = table.missing(); !missing.empty()) {
    throw InputError("the scan is unfinished: " + missing + "; run it, or their shards, again");
  }
  write_scan(table, folder);
  return table.summary();
}

bool holds_scan(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / scan_marker / "scan", ignored);
}

}  // namespace wallflow::framework
