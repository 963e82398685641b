// What a plugin's parameters mean to the framework.
#include <doctest/doctest.h>

#include "setup/binding.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::framework;
using Roles = std::map<std::string, double>;

template <class Class>
Roles roles_of(const std::string& keys) {
  Registry registry;
  registry.add({.kind = Kind::strategy, .about = {.name = "mine"}, .create = [] {
                  return std::make_unique<Class>();
                }});
  const Node table = parse_toml(keys, "my.toml");
  Binding binding({&table, "strategy.mine", "my.toml", "."}, Kind::strategy, "mine", true,
                  registry);
  Couplings couplings({nullptr, "couplings", "my.toml", "."});
  binding.read_parameters(couplings);
  return binding.record().roles;
}

struct Undeclared : Plugin {
  Parameter<double> tolerance{this, "tolerance", "", {.fallback = 0.5}};
  Parameter<int> order{this, "order", "", {.optional = true}};
};

struct Declared : Undeclared {
  Parameter<double> accuracy{this, "accuracy", "", {.role = ParameterRole::tolerance}};
};

struct Denied : Undeclared {
  Parameter<int> other{this, "other", "", {.fallback = 1, .role = ParameterRole::none}};
};

struct Twice : Declared {
  Parameter<double> second{this, "second", "", {.role = ParameterRole::tolerance}};
};

struct Wordy : Plugin {
  Parameter<std::string> terms{this, "terms", "", {.role = ParameterRole::order}};
};

TEST_CASE("a plugin that declares no role is read by its names") {
  CHECK(roles_of<Undeclared>("order = 3") == Roles{{"tolerance", 0.5}, {"order", 3}});
  CHECK(roles_of<Undeclared>("tolerance = 0.25") == Roles{{"tolerance", 0.25}});
}

TEST_CASE("once a role is declared, no name has one") {
  CHECK(roles_of<Declared>("accuracy = 0.125\norder = 3") == Roles{{"tolerance", 0.125}});
  CHECK(roles_of<Denied>("order = 3").empty());
}

TEST_CASE("a role belongs to one number") {
  CHECK_THROWS_WITH_AS(roles_of<Twice>(""),
                       "my.toml:1: strategy.mine: the strategy plugin 'mine' declares 'second' as "
                       "its tolerance, but has one already",
                       RecipeError);
  CHECK_THROWS_WITH_AS(roles_of<Wordy>(""), doctest::Contains("that is no number"), RecipeError);
}

}  // namespace
