// A massless gauge theory as it is written down, and its states: left-handed Weyl fermions ψ_i,
// real scalars φ_a and vectors A, in one list.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "groups.hpp"

namespace wallflow::theories {

inline constexpr std::size_t max_n = 8;  ///< in SU(N)
inline constexpr std::size_t max_fields = 40;
inline constexpr std::size_t max_components = 300;

enum class Spin { scalar, real_scalar, weyl, dirac, vector };

struct Group {
  std::string name;
  std::size_t n = 1;  ///< SU(n), or U(1) for 1
  double coupling = 0;
};

struct Charge {
  Rep rep = Rep::singlet;
  double value = 0;  ///< under a U(1)
};

struct Field {
  std::string name;
  Spin spin = Spin::scalar;
  std::vector<Charge> charges = {};  ///< by group, as far as the list goes
  std::size_t copies = 1;
  bool right_handed = false;

  [[nodiscard]] Charge under(std::size_t group) const {
    return group < charges.size() ? charges[group] : Charge{};
  }
  [[nodiscard]] bool fermion() const { return spin == Spin::weyl || spin == Spin::dirac; }
};

struct Component {
  std::size_t field = 0;
  std::size_t copy = 0;
  bool right_handed = false;  ///< the state is then the field's conjugate
  std::size_t index = 0;      ///< in its multiplet, with the first group's running fastest
  bool imaginary = false;     ///< a complex scalar is (φ_re + i φ_im)/√2
};

/// A boson's coupling to the states i and j.
struct Vertex {
  std::size_t boson, i, j;
  Complex value;
};

/// Sorted states, where one that is raised by `max_components` is a ψ†.
using Monomial = std::vector<std::size_t>;
using Polynomial = std::map<Monomial, Complex>;

/// All that changes it throws InputError for what is not a theory.
class Lagrangian {
 public:
  /// Its vectors are a field of the same name.
  void add_group(const Group& group);
  void set_coupling(std::size_t group, double coupling) { groups_.at(group).coupling = coupling; }
  void add_field(const Field& field);
  /// One more name for some states.
  void add_name(const std::string& name, const std::vector<std::string>& parts);
  /// L gains −coupling · term, and the conjugate unless the term is its own.
  void add_yukawa(const std::string& term, double coupling) { add_term(term, coupling, true); }
  void add_quartic(const std::string& term, double coupling) { add_term(term, coupling, false); }

  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] const std::vector<Component>& components() const { return components_; }
  [[nodiscard]] const Field& field_of(std::size_t state) const {
    return fields_[components_[state].field];
  }
  [[nodiscard]] const std::map<std::string, std::vector<std::size_t>>& aliases() const {
    return aliases_;
  }
  /// −L without its gauge part.
  [[nodiscard]] const Polynomial& terms() const { return terms_; }
  /// The generators times their couplings, T^A_ij, on all states.
  [[nodiscard]] std::vector<Vertex> gauge_vertices() const;
  /// The group of a vector.
  [[nodiscard]] std::size_t group_of(std::size_t state) const;

  [[nodiscard]] std::vector<std::string> names() const;
  /// NAME or NAME[…], with a copy, GROUP=k, re or im in the brackets.
  [[nodiscard]] std::vector<std::size_t> select(const std::string& text) const;
  /// As `select` reads it.
  [[nodiscard]] std::string name_of(std::size_t state, bool with_indices = true) const;
  /// The step in `Component::index` of one group's index. Past the last, the multiplet's size.
  [[nodiscard]] std::size_t stride(const Field& field, std::size_t group) const;

 private:
  void add_term(const std::string& term, double coupling, bool yukawa);
  void check_name(const std::string& name) const;
  [[nodiscard]] std::size_t index_under(std::size_t state, std::size_t group) const;
  void narrow(std::vector<std::size_t>& states, const std::string& name,
              const std::string& word) const;

  std::vector<Group> groups_;
  std::vector<Field> fields_;
  std::vector<Component> components_;
  std::map<std::string, std::vector<std::size_t>> aliases_;
  Polynomial terms_;
  std::map<std::string, Polynomial> written_;  // each term so far, with a coupling of 1
};

}  // namespace wallflow::theories
