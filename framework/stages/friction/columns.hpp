// The tables of frictions. Their names are stored in users' files: add to them, but change none.
#pragma once

#include "data/results.hpp"

namespace wallflow::framework {
namespace col {

inline const struct SpeciesColumns : Schema {
  TextColumn label{this, "label", "", "a perturbed species", {Role::key}};
  NumberColumn friction{this, "friction", "T^4", "its share of the friction"};
  NumberColumn error{this, "error", "T^4", "the numerical error of that"};
  ListColumn density{this, "F", "T^5", "its F(z), at the case's z", {.reach = Reach::hdf5}};
} species;

inline const struct WarningColumns : Schema {
  TextColumn message{this, "message", "", "what the strategy said"};
} warning;

inline const struct PointColumns : Schema {
  PointColumns()
      : Schema{"points", "friction", "The friction at each case, strategy and velocity"} {}

  TextColumn case_label{this, "case", "", "the case's label, or `default`", {Role::key}};
  TextColumn strategy{this, "strategy", "", "the strategy's label", {Role::key}};
  PartsColumn species{this,
                      "species",
                      "",
                      "each perturbed species, and then `total`",
                      {.role = Role::shares, .parts = &col::species}};
  NumberColumn v{this, "v", "", "the wall's speed", {.role = Role::key, .digits = 0}};
  NumberColumn friction{this,
                        "friction",
                        "T^4",
                        "∫ F dz; positive opposes the wall",
                        {.role = Role::value, .budget_error = "error"}};
  NumberColumn error{
      this, "error", "T^4", "the absolute numerical error of the friction", {Role::error}};
  TextColumn status{this, "status", "", "`ok`, or the failure's name", {Role::status}};

  TextColumn message{this, "message", "", "the failure's cause", {Role::message, Reach::json}};
  NumberColumn perturbation{
      this, "perturbation", "", "∫|δf|/E over ∫f/E, where that is largest", {.reach = Reach::json}};
  WholeColumn iterations{this, "iterations", "", "of the strategy", {.reach = Reach::json}};
  ListColumn history{
      this, "history", "T^4", "the friction after each step", {.reach = Reach::json}};
  TextColumn history_step{this,
                          "history_step",
                          "",
                          "what a step is: `iteration` or `refinement`",
                          {.reach = Reach::json}};
  NumberColumn seconds{this, "seconds", "s", "the time that it took", {Role::seconds, Reach::json}};
  PartsColumn warnings{
      this, "point_warnings", "", "from the strategy", {.reach = Reach::hdf5, .parts = &warning}};
} point;

inline const struct ProfileColumns : Schema {
  ProfileColumns()
      : Schema{"profiles", "profiles", "The friction density across the wall", Storage::derived} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn strategy{this, "strategy", "", "the strategy's label", {Role::key}};
  TextColumn species{
      this, "species", "", "each perturbed species, and then `total`", {Role::shares}};
  NumberColumn v{this, "v", "", "the wall's speed", {.role = Role::key, .digits = 0}};
  ListColumn z{this, "z", "1/T", "the place in the wall; the bubble is at positive z"};
  ListColumn density{this, "F", "T^5", "the friction density", {.digits = 7}};
  TextColumn status{this, "status", "", "`ok`, or the failure's name", {Role::status}};
} profile;

}  // namespace col

/// F(z), summed over a point's species, at that many z.
Numbers total_density(const Row& point, std::size_t positions);
/// A row of `col::profile` for each line of friction.tsv.
Rows profiles_of(const Results& results);
/// Each point has its case, and each profile fits its z.
bool points_fit_cases(const Results& results);

}  // namespace wallflow::framework
