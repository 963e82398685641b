// Reads [model.particles].
#include <algorithm>
#include <array>
#include <cmath>

#include "content.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::models {
namespace {

using internal::in_quotes;
using internal::rounded;
using Type = Setting::Type;

const Setting* child(const Setting& table, const std::string& name) {
  const auto found = std::ranges::find(table.children, name, &Setting::name);
  return found != table.children.end() ? &*found : nullptr;
}

class FamilyReader {
 public:
  FamilyReader(const Setting& table, internal::Scope& scope, std::span<const Point> trials)
      : table_(table), scope_(scope), trials_(trials), key_("particles." + table.name) {}

  Family read(bool resummed) {
    check_keys();
    const Setting& states = required("states");
    if (states.type != Type::number || states.number <= 0) {
      throw error("states", "expected a number above 0");
    }
    const Setting& mass2 = required("mass2");
    Family family{table_.name, key_ + ".mass2", spin(), states.number,
                  mass2.type == Type::list ? mass2.children.size() : 1};
    family.mass2 = matrix(mass2, family.size, false);

    const Setting* thermal = child(table_, "thermal_mass2");
    if (thermal != nullptr && family.spin == Spin::half) {
      throw error("thermal_mass2", "only bosons are resummed: remove this key");
    }
    if (thermal != nullptr) {
      family.thermal_mass2 = matrix(*thermal, family.size, true);
      check_thermal(family);
    } else if (resummed && family.spin != Spin::half) {
      throw error("thermal_mass2",
                  "a resummation needs this key for each boson: its thermal mass² in GeV², such as "
                  "\"11/6*g^2*T^2\" for the W, or 0 to leave this one as it is");
    }
    if (resummed && family.spin == Spin::one && std::fmod(family.states, 3) != 0) {
      throw error("states",
                  "one in three of a vector's states is longitudinal and is resummed, so give a "
                  "multiple of 3");
    }
    return family;
  }

 private:
  [[nodiscard]] InputError error(const std::string& key, const std::string& cause) const {
    return InputError(cause, key_ + "." + key);
  }

  void check_keys() const {
    if (table_.type != Type::table) {
      throw InputError("expected a table such as { spin = 1, states = 6, mass2 = \"g^2*h^2/4\" }",
                       key_);
    }
    const std::array<std::string, 4> keys = {"spin", "states", "mass2", "thermal_mass2"};
    for (const Setting& entry : table_.children) {
      if (std::ranges::find(keys, entry.name) == keys.end()) {
        const std::string hint = internal::did_you_mean(entry.name, keys);
        throw error(
            entry.name,
            "unknown key" + (hint.empty() ? "; a particle has " + internal::listed(keys) : hint));
      }
    }
  }

  [[nodiscard]] const Setting& required(const std::string& key) const {
    const Setting* found = child(table_, key);
    if (found == nullptr) {
      throw error(key, "this key is required");
    }
    return *found;
  }

  [[nodiscard]] Spin spin() const {
    const Setting& given = required("spin");
    const std::string text = given.type == Type::number ? rounded(given.number) : given.text;
    if (text != "0" && text != "1" && text != "0.5" && text != "1/2") {
      throw error("spin", "expected 0, 0.5 or 1");
    }
    return text == "0" ? Spin::zero : text == "1" ? Spin::one : Spin::half;
  }

  Formula entry(const Setting& given, const std::string& key, const std::string& place) {
    if (given.type != Type::number && given.type != Type::text) {
      throw error(key, place + "expected a formula or a number");
    }
    return given.type == Type::number ? Formula(given.number)
                                      : scope_.compile(given.text, key_ + "." + key, place);
  }

  /// With `diagonal`, a plain list gives the diagonal, and a single value all of it.
  std::vector<Formula> matrix(const Setting& given, std::size_t size, bool diagonal) {
    const std::string& key = given.name;
    const auto is_row = [&](const Setting& row) {
      return row.type == Type::list && row.children.size() == size;
    };
    const auto place = [](std::size_t i, std::size_t j) {
      return "row " + std::to_string(i + 1) + ", column " + std::to_string(j + 1);
    };
    const bool square = size > 0 && is_row(given) && std::ranges::all_of(given.children, is_row);
    if (given.type == Type::list && !square && !(diagonal && is_row(given))) {
      throw error(key, diagonal
                           ? "expected one formula for each row of `mass2`, or a matrix of its size"
                           : "expected one formula, or a square matrix such as [[\"a\", \"b\"], "
                             "[\"b\", \"c\"]]");
    }
    std::vector<Formula> entries(size * size);
    for (std::size_t i = 0; i < size; ++i) {
      if (!square) {
        entries[i * size + i] =
            entry(given.type == Type::list ? given.children[i] : given, key, "");
      }
      for (std::size_t j = 0; square && j < size; ++j) {
        entries[i * size + j] = entry(given.children[i].children[j], key, place(i, j) + ": ");
      }
    }
    for (const Point& point : trials_) {
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
          const double above = entries[j * size + i](point);
          const double below = entries[i * size + j](point);
          if (std::abs(above - below) > 1e-10 * (std::abs(above) + std::abs(below))) {
            const auto shown = [&](std::size_t row, std::size_t column) {
              const Setting& one = given.children[row].children[column];
              return place(row, column) + " is " +
                     (one.type == Type::text ? in_quotes(one.text) : rounded(one.number));
            };
            throw error(key, "the matrix is not symmetric: " + shown(j, i) + ", but " +
                                 shown(i, j) + ". For fermions with a mass matrix M, give MᵀM");
          }
        }
      }
    }
    return entries;
  }

  /// A process's thermal masses are in T², so that slip is likely here.
  void check_thermal(const Family& family) const {
    for (const Formula& formula : family.thermal_mass2) {
      if (formula.constant() != 0 && !formula.reads(trials_.front().size() - 1)) {
        throw error("thermal_mass2", "it is in GeV² and does not depend on T: multiply it by T^2");
      }
    }
  }

  const Setting& table_;
  internal::Scope& scope_;
  std::span<const Point> trials_;
  std::string key_;
};

}  // namespace

std::vector<Family> read_families(const std::vector<Setting>& particles, internal::Scope& scope,
                                  std::span<const Point> trials, bool resummed) {
  std::vector<Family> families;
  families.reserve(particles.size());
  for (const Setting& table : particles) {
    families.push_back(FamilyReader(table, scope, trials).read(resummed));
  }
  return families;
}

std::vector<std::string> eigenstate_names(const std::string& name, std::size_t size) {
  std::vector<std::string> names;
  for (std::size_t k = 1; k <= size; ++k) {
    names.push_back(size == 1 ? name : name + "_" + std::to_string(k));
  }
  return names;
}

std::vector<std::string> names_in(const Setting& particle) {
  const Setting* mass2 = child(particle, "mass2");
  const bool mixed = mass2 != nullptr && mass2->type == Type::list;
  return eigenstate_names(particle.name, mixed ? mass2->children.size() : 1);
}

}  // namespace wallflow::models
