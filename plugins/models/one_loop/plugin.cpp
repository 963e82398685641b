#include <algorithm>
#include <cmath>
#include <numbers>

#include "../common/guesses.hpp"
#include "potential.hpp"
#include "vacuum.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::models;
using internal::in_quotes;
using internal::rounded;
using Texts = std::vector<std::string>;

class OneLoop final : public GuessedModel {
  Parameter<std::string> tree_text{
      this,
      "tree",
      "the tree potential, as a formula of canonical real fields in GeV",
      {.unit = "GeV⁴"}};
  Parameter<std::vector<Entry>> multiplet_sizes{
      this,
      "multiplets",
      "for a field that is part of a multiplet, its number of real components: { h = 4 }",
      {.fallback = std::vector<Entry>{}}};
  Parameter<std::vector<Setting>> listed{
      this,
      "particles",
      "each other particle's `spin`, `states`, `mass2` and, for a resummation, `thermal_mass2`",
      {.fallback = std::vector<Setting>{}}};
  Parameter<double> light_bosons{
      this, "light_bosons", "the massless bosons' states, less one for each vector in `particles`"};
  Parameter<double> light_fermions{
      this, "light_fermions", "the massless fermions' states", {.range = non_negative}};
  LoopKeys keys{this};
  Parameter<std::string> mu_text{this,
                                 "mu",
                                 "the renormalisation scale of `msbar`; on shell, the mass in the "
                                 "logarithm of a state that is massless in the vacuum",
                                 {.optional = true, .unit = "GeV"}};
  Parameter<Texts> vacuum_texts{this,
                                "vacuum",
                                "each field at the minimum of `tree`, for `on_shell`",
                                {.optional = true, .unit = "GeV"}};
  internal::FormulaParameters parameters{this};

  std::vector<Family> families;  ///< the fields' own, the Goldstones, and then those listed
  OneLoopPotential sum;

  /// Where formulas are tried if the recipe has no temperature.
  static double trial_temperature(const Context& context) {
    return context.temperature() > 0 ? context.temperature() : 100;
  }

  /// Where formulas are checked: near the wall, with no field zero and no two alike.
  std::vector<Point> trial_points(double temperature) const {
    std::vector<Point> points;
    for (const double share : {0.37, 0.83}) {
      Point& point = points.emplace_back(names->size() + 1, temperature * (0.7 + share / 2));
      for (std::size_t i = 0; i < names->size(); ++i) {
        point[i] =
            (outside.has_value() ? std::lerp((*outside)[i], (*inside)[i], share)
                                 : share * temperature * (1 + 0.3 * static_cast<double>(i))) +
            0.013 * temperature * std::sqrt(static_cast<double>(i) + 2);
      }
    }
    return points;
  }

  std::vector<Multiplet> multiplets() const {
    std::vector<Multiplet> all;
    for (const auto& [name, value] : *multiplet_sizes) {
      const auto field = std::ranges::find(*names, name);
      if (field == names->end()) {
        throw multiplet_sizes.error_in(
            name, "there is no such field; `fields` has " + internal::listed(*names));
      }
      const double* count = std::get_if<double>(&value);
      if (count == nullptr || *count < 2 || *count != std::round(*count)) {
        throw multiplet_sizes.error_in(
            name, "expected the number of real components: 2 for a complex field, 4 for a doublet");
      }
      all.push_back({static_cast<std::size_t>(field - names->begin()), name, *count});
    }
    return all;
  }

  /// The slips that would count something twice.
  void check_content(const Context& context, const Formula& tree, std::size_t derived,
                     const Point& trial) const {
    const Texts all = particle_names();
    for (const Setting& particle : *listed) {
      for (const std::string& name : names_in(particle)) {
        if (std::ranges::count(all, name) > 1) {
          throw listed.error_in(particle.name,
                                in_quotes(name) +
                                    " already names a particle. The fields' own masses come "
                                    "from `tree`, so list only other particles, under other names");
        }
      }
    }
    const auto reads_t = [&](const Formula& f) { return f.reads(names->size()); };
    if (reads_t(tree)) {
      context.warn("`tree` depends on T; the thermal terms are added to it, so it must hold none");
    }
    std::vector<double> known;
    for (std::size_t i = 0; i < families.size(); ++i) {
      const Family& family = families[i];
      const std::vector<double> masses = masses_at(family, trial);
      const auto is_known = [&](double m2) {
        return std::ranges::any_of(
            known, [&](double other) { return std::abs(m2 - other) < 1e-9 * std::abs(m2); });
      };
      if (i < derived) {
        known.insert(known.end(), masses.begin(), masses.end());
        continue;
      }
      if (family.spin == Spin::zero && std::ranges::any_of(masses, is_known)) {
        context.warn(
            "the particle " + in_quotes(family.name) +
            " has the mass of a scalar that `tree` already gives; if it is that one, remove it");
      }
      if (keys.loop().resummation != Resummation::none &&
          std::ranges::any_of(family.mass2, reads_t)) {
        context.warn("the `mass2` of " + in_quotes(family.name) +
                     " depends on T; a thermal mass belongs in `thermal_mass2` alone");
      }
    }
  }

