// CaseBuilder's handling of the plugins that a stage names in tables of its own.
#include <algorithm>

#include "base/guard.hpp"
#include "base/limits.hpp"
#include "setup/case_builder.hpp"

namespace wallflow::framework {

void CaseBuilder::read_stage_plugins(const PluginTable& table) {
  const std::string key = name_of(table.kind);
  Section group = root_.child(key);
  std::vector<Binding> bindings;
  const bool named = group.table() != nullptr && !group.table()->children.empty();
  if (named && table.labelled) {
    for (Member& member : read_members(key, table.kind, limits::strategies)) {
      if (member.binding.label() == "total") {
        throw member.binding.section().error("", "the label 'total' is kept for the sum");
      }
      bindings.push_back(std::move(member.binding));
    }
  } else if (named) {
    bindings.emplace_back(group, table.kind, key, false, registry_);
  } else if (has_model_ && table.fallback != PluginTable::Default::unused) {
    const auto usual = std::ranges::find_if(registry_.entries(), [&](const PluginEntry& entry) {
      return entry.kind == table.kind &&
             guarded(entry.file, [&] { return table.is_default(*entry.create()); });
    });
    if (usual == registry_.entries().end()) {
      throw group.error("", "this table is required, since no " + key + " plugin is the default");
    }
    const std::string& name = usual->about.name;
    Section section = table.labelled ? group.child(name) : group;
    section.get<std::string>("plugin", {.fallback = name});
    bindings.emplace_back(std::move(section), *usual, table.labelled ? name : key);
  }

  const bool listed = named || table.fallback == PluginTable::Default::listed;
  Node resolved;
  for (Binding& binding : bindings) {
    binding.read_parameters(around_.couplings);
    if (table.labelled) {
      resolved.set(binding.label(), binding.resolved());
    } else {
      resolved = binding.resolved();
    }
    stage_plugins_.push_back({std::move(binding), listed});
  }
  if (listed && !bindings.empty()) {
    root_.record(key, std::move(resolved));
  }
}

void CaseBuilder::add_stage_plugins(Case& built) {
  for (auto& [binding, listed] : stage_plugins_) {
    try {
      if (!built.failure) {
        binding.prepare(around_);
      }
    } catch (const Failure& failure) {
      built.failure = failure;
      all_prepared_ = false;
      for (PreparedStrategy& strategy : built.strategies) {
        strategy.failure = failure;
      }
    }
    built.stage_plugins.emplace_back(binding.entry().kind, binding.use<Plugin>());
    if (listed) {
      built.plugins.push_back(binding.record());
      std::ranges::move(binding.files(), std::back_inserter(files_));
      std::ranges::copy(binding.entry().about.references, std::back_inserter(citations_));
    }
  }
}

}  // namespace wallflow::framework
