// CaseBuilder's part for [theory]: each of its states goes to one species, or to the bath.
#include <algorithm>

#include "base/strings.hpp"
#include "setup/case_builder.hpp"
#include "setup/stored_integrals.hpp"
#include "setup/theory.hpp"

namespace wallflow::framework {
namespace {

bool has_key(Binding& binding, const std::string& key) {
  return binding.section().table()->find(key) != nullptr;
}

/// The species' count of what it has taken.
SpeciesInfo taken_states(const PreparedTheory& theory, const std::string& label) {
  SpeciesInfo taken{label};
  for (std::size_t n = 0; n < theory.states.size(); ++n) {
    if (theory.owners[n] == label) {
      taken.statistics = theory.states[n].statistics;
      taken.states += theory.states[n].count;
    }
  }
  return taken;
}

void take(Binding& binding, const std::string& name, PreparedTheory& theory) {
  const auto refuse = [&](const std::string& cause) {
    return binding.section().error(has_key(binding, "takes") ? "takes" : "", cause);
  };
  std::vector<std::size_t> places;
  try {
    places = theory.plugin->select(name);
  } catch (const InputError& error) {
    throw refuse(error.what());
  }
  const SpeciesInfo so_far = taken_states(theory, binding.label());
  for (const std::size_t n : places) {
    const FieldState& state = theory.states.at(n);
    if (!theory.owners[n].empty()) {
      throw refuse("the state " + internal::in_quotes(state.name) +
                   " is claimed twice: " + internal::in_quotes(theory.owners[n]) +
                   " has it already. Give each species its own states with `takes`");
    }
    if (so_far.states > 0 && state.statistics != so_far.statistics) {
      throw refuse("one species cannot take both fermions and bosons");
    }
    theory.owners[n] = binding.label();
  }
}

}  // namespace

void CaseBuilder::read_theory() {
  if (root_.take("theory") != nullptr) {
    theory_.emplace(root_.child("theory"), Theory::kind, "theory", false, registry_);
    theory_->read_parameters(around_.couplings);
    root_.record("theory", theory_->resolved());
  }
}

/// Its `takes`, or else the first of its label, its particle and its plugin that the theory knows.
std::vector<std::string> CaseBuilder::taken_by(Member& member, const PreparedTheory& theory) {
  if (member.takes) {
    return *member.takes;
  }
  Binding& binding = member.binding;
  const std::vector<std::string> names = theory_->ask([&] { return theory.plugin->names(); });
  const Node* particle = binding.resolved().find("particle");
  for (const std::string& name :
       {binding.label(), particle != nullptr ? particle->text : "", binding.entry().about.name}) {
    if (std::ranges::count(names, name) > 0) {
      return {name};
    }
  }
  if (binding.entry().about.any_label && particle == nullptr && !has_key(binding, "statistics") &&
      std::ranges::count(around_.particles, binding.label(), &ModelParticle::name) == 0) {
    throw binding.section().error("",
                                  "the theory has no field of this name, and the table no `takes`" +
                                      suggestion(binding.label(), names));
  }
  return {};
}

void CaseBuilder::prepare_theory() {
  if (!theory_) {
    return;
  }
  theory_->prepare(around_);
  PreparedTheory theory{theory_->use<Theory>(), key_of(theory_->entry(), theory_->identity()),
                        splitting_};
  theory.states = theory_->ask([&] { return theory.plugin->states(); });
  theory.owners.resize(theory.states.size());
  for (Member& member : species_) {
    Binding& binding = member.binding;
    const std::vector<std::string> names = taken_by(member, theory);
    for (const std::string& name : names) {
      take(binding, name, theory);
    }
    const SpeciesInfo taken = taken_states(theory, binding.label());
    if (taken.states == 0) {
      continue;
    }
    around_.notes.push_back(binding.section().path() + ": it takes " + shortest(taken.states) +
                            " states of the theory: " + internal::listed(names));
    around_.theory_particles.push_back({taken.label, taken.statistics, taken.states,
                                        [](std::span<const double>, double) { return 0.0; }});
    if (!shape_.empty() && binding.entry().about.any_label && member.perturbed.value_or(true) &&
        !has_key(binding, "mass2") && !has_key(binding, "particle") &&
        std::ranges::count(around_.particles, taken.label, &ModelParticle::name) == 0) {
      around_.warnings.push_back(binding.section().where() +
                                 ": it has no `mass2`, so the wall does not push it and its own "
                                 "friction is 0; if that is meant, say mass2 = 0");
    }
  }
  case_.theory = std::make_shared<const PreparedTheory>(std::move(theory));
}

void CaseBuilder::check_states_taken() {
  for (std::size_t i = 0; case_.theory && i < species_.size(); ++i) {
    const SpeciesInfo own = case_.species[i].in_collisions();
    const SpeciesInfo taken = taken_states(*case_.theory, own.label);
    const Section& section = species_[i].binding.section();
    if (taken.states > 0 && taken.statistics != own.statistics) {
      throw section.error("",
                          "its statistics are not those of the theory's states that it takes; name "
                          "others with `takes`");
    }
    if (taken.states > 0 && taken.states != own.states) {
      throw section.error("", "it has " + shortest(own.states) + " states, but takes " +
                                  shortest(taken.states) +
                                  " of the theory; name others with `takes`, or keep both counts "
                                  "with collision_states = " +
                                  shortest(taken.states));
    }
  }
}

/// Beside a theory, a species that it does not know is a slip rather than a wish to stream freely.
void CaseBuilder::check_species_collide(const std::vector<Reaction>& reactions,
                                        const std::vector<Split>& splits) {
  for (std::size_t i = 0; case_.theory && i < species_.size(); ++i) {
    const std::string& label = case_.species[i].label;
    const auto holds_it = [&](const auto& labels) { return std::ranges::count(labels, label) > 0; };
    if (case_.species[i].info.perturbed && !species_[i].takes && !holds_it(case_.theory->owners) &&
        std::ranges::none_of(reactions, [&](const auto& r) { return holds_it(r.channel.legs); }) &&
        std::ranges::none_of(splits, [&](const auto& s) { return holds_it(s.splitting.legs); })) {
      throw species_[i].binding.section().error(
          "",
          "it is perturbed, but is in no process and has no states of the theory. Set `takes` "
          "to some of " +
              internal::listed(theory_->ask([&] { return case_.theory->plugin->names(); })) +
              ", or to [] if it streams freely");
    }
  }
}

}  // namespace wallflow::framework
