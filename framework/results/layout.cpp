// The names here are stored in users' files: add to them, but never change one.
#include "results/layout.hpp"

#include <algorithm>

#include "results/archive.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

void describe_sample(Archive& archive, Sample& sample) {
  archive.value("kind", sample.kind);
  archive.value("numbers", sample.numbers);
  archive.value("words", sample.words);
  archive.arrays("arrays", sample.arrays);
}

/// An item of one point's list, beside that point's place.
template <class T>
struct Owned {
  int point = 0;
  T item = {};
};

/// Lets `describe` store all points' lists `member` as one.
template <class T, class Member, class Describe>
void describe_owned(Archive& archive, std::vector<Point>& points, const Member& member,
                    const Describe& describe) {
  std::vector<Owned<T>> all;
  for (std::size_t n = 0; n < points.size(); ++n) {
    for (const T& item : std::invoke(member, points[n])) {
      all.push_back({static_cast<int>(n), item});
    }
  }
  if (archive.writing() && all.empty()) {
    return;
  }
  describe(all);
  for (std::size_t n = 0; !archive.writing() && n < all.size(); ++n) {
    Archive::require(static_cast<std::size_t>(all[n].point) < points.size());
    std::invoke(member, points[all[n].point]).push_back(std::move(all[n].item));
  }
}

// A reference to a member, however deep, for Archive::column.
#define MEMBER(path) ([](auto& row) -> auto& { return row.path; })

void describe_points(Archive& archive, std::vector<Point>& points) {
  archive.group("points", [&](Archive& table) {
    table.column("case", points, MEMBER(case_label));
    table.column("strategy", points, MEMBER(strategy));
    table.column("v", points, MEMBER(velocity), "");
    table.column("friction", points, MEMBER(total.value), "T^4");
    table.column("error", points, MEMBER(total.error), "T^4");
    table.column("status", points, MEMBER(status));
    table.column("message", points, MEMBER(message));
    table.column("seconds", points, MEMBER(seconds), "s");
    table.column("perturbation", points, MEMBER(diagnostics.perturbation), "");
    table.column("iterations", points, MEMBER(diagnostics.iterations));
    table.column("history", points, MEMBER(diagnostics.history), "T^4");
    table.column("history_step", points, MEMBER(diagnostics.history_step));
  });
  describe_owned<SpeciesResult>(archive, points, MEMBER(species), [&](auto& rows) {
    archive.group("species", [&](Archive& table) {
      table.column("point", rows, MEMBER(point));
      table.column("label", rows, MEMBER(item.label));
      table.column("friction", rows, MEMBER(item.friction.value), "T^4");
      table.column("error", rows, MEMBER(item.friction.error), "T^4");
      table.column("F", rows, MEMBER(item.density), "T^5");
    });
  });
  describe_owned<std::string>(archive, points, MEMBER(diagnostics.warnings), [&](auto& rows) {
    archive.group("point_warnings", [&](Archive& table) {
      table.column("point", rows, MEMBER(point));
      table.column("message", rows, MEMBER(item));
    });
  });
  describe_owned<Sample>(archive, points, MEMBER(samples), [&](auto& rows) {
    archive.list("samples", rows, [](Archive& inner, Owned<Sample>& row) {
      inner.value("point", row.point);
      describe_sample(inner, row.item);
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
  });
  archive.list("samples", one.samples, describe_sample);
}

void describe_wall(Archive& archive, WallResult& wall) {
  archive.value("case", wall.case_label);
  archive.value("strategy", wall.strategy);
  archive.value("outcome", wall.outcome);
  archive.value("failed", wall.failed);
  archive.value("message", wall.message);
  archive.value("solves", wall.solves);
  archive.value("seconds", wall.seconds);
  for (const WallNumber& number : wall_numbers) {
    archive.value(number.name, wall.*number.member, number.unit);
  }
  archive.list("fields", wall.fields, [](Archive& inner, FieldResult& field) {
    inner.value("name", field.name);
    inner.value("outside", field.outside, "GeV");
    inner.value("inside", field.inside, "GeV");
    inner.value("width", field.width, "1/T");
    inner.value("centre", field.centre, "1/T");
  });
  archive.list("zeros", wall.zeros, [](Archive& inner, PressureZero& zero) {
    inner.value("v_w", zero.v_w);
    inner.value("error", zero.error);
    inner.value("stable", zero.stable);
    inner.value("regime", zero.regime);
  });
  archive.list("samples", wall.samples, describe_sample);
}

void describe(Archive& archive, Results& results) {
  archive.value("version", results.version);
  archive.value("command", results.command);
  archive.value("title", results.title);
  archive.value("recipe", results.recipe);
  archive.value("warnings", results.warnings);
  archive.value("threads", results.threads);
  archive.value("seconds", results.seconds);
  archive.list("cases", results.cases, describe_case);
  describe_points(archive, results.points);
  archive.list("walls", results.walls, describe_wall);
  archive.list("citations", results.citations, [](Archive& inner, Reference& reference) {
    inner.value("key", reference.key);
    inner.value("authors", reference.authors);
    inner.value("title", reference.title);
    inner.value("year", reference.year);
    inner.value("arxiv", reference.arxiv);
  });
}

/// What the readers of Results rely on: each point has its case, and each profile fits its z.
bool consistent(const Results& results) {
  for (const CaseResult& one : results.cases) {
    for (const MassProfile& mass : one.masses) {
      if (mass.mass2.size() != one.z.size()) {
        return false;
      }
    }
  }
  for (const Point& point : results.points) {
    const auto one =
        std::find_if(results.cases.begin(), results.cases.end(),
                     [&](const CaseResult& other) { return other.label == point.case_label; });
    if (one == results.cases.end() ||
        std::any_of(point.species.begin(), point.species.end(), [&](const SpeciesResult& species) {
          return species.density.size() != one->z.size();
        })) {
      return false;
    }
  }
  return !results.cases.empty();
}

}  // namespace

std::string results_h5(const Results& results) {
  return Archive::write([&](Archive& archive) {
    auto& only_read = const_cast<Results&>(results);
    archive.value("format", only_read.format);
    describe(archive, only_read);
  });
}

Results read_results(const fs::path& folder) {
  const fs::path file = folder / "results.h5";
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) {
    const char* cause = !fs::is_directory(folder, ignored) ? "there is no such folder"
                        : fs::exists(folder / "scan.tsv", ignored)
                            ? "it holds a scan, whose results are in scan.tsv, and not one run"
                            : "not a result folder, as it has no results.h5";
    throw InputError(folder.string() + ": " + cause);
  }
  Results results{.format = 0};
  Archive::read(file, [&](Archive& archive) {
    archive.value("format", results.format);
    refuse_newer(file, results.format);
    describe(archive, results);
  });
  if (results.format < 1 || !consistent(results)) {
    throw damaged_file(file);
  }
  return results;
}

}  // namespace wallflow::framework