  /// Each scalar's thermal mass is its share of the curvature of the thermal potential's T² term.
  void dress_scalars(const Context& context, std::span<const Point> trials) {
    const Formula t = Formula::variable(names->size());
    const std::vector<Family> thermal =
        scalars_of(thermal_term(families) * t * t, "particles", multiplets(), trials);
    for (std::size_t i = 0; i < thermal.size(); ++i) {
      families[i].thermal_mass2 = thermal[i].mass2;
    }
    Point point = outside.has_value() ? *outside : Point(names->size());
    point.push_back(trial_temperature(context));
    Texts parts;
    for (std::size_t i = 0; i < names->size(); ++i) {
      const double mass2 = thermal.front().mass2[i * names->size() + i](point);
      parts.push_back(rounded(mass2 / (point.back() * point.back())) + " T² for " + (*names)[i]);
    }
    context.note("the thermal mass² outside is " + internal::join(parts, ", "));
  }

  Point read_vacuum(const Context& context, internal::Scope& scope, const Formula& tree) const {
    if (vacuum_texts->size() != names->size()) {
      throw vacuum_texts.error("expected one value for each name in `fields` (" +
                               std::to_string(names->size()) + "), but found " +
                               std::to_string(vacuum_texts->size()));
    }
    Point given;
    for (const std::string& text : *vacuum_texts) {
      const std::optional<double> value = scope.compile(text, "vacuum").constant();
      if (!value || !std::isfinite(*value)) {
        throw vacuum_texts.error(in_quotes(text) +
                                 " must be finite, and not depend on the fields or T");
      }
      given.push_back(*value);
    }
    given.push_back(0);
    Point exact = exact_vacuum(tree, families.front(), given, *names, trial_temperature(context));
    context.note("the vacuum is at " + describe(*names, exact));
    return exact;
  }

  std::vector<double> masses_in(const Point& vacuum) const {
    std::vector<double> masses;
    double largest = 0;
    for (const Family& family : families) {
      for (const double m2 : masses_at(family, vacuum)) {
        if (!std::isfinite(m2)) {
          throw InputError("m² is not finite in the vacuum, at T = 0", family.key);
        }
        largest = std::max(largest, m2);
        masses.push_back(m2);
      }
    }
    auto m2 = masses.begin();
    for (const Family& family : families) {
      for (std::size_t k = 0; k < family.size; ++k, ++m2) {
        // Rounding leaves a trace of a mass on the Goldstones and the photon.
        *m2 = std::abs(*m2) < 1e-12 * largest ? 0 : *m2;
        if (*m2 < 0) {
          throw InputError("the vacuum is no minimum: " + in_quotes(family.name) +
                               " has m² = " + rounded(*m2, 4) + " GeV² there",
                           family.key);
        }
      }
    }
    return masses;
  }

  Formula read_mu(const Context& context, internal::Scope& scope, const Point& vacuum,
                  std::span<const Point> trials) const {
    const bool on_shell = keys.loop().scheme == Scheme::on_shell;
    if (mu_text.has_value()) {
      Formula mu = scope.compile(mu_text, "mu");
      if (!holds_mass(mu(trials.front())) || (on_shell && !mu.constant())) {
        throw mu_text.error(on_shell ? "on shell it must be a constant above 0"
                                     : "must be above 0 and finite");
      }
      return mu;
    }
    if (!on_shell) {
      throw mu_text.error(
          "the scheme \"msbar\" needs this key: the scale, in GeV, at which the couplings hold");
    }
    const double mu = std::sqrt(radial_mass2(families.front(), vacuum));
    if (!holds_mass(mu)) {
      throw mu_text.error(
          "`tree` is flat along the vacuum, so massless states need this key for their logarithm");
    }
    context.note("a state that is massless in the vacuum has mu = " + rounded(mu) +
                 " GeV in its logarithm");
    return mu;
  }

