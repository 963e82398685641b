#include "scan/columns.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/strings.hpp"
#include "pipeline/stage.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace {

using internal::in_quotes;
using internal::lower_case;
using InputTable = internal::Table;
using Parts = std::vector<std::string>;

void add_keys(const Node& table, const std::string& path, KeySurvey& keys) {
  for (const Node& child : table.children) {
    const std::string key = path + toml_key(child.key);
    keys.try_emplace(key);
    if (child.is_table()) {
      add_keys(child, key + ".", keys);
    }
  }
}

/// One spelling for m_s, mS and $m_{s}$, and for lambda_hs, λ_hs and lhs.
std::string bare_name(const std::string& name) {
  std::string bare = lower_case(name);
  std::erase_if(bare,
                [](char c) { return std::string_view("_ -${}\\").find(c) != std::string::npos; });
  for (const auto& [from, to] :
       {std::pair{"lambda", "l"}, {"lam", "l"}, {"λ", "l"}, {"α", "alpha"}, {"ξ", "xi"}}) {
    bare = internal::replace_all(bare, from, to);
  }
  return bare;
}

/// The key's ending that papers mean by this name, or nothing.
std::string usual_meaning(const std::string& name) {
  static const std::map<std::string, std::vector<std::string>> meanings = {
      {"velocity", {"v", "vw", "vwall", "vb", "xiw", "vel", "velocity", "speed", "wallspeed"}},
      {"temperature", {"t", "tn", "tnuc", "tnucl", "t*", "tstar", "temp"}},
      {"width", {"l", "lw", "lwall", "lt", "lwt", "thickness"}},
      {"vev", {"phi0", "φ0", "φ₀", "h0", "vn", "phin"}},
      {"alpha_s", {"gs"}},
      {"alpha_w", {"gw"}}};
  for (const auto& [meaning, names] : meanings) {
    if (std::ranges::count(names, bare_name(name)) > 0) {
      return meaning;
    }
  }
  return "";
}

class ColumnNames {
 public:
  ColumnNames(const Recipe& recipe, const InputTable& table)
      : table_(table), origin_(table.source() + ":" + std::to_string(table.header_line())) {
    for (const std::string& key : top_level_keys()) {
      known_.try_emplace(key);
    }
    for (const CouplingInfo& info : {couplings::alpha_s, couplings::alpha_w, couplings::y_t}) {
      known_[std::string("couplings.") + info.name].numeric = true;
    }
    add_keys(recipe.root, "", known_);
    has_model_ = recipe.root.find("model") != nullptr;
    try {
      const PlanOptions options{
          .to_solve = false, .outline = Failure("unsolved", ""), .survey = &known_};
      const Plan plan = make_plan(recipe, options);
      finds_temperature_ = stage_named(plan.command).about().finds_temperature;
      for (const Case& one : plan.cases) {
        add_keys(one.resolved, "", known_);
        has_model_ = one.has_model;
      }
    } catch (const InputError&) {
      // The columns may supply what is wrong. If not, the check of the rows will say so.
    }
  }

  [[nodiscard]] std::string likely_key() const {
    return finds_temperature_ ? "one of [model], with `model.` before its name"
           : has_model_       ? "plasma.temperature"
                              : "wall.velocity";
  }

  [[nodiscard]] ScanColumn read(std::size_t column) const {
    const std::string& name = table_.names()[column];
    Parts parts = parts_of(name);
    // The "_GeV" of a name that the user chose is no unit.
    const Parts without_unit = parts_of(table_.heading(column).quantity);
    const bool whole =
        parts != without_unit && (known_.contains(dotted(parts)) ||
                                  (!known_.contains(dotted(without_unit)) &&
                                   parts.back().find_first_of("([/ ") == std::string::npos));
    parts = whole ? parts : without_unit;
    if (parts.size() == 1 || std::ranges::count(top_level_keys(), parts.front()) == 0) {
      return {};
    }
    if (!whole) {
      check_unit(column, parts);
    }
    return {parts, info(parts).numeric};
  }

  /// The key that a column which is none most likely stands for, or nothing.
  [[nodiscard]] std::string meant(std::size_t column) const {
    const std::string& name = table_.heading(column).quantity;
    Parts parts = parts_of(name);
    std::string key = nearly(name);
    if (const auto table = internal::near_miss(parts.front(), top_level_keys());
        key.empty() && table && parts.size() > 1) {
      parts.front() = *table;
      key = dotted(parts);
    }
    return key.empty() && parts.size() > 1 ? nearly(parts.back()) : key;
  }

 private:
  [[nodiscard]] Parts parts_of(const std::string& name) const {
    try {
      return respelt(parse_key(name, origin_));
    } catch (const RecipeError&) {
      if (name.find('.') != std::string::npos && known_.contains(name.substr(0, name.find('.')))) {
        throw;
      }
      return {name};
    }
  }

  [[nodiscard]] Parts respelt(const Parts& parts) const {
    Parts path;
    for (const std::string& part : parts) {
      path.push_back(part);
      const std::string key = dotted(path);
      const auto alike = [&](const auto& other) {
        return lower_case(other.first) == lower_case(key);
      };
      if (!known_.contains(key) && std::ranges::count_if(known_, alike) == 1) {
        path.back() = parse_key(std::ranges::find_if(known_, alike)->first, key).back();
      }
    }
    return path;
  }

