// CaseBuilder's second half: the plugins are prepared, and what they give is checked.
#include <algorithm>
#include <cmath>

#include "base/guard.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"
#include "setup/case_builder.hpp"
#include "setup/masses.hpp"
#include "setup/problem.hpp"
#include "setup/recount.hpp"
#include "setup/slips.hpp"
#include "setup/stored_integrals.hpp"
#include "setup/theory.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {

Case CaseBuilder::build(const PlanOptions& options) {
  const bool has_profile = !has_model_ && !shape_.empty();
  if (has_model_) {
    case_.model = shape_.front().use<Model>();
    case_.shape = shape_.back().use<Shape>();
  } else if (has_profile) {
    case_.wall = shape_.front().use<Profile>();
  }
  case_.has_model = has_model_;
  for (const Member& member : species_) {
    case_.species.push_back({member.binding.use<Species>(),
                             {.label = member.binding.label()},
                             member.collision_states});
  }

  try {
    // These stand if the case fails, as its results still need their rows.
    for (std::size_t i = 0; i < species_.size(); ++i) {
      PreparedSpecies& species = case_.species[i];
      species.info.perturbed = species_[i].binding.ask([&] {
        return species_[i].perturbed.value_or(!species.plugin ||
                                              species.plugin->perturbed_by_default());
      });
    }
    if (options.outline) {
      throw Failure(*options.outline);
    }
    if (!has_model_) {
      around_.couplings.work_out({});
    }
    if (shape_.empty()) {
      case_.fields = around_.fields = {"phi"};
    } else {
      prepare_wall(shape_.front());
    }
    prepare_theory();
    prepare_species();
    check_states_taken();
    check_fields_read();
    if (has_profile) {
      case_.problem = shape_.front().ask([&] { return problem_on_profile(case_); });
    }
    prepare_collisions(options.cache);
  } catch (const Failure& failure) {
    case_.failure = failure;
    all_prepared_ = false;
  }
  prepare_strategies();
  if (all_prepared_) {
    for (const auto& [name, warning] : around_.unread) {
      around_.warnings.push_back(warning);
    }
  }
  if (case_.has_budget && !case_.failure) {
    list_variations();
  }
  record();
  return std::move(case_);
}

void CaseBuilder::prepare_wall(Binding& binding) {
  if (has_model_) {
    around_.couplings.work_out(binding.ask([&] { return case_.model.plugin->definitions(); }));
  }
  binding.prepare(around_);
  around_.temperature = case_.temperature;  // only a model learns that the recipe gives none
  case_.fields = around_.fields = binding.ask(
      [&] { return has_model_ ? case_.model.plugin->fields() : case_.wall.plugin->fields(); });
  if (case_.fields.empty() || case_.fields.size() > limits::fields) {
    throw binding.section().error("", "there are " + std::to_string(case_.fields.size()) +
                                          " fields, and a wall may have 1 to " +
                                          std::to_string(limits::fields));
  }
  for (const std::string& name : case_.fields) {
    if (std::ranges::count(case_.fields, name) > 1) {
      throw binding.section().error("fields", "two fields are named " + internal::in_quotes(name));
    }
  }
  if (has_model_) {
    share_model(binding);
    shape_.back().prepare(around_);
  }
}

/// Hands the other tables what a prepared model fixes and defines.
void CaseBuilder::share_model(const Binding& binding) {
  const Model& model = *case_.model.plugin;
  for (const auto& [name, value] : binding.ask([&] { return model.fixed_couplings(); })) {
    around_.couplings.fix(name, value, case_.model.who);
  }
  around_.definitions = binding.ask([&] { return model.definitions(); });
  around_.particles = binding.ask([&] { return model.particles(); });
  // Again, since a formula may use a coupling that is now fixed.
  for (const std::string& name : around_.couplings.work_out(around_.definitions)) {
    around_.unread.erase(name);
  }
}

