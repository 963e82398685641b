// The collision integrals that outlive a run.
#pragma once

#include <memory>
#include <string>

#include "loader/registry.hpp"
#include "physics/collisions/operator.hpp"

namespace wallflow::framework {

/// One that also reads and writes the cache on disk.
std::shared_ptr<IntegralCache> make_lasting_cache();

/// The start of a `Reaction::key`. Only a shipped plugin is known to depend on nothing but its
/// `Binding::identity`, so the integrals of any other stay in memory.
std::string key_of(const PluginEntry& plugin, const std::string& identity);

}  // namespace wallflow::framework