  static bool holds_mass(double mass) { return mass > 0 && std::isfinite(mass); }

  Formula radiation(const Context& context) const {
    double vectors = 0;
    double g_star = light_bosons + 7.0 / 8 * light_fermions;
    const Formula t = Formula::variable(names->size());
    Formula light = (t * t) * (t * t) * (-g_star * std::numbers::pi * std::numbers::pi / 90);
    Texts parts;
    for (const Family& family : families) {
      const double states = family.states * static_cast<double>(family.size);
      vectors += family.spin == Spin::one ? states / 3 : 0;
      g_star += states * (family.spin == Spin::half ? 7.0 / 8 : 1);
      parts.push_back(family.name + " (" + rounded(states) + ")");
    }
    if (light_bosons < -vectors) {
      throw light_bosons.error("must be at least " + rounded(-vectors) + ", but is " +
                               rounded(light_bosons));
    }
    context.note("the loop has the states " + internal::join(parts, ", ") +
                 "; with the light ones, g_* = " + rounded(g_star) +
                 " at high T. A negative m² gives its real part");
    return light;
  }

  void prepare(const Context& context) override {
    check_guesses();
    Texts variables = names;
    variables.emplace_back("T");
    internal::Scope scope(context, parameters, variables);
    const std::vector<Point> trials = trial_points(trial_temperature(context));
    const Loop loop = keys.loop();
    const bool resummed = loop.resummation != Resummation::none;

    const Formula tree = scope.compile(tree_text, "tree");
    families = scalars_of(tree, "tree", multiplets(), trials);
    const std::size_t derived = families.size();
    std::ranges::move(read_families(listed, scope, trials, resummed), std::back_inserter(families));
    check_content(context, tree, derived, trials.front());
    if (resummed) {
      dress_scalars(context, trials);
    }

    const bool on_shell = loop.scheme == Scheme::on_shell;
    if (on_shell && !vacuum_texts.has_value()) {
      throw vacuum_texts.error(
          "the scheme \"on_shell\" needs this key: each field at the minimum of `tree`");
    }
    const Point vacuum = vacuum_texts.has_value() ? read_vacuum(context, scope, tree) : Point{};
    const Formula mu = read_mu(context, scope, vacuum, trials);
    sum = OneLoopPotential(tree + radiation(context), families, loop, mu,
                           on_shell ? masses_in(vacuum) : std::vector<double>{});
    scope.warn_of_unread();
  }

  double potential(std::span<const double> fields, double temperature) const override {
    return sum(fields, temperature);
  }

  std::vector<Entry> definitions() const override { return parameters; }

  Texts particle_names() const override {
    Texts all = names;
    std::ranges::move(eigenstate_names("scalar", names->size()), std::back_inserter(all));
    for (const Entry& multiplet : *multiplet_sizes) {
      all.push_back("goldstone_" + multiplet.name);
    }
    for (const Setting& particle : *listed) {
      std::ranges::move(names_in(particle), std::back_inserter(all));
    }
    return all;
  }

  std::vector<ModelParticle> particles() const override {
    std::vector<ModelParticle> all;
    const auto add = [&all](const Family& family) {
      for (std::size_t k = 0; k < family.size; ++k) {
        const auto mass2 = [family, k](std::span<const double> fields, double temperature) {
          Point point(fields.size() + 1, temperature);
          std::ranges::copy(fields, point.begin());
          return family.size == 1 ? family.mass2[0](point) : masses_at(family, point)[k];
        };
        all.push_back({eigenstate_names(family.name, family.size)[k], statistics_of(family.spin),
                       family.states, mass2});
      }
    };
    std::ranges::for_each(families, add);
    // A field is a particle only if it mixes with no other.
    const std::size_t n = names->size();
    for (std::size_t i = 0; i < n; ++i) {
      const std::span<const Formula> row = std::span(families.front().mass2).subspan(i * n, n);
      if (std::ranges::all_of(
              row, [&](const Formula& f) { return &f == &row[i] || f.constant() == 0; })) {
        add({.name = (*names)[i], .states = 1, .mass2 = {row[i]}});
      }
    }
    return all;
  }
};

}  // namespace

WALLFLOW_PLUGIN(
    OneLoop, .name = "one_loop",
    .summary = "A model from its tree potential and its particles' masses",
    .formula =
        "V = tree + Σ n [Coleman–Weinberg + thermal] + radiation, with the real part where m² < 0")