void CaseBuilder::prepare_species() {
  for (std::size_t i = 0; i < species_.size(); ++i) {
    Member& member = species_[i];
    PreparedSpecies& species = case_.species[i];
    member.binding.prepare(around_);
    member.binding.ask([&] {
      species.info.statistics = species.plugin->statistics();
      species.info.states = species.plugin->states();
      species.info.perturbed = member.perturbed.value_or(species.plugin->perturbed_by_default());
    });
    member.perturbed = species.info.perturbed;
    if (!holds(positive, species.info.states)) {
      throw member.binding.section().error("", species.who + " gives " +
                                                   shortest(species.info.states) +
                                                   " states, and there must be more than 0");
    }
  }
  for (const PreparedSpecies* species : solving_order(case_)) {
    around_.species.push_back(species->in_collisions());
  }
  std::ranges::move(foreign_masses(case_, around_.particles), std::back_inserter(around_.warnings));
  if (case_.wall.plugin && (around_.species.empty() || !around_.species.front().perturbed)) {
    throw root_.error("species", "no species is perturbed, so there is no friction to find");
  }
}

/// A species that reads the fields by name has the same mass in whatever order they come.
const PreparedSpecies* CaseBuilder::reader_of_first_field() const {
  const auto turn = [](auto& list) { std::rotate(list.begin(), list.begin() + 1, list.end()); };
  Surroundings reordered = around_;
  turn(reordered.fields);
  for (ModelParticle& particle : reordered.particles) {
    particle.mass2 = [mass2 = particle.mass2](std::span<const double> fields, double temperature) {
      std::vector<double> own(fields.size());
      std::ranges::rotate_copy(fields, fields.end() - 1, own.begin());
      return mass2(own, temperature);
    };
  }
  const FieldTrials trials = field_trials(case_);
  FieldTrials turned = trials;
  std::ranges::for_each(turned, turn);
  for (std::size_t i = 0; i < species_.size(); ++i) {
    const PreparedPlugin<Species> twin = species_[i].binding.twin(reordered).use<Species>();
    if (!same_masses(masses_at(*case_.species[i].plugin, trials, case_.temperature),
                     masses_at(*twin.plugin, turned, case_.temperature))) {
      return &case_.species[i];
    }
  }
  return nullptr;
}

void CaseBuilder::check_fields_read() {
  for (const auto& [field, cause] : around_.unfit_fields) {
    const std::size_t index = std::ranges::find(case_.fields, field) - case_.fields.begin();
    const PreparedSpecies* reader =
        index < case_.fields.size() ? reader_of(case_, index) : reader_of_first_field();
    if (reader != nullptr) {
      throw shape_.front().section().error(
          "", cause + " (the mass of " + internal::in_quotes(reader->label) + " reads it)");
    }
  }
  const auto higgs = std::ranges::find_if(case_.fields, [](const std::string& field) {
    const std::string name = internal::lower_case(field);
    return name == "phi" || name == "φ" || name == "h" || name == "higgs";
  });
  if (higgs != case_.fields.end() && higgs != case_.fields.begin()) {
    if (const PreparedSpecies* reader = reader_of_first_field()) {
      around_.warnings.push_back(reader->where + ": its mass reads the first field, " +
                                 internal::in_quotes(case_.fields.front()) + "; if the Higgs is " +
                                 internal::in_quotes(*higgs) + ", list that first");
    }
  }
}

std::vector<Reaction> CaseBuilder::prepare_reactions(std::vector<const Binding*>& sources) {
  std::vector<std::string> labels;
  for (const PreparedSpecies& species : case_.species) {
    labels.push_back(species.label);
  }
  std::vector<Reaction> reactions;
  for (Member& member : processes_) {
    Binding& binding = member.binding;
    if (!member.enabled) {
      // Prepared only to learn which couplings it reads. It need not fit the rest of the case.
      const std::size_t warnings = around_.warnings.size();
      try {
        binding.prepare(around_);
      } catch (const std::runtime_error&) {
        all_prepared_ = false;
      }
      around_.warnings.resize(warnings);
      continue;
    }
    binding.prepare(around_);
    const PreparedPlugin<AmplitudeSet> use = binding.use<AmplitudeSet>();
    std::vector<Channel> channels = binding.ask([&] { return use.plugin->channels(); });
    const std::string key = key_of(binding.entry(), binding.identity());
    for (std::size_t n = 0; n < channels.size(); ++n) {
      Channel& channel = channels[n];
      for (const std::string& leg : channel.legs) {
        if (std::find(labels.begin(), labels.end(), leg) == labels.end()) {
          throw binding.section().error("", "its leg " + internal::in_quotes(leg) +
                                                " is not a declared species" +
                                                advice_on_leg(leg, case_));
        }
      }
      channel = guarded_channel(use.who, std::move(channel));
      std::string name = use.label + (channel.name.empty() ? "" : " (" + channel.name + ")");
      reactions.push_back({std::move(name), std::move(channel), use.plugin, member.scale,
                           key + " " + std::to_string(n)});
      sources.push_back(&binding);
    }
  }
  return reactions;
}

