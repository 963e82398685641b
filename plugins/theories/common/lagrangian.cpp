#include "lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "wallflow/internal/text.hpp"

namespace wallflow::theories {

using internal::in_quotes;

void Lagrangian::check_name(const std::string& name) const {
  const auto letter = [](unsigned char c) {
    return c >= 128 || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  };
  if (name.empty() || !letter(name.front()) || name.find("†") != std::string::npos ||
      !std::ranges::all_of(name, [&](char c) { return letter(c) || (c >= '0' && c <= '9'); })) {
    throw InputError(in_quotes(name) + " cannot be a name: use letters, digits and _");
  }
  std::vector<std::string> taken = names();
  taken.insert(taken.end(), {"i", "tr", "bar", "conj", "spin", "copies", "hand"});
  if (std::ranges::count(taken, name) > 0) {
    throw InputError("the name " + in_quotes(name) + " already has a meaning here: choose another");
  }
}

void Lagrangian::add_group(const Group& group) {
  check_name(group.name);
  Field vectors{group.name, Spin::vector, std::vector<Charge>(groups_.size() + 1)};
  vectors.charges.back().rep = group.n > 1 ? Rep::adjoint : Rep::singlet;
  groups_.push_back(group);
  add_field(vectors);
}

void Lagrangian::add_field(const Field& field) {
  check_name(field.name);
  const bool dirac = field.spin == Spin::dirac;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const auto [rep, value] = field.under(g);
    if (field.spin == Spin::real_scalar && (value != 0 || conjugate(rep) != rep)) {
      throw InputError(
          "a real scalar can only be a singlet or an adjoint, with no charge, and this "
          "is neither under " +
          in_quotes(groups_[g].name) + ": use spin = \"scalar\"");
    }
  }
  const std::size_t size = stride(field, groups_.size());
  const std::size_t parts = field.spin == Spin::scalar ? 2 : 1;
  if (fields_.size() == max_fields ||
      components_.size() + field.copies * (dirac ? 2 : 1) * size * parts > max_components) {
    throw InputError("too many fields: a theory may have " + std::to_string(max_fields) +
                     " fields and groups, and " + std::to_string(max_components) +
                     " Weyl, real scalar and vector components in all");
  }
  if (dirac) {
    check_name(field.name + "_L");
    check_name(field.name + "_R");
  }
  for (std::size_t copy = 0; copy < field.copies; ++copy) {
    for (std::size_t n = 0; n < (dirac ? 2 : 1) * size * parts; ++n) {
      components_.push_back({fields_.size(), copy, dirac ? n >= size : field.right_handed,
                             n / parts % size, n % parts == 1});
    }
  }
  fields_.push_back(field);
}

void Lagrangian::add_name(const std::string& name, const std::vector<std::string>& parts) {
  check_name(name);
  std::vector<std::size_t> states;
  for (const std::string& part : parts) {
    std::ranges::copy(select(part), std::back_inserter(states));
  }
  std::ranges::sort(states);
  aliases_[name] = states;
}

std::size_t Lagrangian::stride(const Field& field, std::size_t group) const {
  std::size_t size = 1;
  for (std::size_t g = 0; g < group && size <= max_components; ++g) {
    size *= dimension(field.under(g).rep, groups_[g].n);
  }
  return size;
}

std::size_t Lagrangian::index_under(std::size_t state, std::size_t group) const {
  const Field& field = field_of(state);
  return components_[state].index / stride(field, group) %
         dimension(field.under(group).rep, groups_[group].n);
}

std::size_t Lagrangian::group_of(std::size_t state) const {
  return field_of(state).charges.size() - 1;
}

std::vector<Vertex> Lagrangian::gauge_vertices() const {
  std::vector<Vertex> vertices;
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const auto& [name, n, coupling] = groups_[g];
    const std::size_t first_vector = select(name).front();
    std::map<Rep, std::vector<Generator>> known;
    for (std::size_t i = 0; coupling != 0 && i < components_.size(); ++i) {
      const Field& field = field_of(i);
      const Component& own = components_[i];
      const auto [rep, charge] = field.under(g);
      if (own.imaginary || (rep == Rep::singlet && charge == 0)) {
        continue;
      }
      if (n == 1 || !known.contains(rep)) {
        known[rep] = n == 1 ? std::vector<Generator>{{{0, 0, charge}}} : generators(rep, n);
      }
      const std::size_t step = stride(field, g) * (field.spin == Spin::scalar ? 2 : 1);
      for (std::size_t a = 0; a < known[rep].size(); ++a) {
        for (const auto& [row, column, value] : known[rep][a]) {
          if (row != index_under(i, g)) {
            continue;
          }
          const std::size_t j = i + column * step - row * step;
          const std::size_t boson = first_vector + a;
          const Complex t = coupling * (own.right_handed ? -std::conj(value) : value);
          if (field.spin != Spin::scalar) {
            vertices.push_back({boson, i, j, t});
            continue;
          }
          // δΦ = i T Φ, on Φ's real and imaginary parts.
          vertices.insert(vertices.end(), {{boson, i, j, {0, t.imag()}},
                                           {boson, i + 1, j + 1, {0, t.imag()}},
                                           {boson, i, j + 1, {0, t.real()}},
                                           {boson, i + 1, j, {0, -t.real()}}});
        }
      }
    }
  }
  std::erase_if(vertices, [](const Vertex& vertex) { return vertex.value == 0.0; });
  return vertices;
}