  [[nodiscard]] KeyInfo info(const Parts& parts) const {
    const bool in_case = parts.front() == "case" && parts.size() > 2;
    const auto found = known_.find(dotted({parts.begin() + (in_case ? 2 : 0), parts.end()}));
    return found == known_.end() ? KeyInfo{} : found->second;
  }

  void check_unit(std::size_t column, const Parts& parts) const {
    const std::string unit = info(parts).unit;
    const InputTable::Heading& stated = table_.heading(column);
    const auto within = [&](const char* table) { return std::ranges::count(parts, table) > 0; };
    constexpr std::array<InputTable::Unit, 7> of_formulas = {
        {{"GeV"}, {"GeV^2"}, {"GeV^3"}, {"GeV^4"}, {"1/GeV"}, {"GeV^-2"}, {"1"}}};
    const std::array<InputTable::Unit, 2> none = {
        {{"1"}, {parts.back() == "velocity" ? "c" : "1"}}};
    if (!unit.empty()) {
      table_.require_unit(column, unit);
    } else if ((within("parameters") || within("couplings")) && !within("process") &&
               !info(parts).numeric) {
      static_cast<void>(table_.unit(column, of_formulas));
    } else if (!stated.unit.empty() && !table_.has_unit(column, none)) {
      throw table_.error_on(stated.line, "column " + in_quotes(stated.quantity) + " is in " +
                                             in_quotes(stated.unit) +
                                             ", but the recipe knows no unit for that key; give "
                                             "the values as the recipe would, with no unit");
    }
  }

  /// "velocity", "vw" and "wall_velocity" are all nearly wall.velocity.
  [[nodiscard]] std::string nearly(const std::string& name) const {
    std::vector<std::string> keys;
    for (const auto& [key, about] : known_) {
      const auto next = known_.upper_bound(key + ".");
      const bool table = next != known_.end() && next->first.starts_with(key + ".");
      // With a model the speed is a result, so a column of speeds is for comparison.
      if (!table && key.find('.') != std::string::npos && !key.starts_with("case.") &&
          !key.starts_with("report.") && !key.starts_with("delta_f.") &&
          !(has_model_ && key.ends_with(".velocity")) &&
          !(finds_temperature_ && key == "plasma.temperature")) {
        keys.push_back(key);
      }
    }
    std::stable_partition(keys.begin(), keys.end(),
                          [](const auto& key) { return key.starts_with("wall."); });
    std::vector<std::string> endings(keys.size());
    std::ranges::transform(keys, endings.begin(),
                           [](const std::string& key) { return key.substr(key.rfind('.') + 1); });
    if (const auto key = internal::near_miss(name, keys)) {
      return *key;
    }
    // A short name such as "id" is one letter from too many others to be called a slip, and "alpha"
    // and "alpha_n" are a transition's strength.
    const bool strength = name.starts_with("alpha") && name.size() <= 7 && has_model_;
    const std::string slip =
        name.size() < 5 || strength ? "" : internal::near_miss(name, endings).value_or("");
    const std::string usual = usual_meaning(name);
    auto found = std::ranges::find(endings, name);
    found = found != endings.end() ? found : std::ranges::find(endings, bare_name(name), bare_name);
    found =
        found != endings.end() ? found : std::ranges::find(endings, usual.empty() ? slip : usual);
    return found == endings.end() ? "" : keys[found - endings.begin()];
  }

  const InputTable& table_;
  std::string origin_;
  KeySurvey known_;  ///< every dotted key and table that the recipe may hold
  bool has_model_ = false;
  bool finds_temperature_ = false;
};

}  // namespace

std::vector<ScanColumn> read_columns(const Recipe& recipe, const InputTable& table) {
  const ColumnNames names(recipe, table);
  std::vector<ScanColumn> columns;
  std::vector<std::string> set;
  for (std::size_t i = 0; i < table.names().size(); ++i) {
    const Parts& key = columns.emplace_back(names.read(i)).key;
    if (!key.empty() && std::ranges::count(set, dotted(key)) > 0) {
      throw table.header_error("two columns set " + dotted(key));
    }
    if (!key.empty()) {
      set.push_back(dotted(key));
    }
  }
  std::string doubts;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    // Beside the key's own column, a near name is clearly something else.
    const std::string key = columns[i].key.empty() ? names.meant(i) : "";
    if (!key.empty() && std::ranges::count(set, key) == 0) {
      doubts += (doubts.empty() ? "the" : " The") + (" column " + in_quotes(table.names()[i])) +
                " is no recipe key; did you mean '" + printable(key) + "'?";
    }
  }
  if (!doubts.empty()) {
    throw table.header_error(doubts +
                             " Rename such a column to its key, or put 'given_' before its name "
                             "to have it only carried through");
  }
  if (set.empty()) {
    throw table.header_error(std::string("no column is a recipe key, such as ") +
                             names.likely_key());
  }
  return columns;
}

}  // namespace wallflow::framework
