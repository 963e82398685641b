// The names here are stored in users' files: add to them, but never change one.
#include "results/layout.hpp"

#include <algorithm>

#include "results/archive.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

void describe_friction(Archive& archive, Estimate& friction) {
  archive.value("friction", friction.value, "T^4");
  archive.value("error", friction.error, "T^4");
}

void describe_sample(Archive& archive, Sample& sample) {
  archive.value("kind", sample.kind);
  archive.value("numbers", sample.numbers);
  archive.value("words", sample.words);
  archive.arrays("arrays", sample.arrays);
}

void describe_diagnostics(Archive& archive, Diagnostics& diagnostics) {
  archive.value("iterations", diagnostics.iterations);
  archive.array("history", diagnostics.history, "T^4");
  archive.value("history_step", diagnostics.history_step);
  archive.value("perturbation", diagnostics.perturbation);
  archive.value("warnings", diagnostics.warnings);
}

void describe_point(Archive& archive, Point& point) {
  archive.value("case", point.case_label);
  archive.value("strategy", point.strategy);
  archive.value("v", point.velocity);
  archive.value("status", point.status);
  archive.value("message", point.message);
  archive.value("seconds", point.seconds);
  describe_friction(archive, point.total);
  describe_diagnostics(archive, point.diagnostics);
  archive.list("species", point.species, [](Archive& inner, SpeciesResult& species) {
    inner.value("label", species.label);
    describe_friction(inner, species.friction);
    inner.array("F", species.density, "T^5");
  });
  archive.list("samples", point.samples, describe_sample);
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
  archive.list("plugins", one.plugins, [](Archive& inner, PluginUse& use) {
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
  archive.list("points", results.points, describe_point);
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
    throw InputError(folder.string() + (fs::is_directory(folder, ignored)
                                            ? ": not a result folder, as it has no results.h5"
                                            : ": there is no such folder"));
  }
  Results results{.format = 0};
  Archive::read(file, [&](Archive& archive) {
    archive.value("format", results.format);
    if (results.format > results_format) {
      throw InputError(file.string() + ": its format is " + std::to_string(results.format) +
                       ", from a newer wallflow; this one reads formats up to " +
                       std::to_string(results_format));
    }
    describe(archive, results);
  });
  if (results.format < 1 || !consistent(results)) {
    throw InputError(file.string() + ": the file is damaged, or is not one of wallflow's");
  }
  return results;
}

}  // namespace wallflow::framework
