#include "scan/scan.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "base/log.hpp"
#include "output/folder.hpp"
#include "scan/crew.hpp"
#include "scan/output.hpp"
#include "scan/points.hpp"
#include "scan/store.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

bool looks_like_key(const std::string& name) {
  const std::vector<std::string>& tables = top_level_keys();
  return std::any_of(tables.begin(), tables.end(),
                     [&](const std::string& table) { return name.starts_with(table + "."); });
}

/// Refuses what is wrong whatever the row, such as a process with an undeclared leg. Plugins are
/// prepared only by the crew, where one that crashes does no harm.
void check_recipe(const Points& points, Crew& crew, const Progress& progress) {
  std::set<std::string> causes;
  for (const std::size_t row : points.spread()) {
    crew.submit({.row = row, .check_only = true, .overrides = points.overrides(row)});
    std::vector<Record> answers;
    while (answers.empty()) {
      if (progress) {
        progress(0, points.size());
      }
      answers = crew.collect();
    }
    const Record& answer = answers.front();
    if (answer.status != "invalid_input") {
      return;
    }
    if (answer.wrong_key) {
      throw InputError(answer.errors.front());
    }
    causes.insert(answer.errors.front());
  }
  if (causes.size() == 1) {
    throw InputError(*causes.begin());
  }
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

ScanHead head_of(const Points& points, const internal::Table& table) {
  const Plan& plan = points.example();
  ScanHead head{.identity = points.identity(),
                .size = points.size(),
                .command = plan.has_model() ? "velocity" : "run",
                .title = plan.title,
                .recipe = plan.resolved,
                .source = table.source(),
                .names = points.names(),
                .citations = plan.citations,
                .files = points.named_files()};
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
  return head;
}

void solve_rows(const Points& points, const ScanOptions& options, Crew& crew, Store& store) {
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
  if (done > 0) {
    log_notice(std::to_string(done) + " of " + std::to_string(total) + " points are done already");
  }

  // With fewer points than cores, each point gets several.
  const auto threads = static_cast<int>(thread_count() / std::max<std::size_t>(rows.size(), 1));
  for (std::size_t next = 0; done < total;) {
    for (; next < rows.size() && crew.has_room(rows.size() - next); ++next) {
      crew.submit({.row = rows[next],
                   .threads = std::max(threads, 1),
                   .overrides = points.overrides(rows[next])});
    }
    for (Record& record : crew.collect()) {
      if (record.table.empty()) {
        record.table = points.failed_table(record.row, Failure(record.status, ""));
      }
      store.append(record);
      ++done;
    }
    if (options.progress) {
      options.progress(done, total);
    }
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
  tell_of_carried(points, table);
  tell_of_hashes(table);
  Crew crew(recipe, thread_count(), options.time_limit, options.ranks);
  check_recipe(points, crew, options.progress);

  const Shard& shard = options.shard;
  const bool whole = shard.count == 1;
  std::optional<OutputFolder> folder;
  if (whole) {
    folder.emplace(options.folder, OutputFolder::Mode::scan);
  }
  Store::found(options.folder, head_of(points, table), [&, row = std::size_t{0}]() mutable {
    InputRow input{points.line(row), points.cells(row)};
    ++row;
    return input;
  });
  Store store(options.folder, whole ? Store::Access::whole : Store::Access::shard);
  store.write_to(whole ? "points"
                       : "shard-" + std::to_string(shard.index == 0 ? shard.count : shard.index) +
                             "-of-" + std::to_string(shard.count));
  solve_rows(points, options, crew, store);
  return folder ? write_scan(store, *folder) : summarise_shard(store, shard);
}

ScanSummary merge_scans(const std::vector<fs::path>& folders, const fs::path& out) {
  // Nothing is written until all are known to be of one scan.
  const ScanHead head = Store(folders.front(), Store::Access::whole).head();
  for (const fs::path& other : folders) {
    require_same_scan(other, Store(other, Store::Access::whole).head(), head);
  }
  OutputFolder folder(out, OutputFolder::Mode::scan);
  Store::found(out, head, Store(folders.front(), Store::Access::whole).input_rows());
  Store merged(out, Store::Access::whole);
  merged.write_to("points");
  for (const fs::path& other : folders) {
    if (fs::equivalent(other, out)) {
      continue;
    }
    const Store part(other, Store::Access::whole);
    for (std::size_t row = 0; row < head.size; ++row) {
      if (part.has(row) && (!merged.has(row) || (part.succeeded(row) && !merged.succeeded(row)))) {
        merged.append(part.read(row));
      }
    }
  }

  std::vector<std::string> missing;
  for (std::size_t row = 0; row < head.size; ++row) {
    if (!merged.has(row)) {
      missing.push_back(std::to_string(row + 1));
    }
  }
  if (!missing.empty()) {
    throw InputError("the scan is unfinished: " + std::to_string(missing.size()) + " of its " +
                     std::to_string(head.size) + " points are missing (rows " +
                     internal::listed(missing) + "); run it, or their shards, again");
  }
  return write_scan(merged, folder);
}

bool holds_scan(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / scan_marker / "scan", ignored);
}

}  // namespace wallflow::framework
