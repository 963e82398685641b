// A gauge theory from the recipe. docs/theory.md has its grammar.
#include <algorithm>
#include <cmath>

#include "common/gauge_theory.hpp"
#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/text.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::theories;
using internal::in_quotes;
using Type = Setting::Type;
using Table = Parameter<std::vector<Setting>>;
using Words = std::vector<std::string>;

/// Calls read(entry), and blames what it throws on that entry's key.
template <class Read>
void for_each(const std::vector<Setting>& entries, const std::string& path, const Read& read) {
  for (const Setting& entry : entries) {
    try {
      read(entry);
    } catch (const InputError& error) {
      throw InputError(error.what(), path + entry.name + (error.parameter().empty() ? "" : ".") +
                                         error.parameter());
    }
  }
}

double number_of(const Setting& entry, const Context& context) {
  if (entry.type != Type::number && entry.type != Type::text) {
    throw InputError("expected a number, or a formula of the couplings");
  }
  const double value =
      entry.type == Type::text ? internal::of_couplings(entry.text, context) : entry.number;
  if (!std::isfinite(value)) {
    throw InputError("must be a finite number, but is " + internal::shortest(value));
  }
  return value;
}

std::size_t choice_of(const Setting& entry, const Words& choices) {
  const auto found = std::ranges::find(choices, entry.text);
  if (found == choices.end()) {
    throw InputError("must be one of " + internal::listed(choices) +
                     internal::did_you_mean(entry.text, choices));
  }
  return found - choices.begin();
}

void check_keys(const Setting& table, const Words& known, const Words& required) {
  if (table.type != Type::table) {
    throw InputError("expected a table with the keys " + internal::listed(known));
  }
  for (const Setting& entry : table.children) {
    if (std::ranges::count(known, entry.name) == 0) {
      const std::string near = internal::did_you_mean(entry.name, known);
      throw InputError("unknown key" + (near.empty() ? "; use " + internal::listed(known) : near),
                       entry.name);
    }
  }
  for (const std::string& key : required) {
    if (std::ranges::count(table.children, key, &Setting::name) == 0) {
      throw InputError("this key is required", key);
    }
  }
}

Group read_group(const Setting& table, const Context& context) {
  check_keys(table, {"group", "coupling"}, {"group", "coupling"});
  Words known{"U(1)"};
  for (std::size_t n = 2; n <= max_n; ++n) {
    known.push_back("SU(" + std::to_string(n) + ")");
  }
  Group group{table.name};
  for_each(table.children, "", [&](const Setting& entry) {
    if (entry.name == "coupling") {
      group.coupling = number_of(entry, context);
    } else if (std::ranges::count(known, entry.text) == 0) {
      throw InputError("unknown group: use U(1), or SU(2) to " + known.back());
    } else {
      group.n = choice_of(entry, known) + 1;
    }
  });
  return group;
}

Rep read_rep(const Setting& entry, std::size_t n) {
  const Words words{"singlet", "fundamental", "antifundamental", "adjoint"};
  const auto size = static_cast<double>(n);
  const std::array sizes{1.0, size, -size, size * size - 1};
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (entry.text == words[i] || (entry.type == Type::number && entry.number == sizes.at(i))) {
      return static_cast<Rep>(i);
    }
  }
  throw InputError(
      "unknown representation " +
      (entry.type == Type::number ? internal::shortest(entry.number) : in_quotes(entry.text)) +
      " of SU(" + std::to_string(n) + "): use 1, " + std::to_string(n) + ", -" + std::to_string(n) +
      " or " + std::to_string(n * n - 1) + ", or their names " + internal::listed(words));
}

Field read_field(const Setting& table, const std::vector<Group>& groups, const Context& context) {
  Words known{"spin", "copies", "hand"};
  std::ranges::transform(groups, std::back_inserter(known), &Group::name);
  check_keys(table, known, {"spin"});
  Field field{.name = table.name, .charges = std::vector<Charge>(groups.size())};
  for_each(table.children, "", [&](const Setting& entry) {
    if (entry.name == "spin") {
      field.spin = static_cast<Spin>(choice_of(entry, {"scalar", "real_scalar", "weyl", "dirac"}));
    } else if (entry.name == "hand") {
      field.right_handed = choice_of(entry, {"left", "right"}) == 1;
    } else if (entry.name == "copies") {
      if (entry.type != Type::number || entry.number < 1 ||
          entry.number != std::round(entry.number)) {
        throw InputError("must be a whole number, at least 1");
      }
      field.copies = static_cast<std::size_t>(std::min(entry.number, 1e6));
    } else {
      const std::size_t g = std::ranges::find(groups, entry.name, &Group::name) - groups.begin();
      field.charges[g] = groups[g].n > 1 ? Charge{read_rep(entry, groups[g].n)}
                                         : Charge{.value = number_of(entry, context)};
    }
  });
  if (field.spin != Spin::weyl && std::ranges::count(table.children, "hand", &Setting::name) > 0) {
    throw InputError("only a Weyl fermion has one", "hand");
  }
  return field;
}

class FromRecipe final : public GaugeTheory {
  Parameter<std::string> extends{this,
                                 "extends",
                                 "a theory whose groups, fields and terms come first",
                                 {.optional = true, .choices = {"standard_model"}}};
  Table groups{
      this, "groups", "for each name, its `group` and its `coupling` g", {.optional = true}};
  Table fields{this,
               "fields",
               "for each name, its `spin`, its representation or charge under each group, and any "
               "`copies` and `hand`",
               {.optional = true}};
  Table yukawa{this,
               "yukawa",
               "each term of two fermions and a scalar in −L, with its coupling",
               {.optional = true}};
  Table quartic{
      this, "quartic", "each term of four scalars in V, with its coupling", {.optional = true}};

  Lagrangian write(const Context& context) const override {
    Lagrangian theory = extends.has_value() ? standard_model(context) : Lagrangian();
    for_each(*groups, "groups.",
             [&](const Setting& entry) { theory.add_group(read_group(entry, context)); });
    for_each(*fields, "fields.", [&](const Setting& entry) {
      theory.add_field(read_field(entry, theory.groups(), context));
    });
    for_each(*yukawa, "yukawa.", [&](const Setting& entry) {
      theory.add_yukawa(entry.name, number_of(entry, context));
    });
    for_each(*quartic, "quartic.", [&](const Setting& entry) {
      theory.add_quartic(entry.name, number_of(entry, context));
    });
    if (theory.fields().empty()) {
      throw InputError("the theory is empty: give it `fields`, `groups` or `extends`");
    }
    return theory;
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    FromRecipe, .name = "lagrangian",
    .summary = "Any product of SU(N) and U(1), with its fields, Yukawa and quartic terms",
    .formula = "L = the gauge theory of `groups` and `fields` − `yukawa` − `quartic`",
    .references = {arnold_moore_yaffe_2002()})
