// CaseBuilder's part for a budget: the other choices of physics that a case could have made.
#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "setup/case_builder.hpp"
#include "setup/theory.hpp"

namespace wallflow::framework {
namespace {

using KeyPath = std::vector<std::string>;

void change(Variation& variation, const KeyPath& key, Node value) {
  variation.change += (variation.change.empty() ? "" : ", ") + dotted(key) +
                      (value.is_table() ? "" : " = " + toml_value(value));
  value.origin = "the budget";
  merge(variation.tree, nest(key, std::move(value)));
}

/// The same for each order in which a process can be written.
Legs canonical(Legs legs) {
  std::sort(legs.begin(), legs.begin() + 2);
  std::sort(legs.begin() + 2, legs.end());
  return std::min(legs, Legs{legs[2], legs[3], legs[0], legs[1]});
}

std::set<Legs> legs_of(const Binding& process) {
  std::set<Legs> all;
  for (const Channel& channel :
       process.ask([&] { return process.use<AmplitudeSet>().plugin->channels(); })) {
    all.insert(canonical(channel.legs));
  }
  return all;
}

}  // namespace

Variation CaseBuilder::unchanged(const std::string& source) const {
  Variation variation{.source = source, .tree = *root_.table()};
  std::erase_if(variation.tree.children, [](const Node& child) {
    return child.key == "budget" || child.key == "uncertainty";
  });
  return variation;
}

void CaseBuilder::read_budget() {
  case_.has_budget = root_.find<bool>("budget", {.optional = true}).value_or(false);
  const Section own = root_.child("uncertainty");
  if (own.table() == nullptr) {
    return;
  }
  root_.record("uncertainty", *own.table());
  for (const Node& source : own.table()->children) {
    const std::string path = "uncertainty." + toml_key(source.key);
    if (source.key == "numerical" || source.key == "total") {
      throw RecipeError(source.origin, path + ": the budget has a row of this name already");
    }
    for (Node table : source.type == Node::Type::list ? source.children : std::vector{source}) {
      table.key = source.key;
      check_label(table, path);
      if (table.children.empty() || case_.variations.size() == limits::variations) {
        throw RecipeError(table.origin,
                          path + (table.children.empty()
                                      ? ": it changes no key, as couplings.alpha_s = 0.1 would"
                                      : ": a recipe may have at most " +
                                            std::to_string(limits::variations) + " such tables"));
      }
      Variation& variation = case_.variations.emplace_back(unchanged(source.key));
      variation.change = toml_value(table);
      variation.is_own = true;
      for (const Node& value : table.children) {
        const KeyPath key = parse_key(value.key, value.origin);  // it may be dotted, in quotes
        if (std::ranges::count(KeyPath{"title", "plugin_path", "case", "budget", "uncertainty"},
                               key.front()) > 0) {
          throw RecipeError(value.origin, path + ": '" + key.front() + "' cannot be varied",
                            RecipeError::Fault::key);
        }
        merge(variation.tree, nest(key, value));
      }
    }
  }
}

/// Halves and doubles the parameter that has this role, if there is one.
void CaseBuilder::vary_role(const Binding& binding, ParameterRole role, const Variation& start) {
  for (const internal::Declaration* key : internal::declarations(*binding.use<Plugin>().plugin)) {
    if (key->role == role && key->has_value && std::holds_alternative<double>(key->value)) {
      for (const double factor : {0.5, 2.0}) {
        change(case_.variations.emplace_back(start), {binding.label(), key->name},
               Node::of(factor * std::get<double>(key->value)));
      }
    }
  }
}

void CaseBuilder::vary_collisions() {
  for (const double factor : {0.5, 2.0}) {
    Variation variation = unchanged("rates");
    for (const Member& member : processes_) {
      if (member.enabled) {
        change(variation, {"process", member.binding.label(), "scale"},
               Node::of(factor * member.scale));
      }
    }
    if (!variation.change.empty()) {
      variation.change = "each process's scale times " + shortest(factor);
      case_.variations.push_back(std::move(variation));
    }
  }
  for (const ParameterRole role : {ParameterRole::scale, ParameterRole::screening}) {
    if (theory_) {
      vary_role(*theory_, role, unchanged("rates"));
    }
  }
  for (const auto& [kinematics, name] :
       {std::pair{Kinematics::massless, "massless"}, {Kinematics::massive, "massive"}}) {
    if (kinematics != kinematics_) {
      change(case_.variations.emplace_back(unchanged("kinematics")), {"collisions", "kinematics"},
             Node::of(name));
    }
  }
}

/// Adds the shipped processes that a bath species lacks. It needs at least that with itself.
void CaseBuilder::complete_processes(const std::string& label, Variation& variation) const {
  Surroundings around = around_;
  std::ranges::find(around.species, label, &SpeciesInfo::label)->perturbed = true;
  std::set<Legs> known;
  for (const Member& member : processes_) {
    known.merge(member.enabled ? legs_of(member.binding.twin(around)) : std::set<Legs>{});
  }
  // A label says what a species is only if it is the shipped plugin of that name.
  const auto is_standard = [&](const std::string& leg) {
    return std::ranges::any_of(species_, [&](const Member& one) {
      return one.binding.label() == leg && one.binding.entry().about.name == leg;
    });
  };
  const Node* listed = variation.tree.find("process");
  std::vector<std::string> added;
  for (const PluginEntry& entry : registry_.entries()) {
    const std::string& name = entry.about.name;
    if (entry.kind != Kind::amplitude || !is_shipped(entry) ||
        (listed != nullptr && listed->find(name) != nullptr)) {
      continue;
    }
    try {
      Binding spare(Section(nullptr, name, "the budget", {}), entry, name);
      spare.read_parameters(around.couplings);
      spare.prepare(around);
      std::set<Legs> legs = legs_of(spare);
      if (std::ranges::all_of(legs, [&](const Legs& one) {
            return std::ranges::count(one, label) > 0 && std::ranges::all_of(one, is_standard) &&
                   !known.contains(one);
          })) {
        known.merge(legs);
        added.push_back(name);
      }
    } catch (const InputError&) {
      continue;  // it needs keys
    }
  }
  for (const std::string& name : added) {
    change(variation, {"process", name}, {});
  }
  if (!known.contains({label, label, label, label})) {
    variation.obstacle = "no process scatters " + internal::in_quotes(label) +
                         " on itself; a [theory] has all that it needs";
  }
}

void CaseBuilder::vary_species() {
  const auto perturb = [&](const std::string& label) -> Variation& {
    Variation& variation = case_.variations.emplace_back(unchanged("species"));
    change(variation, {"species", label, "perturbed"}, Node::of(true));
    return variation;
  };
  const PreparedTheory* theory = case_.theory.get();
  for (const PreparedSpecies& species : case_.species) {
    if (!species.info.perturbed) {
      Variation& variation = perturb(species.label);
      try {
        if (theory == nullptr || std::ranges::count(theory->owners, species.label) == 0) {
          complete_processes(species.label, variation);
        }
      } catch (const std::runtime_error& error) {
        variation.obstacle = error.what();
      }
    }
  }
  if (theory == nullptr) {
    return;
  }
  // Of the states that no species has taken, those whose mass on the wall is known.
  for (const std::string& name : theory->plugin->names()) {
    const PluginEntry* plugin = registry_.find(Kind::species, name);
    const bool has_mass = (plugin != nullptr && !plugin->about.any_label) ||
                          std::ranges::count(around_.particles, name, &ModelParticle::name) > 0;
    if (has_mass && std::ranges::count(case_.species, name, &PreparedSpecies::label) == 0 &&
        std::ranges::all_of(theory->plugin->select(name),
                            [&](std::size_t n) { return theory->owners.at(n).empty(); })) {
      perturb(name);
    }
  }
}

void CaseBuilder::vary_model() {
  for (const PluginEntry& entry : registry_.entries()) {
    if (entry.kind == Shape::kind && is_shipped(entry) &&
        entry.about.name != shape_.back().entry().about.name) {
      change(case_.variations.emplace_back(unchanged("shape")), {"wall", "plugin"},
             Node::of(entry.about.name));
    }
  }
  // A resolved recipe lists the couplings that its model fixes, and they run too.
  Variation running = unchanged("scale");
  if (Node* given = running.tree.find("couplings")) {
    for (const FixedCoupling& fixed : case_.model.plugin->fixed_couplings()) {
      std::erase_if(given->children, [&](const Node& one) { return one.key == fixed.name; });
    }
  }
  vary_role(shape_.front(), ParameterRole::scale, running);
}

void CaseBuilder::list_variations() {
  std::vector<Variation> own = std::exchange(case_.variations, {});
  const bool collides = !case_.collisions->groups().empty();
  if (collides) {
    vary_collisions();
    vary_species();
  }
  if (has_model_) {
    vary_model();
  }
  for (Variation& variation : case_.variations) {
    variation.needs_strategy = variation.source != "scale";
  }
  std::ranges::move(own, std::back_inserter(case_.variations));

  const std::string none = "no species collides";
  const std::string given = "the wall is given, and there is no [model]";
  const std::array<std::pair<std::string, std::string>, 5> usual{
      {{"rates", collides ? "the theory declares no scale and no screening" : none},
       {"kinematics", none},
       {"species", collides ? "no species of the bath can be perturbed" : none},
       {"shape", given},
       {"scale", has_model_ ? "the model does not say how its couplings run; give them at other "
                              "scales in [[uncertainty.scale]] tables"
                            : given}}};
  for (const auto& [source, obstacle] : usual) {
    if (std::ranges::count(case_.variations, source, &Variation::source) == 0) {
      case_.variations.push_back({.source = source, .obstacle = obstacle});
    }
  }
  std::ranges::stable_sort(case_.variations, {}, [&](const Variation& one) {
    return std::ranges::find(usual, one.source, [](const auto& pair) { return pair.first; });
  });
}

}  // namespace wallflow::framework
