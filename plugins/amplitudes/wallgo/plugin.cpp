#include <algorithm>
#include <set>

#include "file.hpp"
#include "process.hpp"
#include "wallflow/internal/references.hpp"
#include "wallflow/internal/text.hpp"

namespace {

using namespace wallflow;
using internal::in_quotes;
using wallgo::ElementFile;
using wallgo::Index;

std::string describe(const ElementFile& file, Index index) {
  const auto name = file.names.find(index);
  return "particle " + std::to_string(index) +
         (name == file.names.end() ? "" : " (" + in_quotes(name->second) + ")");
}

class WallGo final : public AmplitudeSet {
  Parameter<File> path{this, "file", "the matrix elements, in WallGo's JSON"};
  Parameter<std::vector<Entry>> particles{
      this,
      "particles",
      "the species for each of the file's particles, by name or by index; a particle that is "
      "named like a species needs no entry",
      {.fallback = std::vector<Entry>{}}};
  internal::FormulaParameters parameters{this};
  std::vector<Channel> merged;

  Index index_for(const ElementFile& file, const std::set<Index>& in_use,
                  const std::string& key) const {
    std::vector<std::string> names;
    std::vector<Index> named;
    for (const auto& [index, name] : file.names) {
      names.push_back(name);
      if (name == key) {
        named.push_back(index);
      }
    }
    if (named.size() > 1) {
      throw particles.error("the file has several particles named " + in_quotes(key) +
                            "; give them by index");
    }
    if (!named.empty()) {
      return named.front();
    }
    const double number = internal::parse_number(key).value_or(0.5);
    const auto index = static_cast<Index>(std::clamp(number, -2e9, 2e9));
    if (static_cast<double>(index) == number &&
        (in_use.contains(index) || file.names.contains(index))) {
      return index;
    }
    const std::string hint = internal::did_you_mean(key, names);
    throw particles.error("the file has no particle " + in_quotes(key) +
                          (hint.empty() ? "; it lists " + internal::listed(names) : hint));
  }

  /// The species of each index in use.
  std::map<Index, SpeciesInfo> match(const ElementFile& file,
                                     const std::vector<SpeciesInfo>& species) const {
    std::set<Index> in_use;
    for (const wallgo::Element& element : file.elements) {
      in_use.insert(element.particles.begin(), element.particles.end());
    }
    std::vector<std::string> labels(species.size());
    std::ranges::transform(species, labels.begin(), &SpeciesInfo::label);

    std::map<Index, std::string> chosen;
    for (const Entry& entry : *particles) {
      const std::string* label = std::get_if<std::string>(&entry.value);
      if (label == nullptr) {
        throw particles.error(in_quotes(entry.name) + " needs a species' label, not a number");
      }
      if (std::ranges::find(labels, *label) == labels.end()) {
        throw particles.error("the recipe declares no species " + in_quotes(*label) +
                              internal::did_you_mean(*label, labels));
      }
      const Index index = index_for(file, in_use, entry.name);
      if (!chosen.emplace(index, *label).second) {
        throw particles.error(describe(file, index) + " is given twice");
      }
    }
    chosen.insert(file.names.begin(), file.names.end());

    std::map<Index, SpeciesInfo> matched;
    std::map<std::string, Index> owner;
    for (const Index index : in_use) {
      const auto label = chosen.find(index);
      const auto found = label == chosen.end()
                             ? species.end()
                             : std::ranges::find(species, label->second, &SpeciesInfo::label);
      if (found == species.end()) {
        throw particles.error("the file uses " + describe(file, index) +
                              ", which has no species; declare one and add it to `particles`, by "
                              "name or as " +
                              std::to_string(index) + " = \"label\"");
      }
      if (const auto [first, is_new] = owner.emplace(found->label, index); !is_new) {
        throw particles.error(describe(file, first->second) + " and " + describe(file, index) +
                              " are both " + in_quotes(found->label) +
                              "; each needs a species of its own");
      }
      matched[index] = *found;
    }
    return matched;
  }

  void prepare(const Context& context) override {
    const ElementFile file = wallgo::read_elements(path->path);
    const std::map<Index, SpeciesInfo> species = match(file, context.species());
    internal::Scope scope(context, parameters, {"_s", "_t", "_u"});
    std::vector<wallgo::Side> sides;
    std::set<Index> with_entries;
    for (const wallgo::Element& element : file.elements) {
      const auto [a, b, c, d] = element.particles;
      if (species.at(a).perturbed) {
        with_entries.insert(a);
        sides.push_back(
            {{species.at(a).label, species.at(b).label, species.at(c).label, species.at(d).label},
             species.at(a).states,
             scope.compile(element.expression, "file", element.place + ": "),
             element.place});
      }
    }
    scope.check_unused();
    for (const auto& [index, one] : species) {
      if (one.perturbed && !with_entries.contains(index)) {
        context.warn(in_quotes(one.label) + " is perturbed, but the file has no entries for " +
                     describe(file, index) + "; set `perturbed = false` if it is part of the bath");
      }
    }
    wallgo::Merged result = wallgo::merge_sides(sides, context.species());
    for (const std::string& warning : result.warnings) {
      context.warn(warning);
    }
    merged = std::move(result.channels);
  }

  std::vector<Channel> channels() const override { return merged; }
};

}  // namespace

WALLFLOW_PLUGIN(WallGo, .name = "wallgo",
                .summary = "All processes of a WallGo matrix-element file",
                .formula = "each entry is |M|²(_s, _t, _u) in its first particle's collision term",
                .references = {internal::ekstedt_2024()})
