// One case's tree → a Case: first every key is read, and only then is any plugin prepared.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "setup/binding.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

class CaseBuilder {
 public:
  /// Reads the keys of `root`, whose tree must outlive the builder.
  CaseBuilder(Section root, std::string label, const Registry& registry, const Demands& demands,
              bool to_solve);

  /// Prepares the plugins and the collision operator. Call it once.
  Case build(const PlanOptions& options);
  /// Then those of the stages' own tables.
  void add_stage_plugins(Case& built);

  [[nodiscard]] std::size_t points() const;
  [[nodiscard]] const Surroundings& surroundings() const { return around_; }
  [[nodiscard]] const std::vector<Reference>& citations() const { return citations_; }
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// False if some plugin stopped before it had read all the couplings that it might.
  [[nodiscard]] bool all_prepared() const { return all_prepared_; }

 private:
  struct Member {
    Binding binding;
    std::optional<bool> perturbed = {};           ///< a species'
    std::optional<double> collision_states = {};  ///< a species'
    double scale = 1;                             ///< a process's
    bool enabled = true;                          ///< a process's or a strategy's
    std::vector<double> velocities = {};          ///< a strategy's

    std::optional<std::vector<std::string>> takes = {};  ///< a species', from the theory
  };

  std::vector<Member> read_members(const std::string& key, Kind kind, std::size_t limit);
  [[nodiscard]] std::vector<std::string> particle_names() const;
  [[nodiscard]] const PluginEntry* general_plugin(const Node& table, Kind kind) const;
  void read_plasma();
  void read_stage_plugins(const PluginTable& table);
  void read_wall();
  void read_shape();
  void read_strategies(bool to_solve);
  void prepare_wall(Binding& binding);
  void share_model(const Binding& binding);
  void prepare_species();
  [[nodiscard]] const PreparedSpecies* reader_of_first_field() const;
  void check_fields_read();
  void read_theory();
  void prepare_theory();
  [[nodiscard]] std::vector<std::string> taken_by(Member& member, const PreparedTheory& theory);
  void check_states_taken();
  void check_species_collide(const std::vector<Reaction>& reactions,
                             const std::vector<Split>& splits);
  std::vector<Reaction> prepare_reactions(std::vector<const Binding*>& sources);
  std::vector<Split> prepare_splits(std::vector<const Binding*>& sources);
  void prepare_collisions(const std::shared_ptr<IntegralCache>& cache);
  void prepare_strategies();
  void record();
  [[nodiscard]] Variation unchanged(const std::string& source) const;
  void read_budget();
  void vary_role(const Binding& binding, ParameterRole role, const Variation& start);
  void vary_collisions();
  void complete_processes(const std::string& label, Variation& variation) const;
  void vary_species();
  void vary_model();
  void list_variations();

  Section root_;
  const Registry& registry_;
  Surroundings around_;
  Case case_;
  bool has_model_ = false;
  std::vector<Binding>
      shape_;  ///< a profile, or a model and its shape, or none if the stage needs none
  std::vector<double> velocities_;
  std::vector<Member> species_, processes_, strategies_;
  struct StagePlugin {
    Binding binding;
    bool listed = true;  ///< in the resolved recipe and the citations
  };
  std::vector<StagePlugin> stage_plugins_;
  Kinematics kinematics_ = Kinematics::massless;
  std::optional<Binding> theory_;
  bool splitting_ = true;
  std::vector<Reference> citations_;
  std::vector<std::string> files_;
  bool all_prepared_ = true;
};

}  // namespace wallflow::framework
