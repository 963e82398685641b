#include "stages/theory/stages.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/strings.hpp"
#include "physics/collisions/viscosity.hpp"
#include "setup/theory.hpp"
#include "stages/theory/columns.hpp"

namespace wallflow::framework {
namespace {

double effective_states(const PreparedTheory& theory) {
  double sum = 0;
  for (const FieldState& state : theory.states) {
    sum += state.count * (state.statistics == Statistics::fermion ? 7.0 / 8 : 1);
  }
  return sum;
}

class WallessStage : public Stage {
 public:
  using Stage::Stage;

  [[nodiscard]] bool suits(const Node& one_case) const override {
    return Stage::suits(one_case) && one_case.find("wall") == nullptr &&
           one_case.find("model") == nullptr;
  }

 protected:
  void require_theory(Section& root) const {
    if (root.take("theory") == nullptr) {
      throw root.error("theory",
                       "`wallflow " + about().command +
                           "` needs a [theory] table, such as plugin = \"standard_model\"");
    }
  }
};

class TheoryStage final : public WallessStage {
 public:
  TheoryStage()
      : WallessStage(
            {.command = "theory",
             .help = "Derive thermal masses and amplitudes from the particle content",
             .heading = "The theory",
             .tables = {&derived::theory, &derived::mass, &derived::leg, &derived::process},
             .keys = {"theory"},
             .needs_wall = false}) {}

  std::any read_keys(Section& root, const Subjects& /*subjects*/,
                     std::vector<std::string>& /*warnings*/) const override {
    require_theory(root);
    return {};
  }

  void solve(Run& run) const override {
    std::vector<Derived> found(run.plan.cases.size());
    std::vector<Job> jobs;
    for (const Case& one : run.plan.cases) {
      Derived& all = found[jobs.size()];
      jobs.push_back({.one = &one, .row = derived::theory.row()});
      jobs.back().work = [&one, &all](Attempt& attempt) {
        std::vector<SpeciesInfo> species;
        for (const PreparedSpecies& own : one.species) {
          if (std::ranges::count(one.theory->owners, own.label) > 0) {
            species.push_back(own.in_collisions());
          }
        }
        all = species.empty() ? one.theory->among_fields() : one.theory->among(species);
        derived::theory.g_star(attempt.row) = effective_states(*one.theory);
        derived::theory.processes(attempt.row) = static_cast<int>(all.reactions.size());
        derived::theory.splittings(attempt.row) = static_cast<int>(all.splits.size());
      };
    }
    run.perform(std::move(jobs));
    for (std::size_t n = 0; n < found.size(); ++n) {
      if (!found[n].species.empty()) {
        add_rows(run.plan.cases[n], found[n], run.results.tables);
      }
    }
  }

  [[nodiscard]] std::vector<Named<std::string>> files(const Results& results) const override {
    std::vector<Named<std::string>> result;
    const Rows& cases = results.tables.front().rows;
    for (std::size_t n = 0; n < cases.size(); ++n) {
      if (derived::theory.processes(cases[n]) > 0) {
        result.push_back(
            {"matrixElements" + (cases.size() > 1 ? "." + std::to_string(n + 1) : "") + ".json",
             derived::matrix_elements(results, derived::theory.case_label(cases[n]))});
      }
    }
    return result;
  }

  [[nodiscard]] std::string summary(const Results& results,
                                    const std::string& /*reference*/) const override {
    return to_text(text_tables(results));
  }

  [[nodiscard]] std::vector<Chapter> chapters(const Results& results,
                                              const std::string& /*reference*/) const override {
    return {{.heading = about().heading, .tables = text_tables(results)}};
  }

 private:
  static void add_rows(const Case& one, const Derived& all, std::vector<Table>& tables) {
    using derived::leg, derived::mass, derived::process;
    Rows masses;
    for (const FieldState& state : one.theory->states) {
      auto row = std::ranges::find_if(
          masses, [&](const Row& other) { return mass.field(other) == state.field; });
      if (row == masses.end()) {
        row = masses.insert(row, mass.row());
        mass.case_label(*row) = one.label;
        mass.field(*row) = state.field;
        mass.states(*row) = 0;
        mass.mass2(*row) = state.mass2;
        mass.debye2(*row) = state.debye2 > 0 ? state.debye2 : not_a_number;
      }
      mass.states(*row) += state.count;
    }
    std::ranges::move(masses, std::back_inserter(tables[1].rows));
    for (const SpeciesInfo& species : all.species) {
      Row& row = tables[2].rows.emplace_back(leg.row());
      leg.case_label(row) = one.label;
      leg.label(row) = species.label;
      leg.statistics(row) = species.statistics == Statistics::fermion ? "fermion" : "boson";
      leg.states(row) = species.states;
    }
    for (const DerivedProcess& each : all.interactions.processes) {
      Row& row = tables[3].rows.emplace_back(process.row());
      process.case_label(row) = one.label;
      process.a(row) = each.channel.legs[0];
      process.b(row) = each.channel.legs[1];
      process.c(row) = each.channel.legs[2];
      process.d(row) = each.channel.legs[3];
      process.squared(row) = each.readable;
      process.covariant(row) = each.covariant;
    }
  }

