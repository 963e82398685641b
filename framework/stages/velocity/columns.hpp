// The table of walls. Its names are stored in users' files: add to them, but change none.
// + is just outside the wall and − just inside. Δ is outside less inside, at T_n.
#pragma once

#include "data/table.hpp"

namespace wallflow::framework::col {

inline const struct FieldColumns : Schema {
  TextColumn name{this, "name", "", "the field's", {.reach = Reach::json}};
  NumberColumn outside{this,
                       "outside",
                       "GeV",
                       "its value at T₊, or with no steady wall at T_n",
                       {.reach = Reach::json}};
  NumberColumn inside{this, "inside", "GeV", "and at T₋", {.reach = Reach::json}};
  NumberColumn width{this, "width", "1/T",
                     "of its nearest tanh((z − centre)/width); `nan` if it changes by under 10⁻³ "
                     "of the largest change"};
  NumberColumn centre{
      this, "centre", "1/T", "of that tanh, from the first field's", {.first_number = 2}};
} field;

inline const struct ZeroColumns : Schema {
  NumberColumn v_w{this, "v_w", "", "its speed"};
  NumberColumn error{this, "error", "", "the numerical error of that"};
  FlagColumn stable{this, "stable", "", "whether the pressure rises through it"};
  TextColumn regime{this, "regime", "", "`deflagration`, `hybrid` or `detonation`"};
} zero;

inline const struct WallColumns : Schema {
  WallColumns()
      : Schema{"walls", "velocity", "The wall of each case and strategy", Storage::rows} {}

  TextColumn case_label{this, "case", "", "the case's label, or `default`", {Role::key}};
  TextColumn strategy{this, "strategy", "", "the strategy's label", {Role::key}};
  TextColumn outcome{
      this, "outcome", "", "the kind of wall, or the failure's name", {Role::status}};
  NumberColumn v_w{this,
                   "v_w",
                   "",
                   "the wall's speed",
                   {.role = Role::value, .budget_error = "error", .title = "wall speed"}};
  NumberColumn error{
      this, "error", "", "the numerical error of v_w; above 10⁻³ it gets a warning", {Role::error}};
  NumberColumn v_lte{this,
                     "v_lte",
                     "",
                     "the speed at which the wall makes no entropy: 1 for a runaway, 0 with no "
                     "transition, `nan` if a phase ends first",
                     {.title = "speed in equilibrium"}};
  NumberColumn v_jouguet{
      this,
      "v_jouguet",
      "",
      "the slowest detonation's speed; `nan` if the inside phase ends below its T₋",
      {.title = "Jouguet speed"}};
  NumberColumn t_plus{
      this, "T_plus", "GeV", "the temperature just outside the wall", {.title = "T₊"}};
  NumberColumn t_minus{this, "T_minus", "GeV", "and just inside", {.title = "T₋"}};
  PartsColumn fields{this, "fields", "", "each field of the model", {.parts = &field}};
  NumberColumn v_plus{
      this, "v_plus", "", "the plasma's speed just outside, in the wall's frame", {.title = "v₊"}};
  NumberColumn v_minus{this, "v_minus", "", "and just inside", {.title = "v₋"}};
  NumberColumn tanh_residual{
      this,
      "tanh_residual",
      "",
      "√(∫R²/∫φ″²), with R the field equations' left side: 0 if the wall's shape solves them",
      {.title = "residual of the shape"}};
  NumberColumn alpha_trace{
      this,
      "alpha_trace",
      "",
      "the strength Δ(e − 3p)/3w, with Δ outside less inside and w the enthalpy outside, at T_n",
      {.title = "α, trace"}};
  NumberColumn alpha_pseudotrace{
      this, "alpha_pseudotrace", "", "Δ(e − p/c₋²)/3w", {.title = "α, pseudotrace"}};
  NumberColumn alpha_latent{this, "alpha_latent", "", "4Δe/3w", {.title = "α, latent heat"}};
  NumberColumn sound2_outside{
      this, "cs2_outside", "", "the sound speed squared outside, at T_n", {.title = "c² outside"}};
  NumberColumn sound2_inside{this, "cs2_inside", "", "and inside", {.title = "c² inside"}};
  NumberColumn kappa{this,
                     "kappa",
                     "",
                     "the bubble's mean kinetic energy density, over ¾ w × `alpha_pseudotrace`",
                     {.title = "κ"}};
  NumberColumn driving_pressure{this, "driving_pressure", "T^4", "ΔV at T_n"};
  NumberColumn limiting_friction{this, "limiting_friction", "T^4",
                                 "Bödeker and Moore's friction at v_w → 1 (arXiv:0903.4099), from "
                                 "all of the recipe's species"};
  NumberColumn tanh_shift{this, "tanh_shift", "",
                          "how much faster a wall of the true shape is; `nan` with friction, and "
                          "where the shape is the true one"};
  NumberColumn t_n{this, "T_nucleation", "GeV",
                   "T_n: `plasma.temperature`, or else as it was found"};

  PartsColumn zeros{this,
                    "zeros",
                    "",
                    "of the net pressure, by ascending speed",
                    {.reach = Reach::json, .parts = &zero}};
  FlagColumn has_failed{
      this, "failed", "", "whether `outcome` is a failure", {Role::failed, Reach::json}};
  TextColumn message{this,
                     "message",
                     "",
                     "the failure's cause, or why there is no steady wall",
                     {Role::message, Reach::json}};
  WholeColumn solves{this, "solves", "", "of the Boltzmann equation", {.reach = Reach::json}};
  NumberColumn seconds{this, "seconds", "s", "the time that it took", {Role::seconds, Reach::json}};
} wall;

inline const struct FieldValues : Schema {
  ListColumn values{this, "field", "GeV", "its value", {.digits = 14}};
} field_values;

inline const struct DragValues : Schema {
  ListColumn values{this, "drag", "GeV^3", "Σ N (∂m²/∂φ) ∫ δf/2E in its equation"};
} drag_values;

inline const struct AcrossColumns : Schema {
  AcrossColumns() : Schema{"wall", "wall", "Each steady wall, point by point", Storage::derived} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn strategy{this, "strategy", "", "the strategy's label", {Role::key}};
  ListColumn z{this,
               "z",
               "1/T",
               "the place in the wall, with T = T_n; the bubble is at positive z",
               {.digits = 14}};
  ListColumn t{this, "T", "GeV", "the temperature"};
  ListColumn v{this, "v", "", "the plasma's speed, in the wall's frame"};
  PartsColumn fields{this, "fields", "", "each field of the model", {.parts = &field_values}};
  PartsColumn drags{this, "drags", "", "on each field", {.parts = &drag_values}};
} across;

}  // namespace wallflow::framework::col
