// The tables of `wallflow theory`.
#pragma once

#include "data/results.hpp"

namespace wallflow::framework::derived {

inline const struct TheoryColumns : Schema {
  TheoryColumns() : Schema{"theory", "theory", "The size of each case's theory"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  NumberColumn g_star{
      this, "g_star", "", "the bosons' states and 7/8 of the fermions'", {Role::value}};
  WholeColumn processes{this, "processes", "", "how many 2 ↔ 2 processes its species have"};
  WholeColumn splittings{this, "splittings", "", "how many 1 ↔ 2 processes"};
  TextColumn status{this, "status", "", "`ok`, or the failure's name", {Role::status}};
  TextColumn message{this, "message", "", "the failure's cause", {Role::message, Reach::json}};
} theory;

inline const struct MassColumns : Schema {
  MassColumns() : Schema{"thermal_masses", "thermal_masses", "Each field's thermal mass"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn field{this, "field", "", "a field, or those of its parts that are alike", {Role::key}};
  NumberColumn states{this, "states", "", "its N"};
  NumberColumn mass2{this, "mass2", "T^2", "the thermal mass² of a hard particle", {Role::value}};
  NumberColumn debye2{this, "debye2", "T^2", "a vector's Debye mass²"};
} mass;

inline const struct SpeciesColumns : Schema {
  SpeciesColumns() : Schema{"legs", "legs", "The species that the theory's processes name"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn label{this, "species", "", "its label", {Role::key}};
  TextColumn statistics{this, "statistics", "", "`fermion` or `boson`"};
  NumberColumn states{this, "states", "", "its N"};
} leg;

inline const struct ProcessColumns : Schema {
  ProcessColumns() : Schema{"processes", "processes", "Each process a b → c d of the theory"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn a{this, "a", "", "the first leg's species", {Role::key}};
  TextColumn b{this, "b", "", "the second's", {Role::key}};
  TextColumn c{this, "c", "", "the third's", {Role::key}};
  TextColumn d{this, "d", "", "the fourth's", {Role::key}};
  TextColumn squared{this, "squared", "", "Σ|M|² over the states of all four legs, unscreened"};
  TextColumn covariant{this, "covariant", "",
                       "the same to all digits, screened as in WallGo's file"};
} process;

/// WallGo's matrix-element file for one case.
std::string matrix_elements(const Results& results, const std::string& case_label);

}  // namespace wallflow::framework::derived