  static std::vector<TextTable> text_tables(const Results& results) {
    using derived::leg, derived::mass, derived::process;
    std::vector<TextTable> tables;
    for (const CaseResult& one : results.cases) {
      const std::string of_case = results.cases.size() > 1 ? ", case " + one.label : "";
      TextTable masses{.title = "Thermal masses" + of_case,
                       .header = {"field", "states", "m² (T²)", "m_D² (T²)"},
                       .first_number = 1};
      for (const Row& row : results.table(mass).rows) {
        if (mass.case_label(row) == one.label) {
          masses.rows.push_back({mass.field(row), shortest(mass.states(row)),
                                 rounded(mass.mass2(row)),
                                 std::isnan(mass.debye2(row)) ? "" : rounded(mass.debye2(row))});
        }
      }
      std::vector<std::string> counts;
      for (const Row& row : results.table(leg).rows) {
        if (leg.case_label(row) == one.label) {
          counts.push_back(leg.label(row) + " " + shortest(leg.states(row)));
        }
      }
      TextTable processes{
          .title = "Amplitudes" + of_case,
          .header = {"process", "Σ|M|² over the states of all four legs, unscreened"},
          .note = "States: " + join(counts, ", ") + ".",
          .first_number = 2};
      for (const Row& row : results.table(process).rows) {
        if (process.case_label(row) == one.label) {
          processes.rows.push_back(
              {join({process.a(row), process.b(row), "→", process.c(row), process.d(row)}, " "),
               process.squared(row)});
        }
      }
      tables.insert(tables.end(), {masses, processes});
    }
    return tables;
  }
};

const struct ViscosityColumns : Schema {
  ViscosityColumns() : Schema{"viscosity", "viscosity", "The shear viscosity of each case"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  NumberColumn eta{this, "eta", "T^3", "the shear viscosity η", {Role::value}};
  NumberColumn error{this, "error", "T^3", "its numerical error", {Role::error}};
  NumberColumn eta_over_s{this, "eta_over_s", "", "η over the entropy density of the ideal gas"};
  TextColumn status{this, "status", "", "`ok`, or the failure's name", {Role::status, Reach::json}};
  TextColumn message{this, "message", "", "the failure's cause", {Role::message, Reach::json}};
} shear;

class ViscosityStage final : public WallessStage {
 public:
  ViscosityStage()
      : WallessStage({.command = "viscosity",
                      .help = "Find the shear viscosity of a theory's plasma",
                      .heading = "Shear viscosity",
                      .tables = {&shear},
                      .keys = {"viscosity"},
                      .needs_wall = false}) {}

  std::any read_keys(Section& root, const Subjects& /*subjects*/,
                     std::vector<std::string>& /*warnings*/) const override {
    require_theory(root);
    Section keys = root.child("viscosity");
    const auto tolerance =
        keys.get<double>("tolerance", {.fallback = 1e-3, .range = {.min = 1e-6, .max = 0.1}});
    root.record("viscosity", keys.finish());
    return tolerance;
  }

  void solve(Run& run) const override {
    std::vector<Job> jobs;
    for (const Case& one : run.plan.cases) {
      jobs.push_back({.one = &one, .row = shear.row()});
      jobs.back().work = [&one](Attempt& attempt) {
        if (std::ranges::count(one.plugins, "amplitude", &PluginRecord::kind) > 0) {
          attempt.warnings.emplace_back(
              "the viscosity is the theory's, without any [process]; remove those tables to be rid "
              "of this warning");
        }
        Derived all = one.theory->among_fields();
        const Estimate eta =
            shear_viscosity(all.species, std::move(all.reactions), std::move(all.splits),
                            std::any_cast<double>(one.settings));
        const double entropy =
            2 * std::numbers::pi * std::numbers::pi / 45 * effective_states(*one.theory);
        shear.eta(attempt.row) = eta.value;
        shear.error(attempt.row) = eta.error;
        shear.eta_over_s(attempt.row) = eta.value / entropy;
      };
    }
    run.perform(std::move(jobs));
  }
};

}  // namespace

const Stage& theory_stage() {
  static const TheoryStage stage;
  return stage;
}

const Stage& viscosity_stage() {
  static const ViscosityStage stage;
  return stage;
}

}  // namespace wallflow::framework
