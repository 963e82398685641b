#include "units.hpp"

#include <algorithm>
#include <utility>

namespace wallflow::internal {
namespace {

std::string without_power(const std::string& plain) {
  const std::size_t base = plain.find_last_not_of("-0123456789") + 1;
  return plain.size() - base <= 2 ? plain.substr(0, base) : plain;
}

/// Where the bracket opens that `name` ends with. Mathematica's \[Phi] is a letter.
std::size_t last_bracket(std::string_view name) {
  if (!name.ends_with(')') && !name.ends_with(']')) {
    return 0;
  }
  int depth = 0;
  for (std::size_t at = name.size() - 1; at > 0; --at) {
    depth += name[at] == ')' || name[at] == ']' ? 1 : name[at] == '(' || name[at] == '[' ? -1 : 0;
    if (depth == 0) {
      return name[at - 1] == '\\' ? 0 : at;
    }
  }
  return 0;
}

Table::Heading heading_of(std::string_view quantity, std::string_view unit) {
  return {std::string(trimmed(quantity.substr(0, quantity.find_last_not_of(" /,") + 1))),
          std::string(trimmed(unit))};
}

/// "phi_TeV", "phi in TeV", "phi_over_T", "phi/T" and "z*T".
Table::Heading split_unbracketed(std::string_view name) {
  constexpr std::size_t longest = 200;
  const std::string lower = lower_case(name.substr(0, longest));
  for (std::size_t at = 1; at + 1 < lower.size(); ++at) {
    const std::string_view rest = name.substr(at + 1);
    if (name[at] == '/') {
      return heading_of(name.substr(0, at), rest);
    }
    if (name[at] == '*' && maybe_unit(rest)) {
      return heading_of(name.substr(0, at), "1/" + std::string(trimmed(rest)));
    }
    for (const std::string_view link : {" in ", "_in_", " over ", "_over_"}) {
      if (lower.compare(at, link.size(), link) == 0) {
        return heading_of(name.substr(0, at), name.substr(at + link.size()));
      }
    }
    if (among(name.substr(at, 1), {"_", " ", ":"}) && !rest.starts_with('/') && surely_unit(rest)) {
      return heading_of(name.substr(0, at), rest);
    }
  }
  const std::size_t stem = std::max<std::size_t>(name.size(), 4) - 3;
  return name.size() > 3 && among(name.substr(stem), {"keV", "MeV", "GeV", "TeV"})
             ? heading_of(name.substr(0, stem), name.substr(stem))
             : Table::Heading{std::string(name), ""};
}

}  // namespace

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool surely_unit(std::string_view word) {
  const std::string plain = plain_unit(word);
  return plain == "t-1" || among(without_power(plain),
                                 {"ev", "kev", "mev", "gev", "tev", "pev", "fm", "nm", "mm", "cm"});
}

bool maybe_unit(std::string_view word) {
  const std::string plain = plain_unit(word);
  return plain == "1" || surely_unit(word) ||
         among(without_power(plain),
               {"t", "tn", "t_n", "tc", "t_c", "m", "s", "k", "c", "l", "j", "joule", "kelvin",
                "metre", "meter", "um", "µm", "pc", "mpl"});
}

std::string plain_unit(std::string_view spelt) {
  std::string unit = lower_case(trimmed(spelt));
  for (const std::string_view start : {"in ", "units of "}) {
    unit.erase(0, unit.starts_with(start) ? start.size() : 0);
  }
  for (const auto& [from, to] : {std::pair{"⁻", "-"},
                                 {"−", "-"},
                                 {"¹", "1"},
                                 {"²", "2"},
                                 {"⁴", "4"},
                                 {"\\mathrm", ""},
                                 {"\\rm", ""},
                                 {"inverse", "1/"},
                                 {"inv", "1/"},
                                 {"temperature", "t"}}) {
    unit = replace_all(unit, from, to);
  }
  std::erase_if(unit, [](char c) {
    return std::string_view(" ^*$(){}[]").find(c) != std::string_view::npos;
  });
  if (unit.starts_with("1/") || unit.starts_with('/')) {
    return unit.substr(unit.find('/') + 1) + "-1";
  }
  return among(unit, {"-", "dimensionless"}) ? "1" : unit;
}

Table::Heading split_heading(std::string_view name,
                             const std::function<bool(std::string_view)>& is_column) {
  std::optional<std::string_view> unit;
  for (std::size_t open = last_bracket(name); open > 0; open = last_bracket(name)) {
    const std::string_view inside = name.substr(open + 1, name.size() - open - 2);
    const bool arguments = name[open] == '(' && name[open - 1] != ' ' && name[open - 1] != '/' &&
                           (!is_column || is_column(trimmed(inside.substr(0, inside.find(',')))));
    if (!arguments && unit) {
      break;
    }
    unit = arguments ? unit : inside;
    name = trimmed(name.substr(0, open));
  }
  return unit ? heading_of(name, *unit) : split_unbracketed(name);
}

bool are_units(std::span<const std::string> cells) {
  const auto value = [](const std::string& cell) { return cell != "1" && parse_number(cell); };
  const auto unit = [](const std::string& cell) { return cell.empty() || maybe_unit(cell); };
  const auto lettered = [](const std::string& cell) { return !cell.empty() && cell != "1"; };
  return std::ranges::none_of(cells, value) &&
         (std::ranges::any_of(cells, surely_unit) ||
          (std::ranges::all_of(cells, unit) && std::ranges::all_of(cells, lettered)));
}

}  // namespace wallflow::internal
