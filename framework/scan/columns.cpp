#include "scan/columns.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "setup/plan.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace {

using internal::lower_case;

void add_keys(const Node& table, const std::string& path, std::set<std::string>& keys) {
  for (const Node& child : table.children) {
    const std::string key = path + toml_key(child.key);
    keys.insert(key);
    if (child.is_table()) {
      add_keys(child, key + ".", keys);
    }
  }
}

}  // namespace

std::string dotted(const std::vector<std::string>& parts) {
  std::string key;
  for (const std::string& part : parts) {
    key += (key.empty() ? "" : ".") + toml_key(part);
  }
  return key;
}

ColumnNames::ColumnNames(const Recipe& recipe) {
  known_ = {top_level_keys().begin(), top_level_keys().end()};
  for (const CouplingInfo& info : {couplings::alpha_s, couplings::alpha_w, couplings::y_t}) {
    known_.insert(std::string("couplings.") + info.name);
  }
  add_keys(recipe.root, "", known_);
  try {
    const PlanOptions options{
        .to_solve = false, .outline = Failure("unsolved", ""), .survey = &known_};
    for (const Case& one : make_plan(recipe, options).cases) {
      add_keys(one.resolved, "", known_);
    }
  } catch (const InputError&) {
    // The columns may supply what is wrong. If not, the check of the rows will say so.
  }
}

std::vector<std::string> ColumnNames::respelt(const std::vector<std::string>& parts) const {
  std::vector<std::string> path;
  for (const std::string& part : parts) {
    path.push_back(part);
    const std::string key = dotted(path);
    const auto alike = [&](const std::string& other) {
      return lower_case(other) == lower_case(key);
    };
    if (!known_.contains(key) && std::count_if(known_.begin(), known_.end(), alike) == 1) {
      path.back() = parse_key(*std::find_if(known_.begin(), known_.end(), alike), key).back();
    }
  }
  return path;
}

std::string ColumnNames::nearly(const std::string& name) const {
  // "velocity" and "wall_velocity" are both nearly wall.velocity, and "T (GeV)" is a temperature.
  std::string bare(internal::trimmed(name.substr(0, name.find_first_of("(["))));
  bare = bare == "v" || bare == "v_w" ? "velocity" : bare;
  bare = bare == "T" || bare == "T_n" || bare == "Tn" ? "temperature" : bare;
  std::vector<std::string> keys;
  std::vector<std::string> endings;
  for (const std::string& key : known_) {
    const auto next = known_.upper_bound(key + ".");
    const bool table = next != known_.end() && next->starts_with(key + ".");
    if (!table && key.find('.') != std::string::npos && !key.starts_with("case.") &&
        !key.starts_with("report.") && !key.starts_with("delta_f.")) {
      keys.push_back(key);
      endings.push_back(key.substr(key.rfind('.') + 1));
    }
  }
  if (const auto key = internal::near_miss(bare, keys)) {
    return *key;
  }
  // A short name such as "id" or "n" is one letter from too many others to be called a slip.
  const auto ending = bare.size() < 5 ? std::optional(bare) : internal::near_miss(bare, endings);
  for (const bool in_wall : {true, false}) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if (keys[i].starts_with("wall.") == in_wall &&
          (endings[i] == ending || lower_case(endings[i]) == lower_case(bare))) {
        return keys[i];
      }
    }
  }
  return "";
}

std::vector<std::string> ColumnNames::key_of(const std::string& name,
                                             const std::string& origin) const {
  std::vector<std::string> parts;
  try {
    parts = respelt(parse_key(name, origin));
  } catch (const RecipeError&) {
    if (name.find('.') != std::string::npos && known_.contains(name.substr(0, name.find('.')))) {
      throw;
    }
    parts = {name};
  }
  const std::vector<std::string>& tables = top_level_keys();
  const bool in_table = std::find(tables.begin(), tables.end(), parts.front()) != tables.end();
  if (in_table && parts.size() > 1) {
    return parts;
  }
  std::string meant = nearly(name);
  if (const auto table = internal::near_miss(parts.front(), tables);
      meant.empty() && table && parts.size() > 1) {
    parts.front() = *table;
    meant = dotted(parts);
  }
  if (meant.empty() && parts.size() > 1) {
    meant = nearly(parts.back());
  }
  if (!meant.empty()) {
    throw RecipeError(origin, "the column " + internal::in_quotes(name) +
                                  " is no recipe key; did you mean '" + printable(meant) +
                                  "'? If it is only a note, give it another name");
  }
  return {};
}

}  // namespace wallflow::framework