std::vector<Split> CaseBuilder::prepare_splits(std::vector<const Binding*>& sources) {
  std::vector<Split> splits;
  for (const Member& member : processes_) {
    if (!member.enabled || !splitting_) {
      continue;
    }
    const Binding& binding = member.binding;
    const PreparedPlugin<AmplitudeSet> use = binding.use<AmplitudeSet>();
    const std::vector<Splitting> own = binding.ask([&] { return use.plugin->splittings(); });
    for (std::size_t n = 0; n < own.size(); ++n) {
      splits.push_back({use.label, guarded_splitting(use.who, own[n]), use.plugin, member.scale,
                        key_of(binding.entry(), binding.identity()) + " " + std::to_string(n)});
      sources.push_back(&binding);
    }
  }
  return splits;
}

void CaseBuilder::prepare_collisions(const std::shared_ptr<IntegralCache>& cache) {
  Derived all{around_.species};
  std::vector<const Binding*> sources;
  if (case_.theory) {
    all = case_.theory->among(around_.species);
    sources.assign(all.reactions.size(), &*theory_);
  }
  std::ranges::move(prepare_reactions(sources), std::back_inserter(all.reactions));
  sources.insert(sources.end(), all.splits.size(), theory_ ? &*theory_ : nullptr);
  std::ranges::move(prepare_splits(sources), std::back_inserter(all.splits));
  check_species_collide(all.reactions, all.splits);

  std::vector<DeclaredReaction> declared;
  for (std::size_t i = 0; i < all.reactions.size(); ++i) {
    declared.push_back({&all.reactions[i], sources[i]->label(), sources[i]->use<Plugin>().where});
  }
  const std::vector<std::string> slips = likely_slips(case_, all.species, declared, all.splits);
  around_.warnings.insert(around_.warnings.end(), slips.begin(), slips.end());
  try {
    auto [collisions, warnings] = make_collisions(all.species, std::move(all.reactions),
                                                  std::move(all.splits), kinematics_, cache);
    case_.collisions = case_.problem.collisions = std::move(collisions);
    around_.warnings.insert(around_.warnings.end(), warnings.begin(), warnings.end());
  } catch (const ReactionError& error) {
    throw RecipeError(sources.at(error.reaction())->use<Plugin>().where, error.what());
  } catch (const InputError& error) {
    throw root_.error("process", error.what());
  }
}

void CaseBuilder::prepare_strategies() {
  for (Member& member : strategies_) {
    if (!member.enabled) {
      continue;
    }
    PreparedStrategy strategy{member.binding.use<Strategy>(), member.velocities, case_.failure};
    try {
      if (!strategy.failure) {
        member.binding.prepare(around_);
        strategy.plugin = recounted(strategy.plugin, case_.species);
      }
    } catch (const Failure& failure) {
      strategy.failure = failure;
      all_prepared_ = false;
    }
    case_.strategies.push_back(std::move(strategy));
  }
}

void CaseBuilder::record() {
  const auto cite = [&](const Binding& binding) {
    case_.plugins.push_back(binding.record());
    const std::vector<std::string> files = binding.files();
    files_.insert(files_.end(), files.begin(), files.end());
    const std::vector<Reference>& references = binding.entry().about.references;
    citations_.insert(citations_.end(), references.begin(), references.end());
  };
  std::ranges::for_each(shape_, cite);
  if (theory_) {
    cite(*theory_);
  }
  for (const auto& [key, members] :
       {std::pair{"species", &species_}, {"process", &processes_}, {"strategy", &strategies_}}) {
    Node group;
    for (const Member& member : *members) {
      Node& table = group.set(member.binding.label(), member.binding.resolved());
      if (member.perturbed) {
        table.set("perturbed", Node::of(*member.perturbed));
      }
      if (member.enabled) {
        cite(member.binding);
      }
    }
    if (!members->empty()) {
      root_.record(key, std::move(group));
    }
  }
  root_.record("couplings", around_.couplings.resolved());
  case_.resolved = root_.finish();
  case_.resolved.key = case_.label;
}

}  // namespace wallflow::framework
