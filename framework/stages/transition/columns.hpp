// The tables of a transition. Their names are stored in users' files: add to them, but change none.
#pragma once

#include "stages/velocity/columns.hpp"

namespace wallflow::framework::col {

inline const struct DetectorColumns : Schema {
  TextColumn label{this, "label", "", "the detector's", {.reach = Reach::json}};
  NumberColumn snr{
      this, "snr", "", "the signal-to-noise ratio in each further detector", {.first_number = 2}};
} detector;

inline const struct StepColumns : Schema {
  StepColumns()
      : Schema{"steps", "transition",
               "Each step that the universe takes as it cools, for each case and strategy",
               Storage::rows} {}

  TextColumn case_label{this, "case", "", "the case's label, or `default`", {Role::key}};
  TextColumn strategy{
      this, "strategy", "", "the strategy's label, or `assumed` or `equilibrium`", {Role::key}};
  WholeColumn number{this, "step", "", "from 1, as the universe cools", {Role::key}};
  TextColumn outcome{
      this, "outcome", "", "how the step ends, or the failure's name", {Role::status}};
  NumberColumn t_c{this,
                   "T_c",
                   "GeV",
                   "where the phases are level; `nan` if the inside is born deeper",
                   {.title = "T critical"}};
  NumberColumn t_n{this,
                   "T_n",
                   "GeV",
                   "where one bubble has formed in a Hubble volume",
                   {.budget_error = "T_n_error", .title = "T nucleation"}};
  NumberColumn t_p{this,
                   "T_p",
                   "GeV",
                   "where the false vacuum's share is 71%",
                   {.role = Role::value, .budget_error = "T_p_error", .title = "T percolation"}};
  NumberColumn t_f{this, "T_f", "GeV", "where it is 1%", {.title = "T final"}};
  NumberColumn t_reheat{this, "T_reheat", "GeV",
                        "where the inside has the outside's energy density at T_p"};
  NumberColumn action{this, "action", "", "S₃/T at T_p"};
  NumberColumn beta{this,
                    "beta_over_H",
                    "",
                    "T d(S₃/T)/dT at T_p",
                    {.budget_error = "beta_over_H_error", .title = "β/H"}};
  NumberColumn spacing{this, "HR", "", "the spacing of the bubbles at T_p, in Hubble lengths"};
  NumberColumn final_spacing{this,
                             "HR_final",
                             "",
                             "that of all bubbles that ever form, times max(v_w, c)/v_w",
                             {.title = "final HR"}};
  NumberColumn alpha{this,
                     "alpha",
                     "",
                     "the strength Δ(e − 3p)/3w at T_p",
                     {.budget_error = "alpha_error", .title = "α"}};
  NumberColumn g_star{this, "g_star", "", "45w/2π²T⁴ outside at T_p, without any decoupled sector"};
  NumberColumn v_w{
      this, "v_w", "", "the wall's speed at T_p", {.budget_error = "error", .title = "wall speed"}};
  NumberColumn error{this, "error", "", "the numerical error of v_w"};
  TextColumn wall{this, "wall", "", "the kind of wall at T_p, as in `velocity.tsv`"};
  NumberColumn kinetic{
      this, "K", "",
      "0.6 of one bubble's kinetic energy over the total energy; `nan` with no flow"};
  NumberColumn f_peak{this,
                      "f_peak",
                      "Hz",
                      "where the total spectrum is highest today",
                      {.budget_error = "f_peak_error", .title = "peak f"}};
  NumberColumn omega_peak{this,
                          "omega_peak",
                          "",
                          "h²Ω there",
                          {.budget_error = "omega_peak_error", .title = "peak h²Ω"}};
  NumberColumn snr{this,
                   "snr",
                   "",
                   "the signal-to-noise ratio in the first detector",
                   {.budget_error = "snr_error", .title = "SNR"}};
  NumberColumn t_c_error{this, "T_c_error", "GeV", "the numerical error of T_c"};
  NumberColumn t_n_error{this, "T_n_error", "GeV", "of T_n"};
  NumberColumn t_p_error{this, "T_p_error", "GeV", "of T_p", {Role::error}};
  NumberColumn t_f_error{this, "T_f_error", "GeV", "of T_f"};
  NumberColumn t_reheat_error{this, "T_reheat_error", "GeV", "of T_reheat"};
  NumberColumn beta_error{this, "beta_over_H_error", "", "of `beta_over_H`"};
  NumberColumn alpha_error{this, "alpha_error", "", "of `alpha`"};
  NumberColumn f_peak_error{this, "f_peak_error", "Hz", "of `f_peak`, without the templates' own"};
  NumberColumn omega_peak_error{this, "omega_peak_error", "", "of `omega_peak`, likewise"};
  NumberColumn snr_error{this, "snr_error", "", "of `snr`, likewise"};
  NumberColumn shell{this, "shell", "",
                     "Δ: the thickness in ξ of the plasma that moves, over max(v_w, c)"};
  NumberColumn least_action{this, "least_action", "",
                            "the least S₃/T of a step that does not percolate"};
  NumberColumn t_least{this, "T_least_action", "GeV", "where that is"};
  PartsColumn detectors{this, "detectors", "", "each of the recipe's", {.parts = &detector}};

  PartsColumn fields{this,
                     "fields",
                     "",
                     "each field in both phases, at T_p or else where S₃/T is least",
                     {.reach = Reach::json, .parts = &field}};
  FlagColumn has_failed{
      this, "failed", "", "whether `outcome` is a failure", {Role::failed, Reach::json}};
  TextColumn message{this,
                     "message",
                     "",
                     "the failure's cause, or a remark on the outcome",
                     {Role::message, Reach::json}};
  NumberColumn seconds{this,
                       "seconds",
                       "s",
                       "on a strategy's last step, the time that its walls took",
                       {Role::seconds, Reach::json}};
} step;

inline const struct ActionColumns : Schema {
  ActionColumns()
      : Schema{"action", "action", "S₃/T of each first-order step, by falling T",
               Storage::derived} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  WholeColumn number{this, "step", "", "as under the first strategy that reaches it", {Role::key}};
  ListColumn t{this, "T", "GeV", "the temperature", {.digits = 14}};
  ListColumn action{this, "action", "", "S₃/T"};
  ListColumn error{this, "error", "", "its numerical error", {.digits = 3}};
} bounce;

inline const struct PhaseColumns : Schema {
  PhaseColumns()
      : Schema{"phases", "phases", "Each phase by falling T, with no mirror copies",
               Storage::derived} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  WholeColumn number{this, "phase", "", "from 1, which the universe starts in", {Role::key}};
  ListColumn t{this, "T", "GeV", "the temperature", {.digits = 14}};
  ListColumn v{this, "V", "GeV^4", "the free energy", {.digits = 14}};
  PartsColumn fields{this, "fields", "", "each field of the model", {.parts = &field_values}};
} phase;

inline const struct SpectrumColumns : Schema {
  SpectrumColumns()
      : Schema{"spectrum", "spectrum", "The gravitational waves of each step that completes",
               Storage::derived} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  TextColumn strategy{this, "strategy", "", "the strategy's label", {Role::key}};
  WholeColumn number{this, "step", "", "the step's number", {Role::key}};
  TextColumn source{this, "source", "", "the source's label, or `total`", {Role::key}};
  ListColumn f{this, "f", "Hz", "the frequency today"};
  ListColumn omega{this, "omega", "", "h²Ω today"};
} spectrum;

}  // namespace wallflow::framework::col