std::vector<std::string> Lagrangian::names() const {
  std::vector<std::string> all;
  for (const auto& [name, states] : aliases_) {
    all.push_back(name);
  }
  for (const Field& field : fields_) {
    all.push_back(field.name);
    if (field.spin == Spin::dirac) {
      all.insert(all.end(), {field.name + "_L", field.name + "_R"});
    }
  }
  return all;
}

void Lagrangian::narrow(std::vector<std::size_t>& states, const std::string& name,
                        const std::string& word) const {
  const std::size_t equals = word.find('=');
  const bool indexed = equals != std::string::npos;
  const double place =
      internal::parse_number(internal::trimmed(indexed ? word.substr(equals + 1) : word))
          .value_or(0) -
      1;
  const std::string group(internal::trimmed(word.substr(0, equals)));
  const std::size_t g = std::ranges::find(groups_, group, &Group::name) - groups_.begin();
  std::erase_if(states, [&](std::size_t n) {
    const Component& own = components_[n];
    if (word == "re" || word == "im") {
      return field_of(n).spin != Spin::scalar || own.imaginary != (word == "im");
    }
    if (indexed) {
      return g == groups_.size() || static_cast<double>(index_under(n, g)) != place;
    }
    return static_cast<double>(field_of(n).spin == Spin::vector ? own.index : own.copy) != place;
  });
  if (states.empty()) {
    throw InputError(in_quotes(name) + " has no part " + in_quotes(word) +
                     ": the brackets take a copy or a vector's number, GROUP=k, re or im, and "
                     "count from 1");
  }
}

std::vector<std::size_t> Lagrangian::select(const std::string& text) const {
  const std::size_t bracket = text.ends_with(']') ? text.find('[') : std::string::npos;
  const std::string name = text.substr(0, bracket);
  std::vector<std::size_t> states;
  for (std::size_t n = 0; n < components_.size(); ++n) {
    const Field& field = field_of(n);
    if (field.name == name || (field.spin == Spin::dirac &&
                               field.name + (components_[n].right_handed ? "_R" : "_L") == name)) {
      states.push_back(n);
    }
  }
  states = aliases_.contains(name) ? aliases_.at(name) : states;
  if (states.empty()) {
    const std::string near = internal::did_you_mean(name, names());
    throw InputError("the theory has no field " + in_quotes(name) +
                     (near.empty() ? "; it has " + internal::listed(names()) : near));
  }
  for (std::size_t from = bracket; from < text.size() - 1;) {
    const std::size_t to = std::min(text.find(',', from + 1), text.size() - 1);
    narrow(states, name, std::string(internal::trimmed(text.substr(from + 1, to - from - 1))));
    from = to;
  }
  return states;
}

std::string Lagrangian::name_of(std::size_t state, bool with_indices) const {
  const Field& field = field_of(state);
  const Component& own = components_[state];
  std::vector<std::string> words;
  if (field.copies > 1) {
    words.push_back(std::to_string(own.copy + 1));
  }
  for (std::size_t g = 0; with_indices && g < groups_.size(); ++g) {
    if (field.under(g).rep != Rep::singlet) {
      words.push_back((field.spin == Spin::vector ? "" : groups_[g].name + "=") +
                      std::to_string(index_under(state, g) + 1));
    }
  }
  if (field.spin == Spin::scalar) {
    words.emplace_back(own.imaginary ? "im" : "re");
  }
  return field.name +
         (field.spin != Spin::dirac ? ""
          : own.right_handed        ? "_R"
                                    : "_L") +
         (words.empty() ? "" : "[" + internal::join(words, ",") + "]");
}

}  // namespace wallflow::theories
