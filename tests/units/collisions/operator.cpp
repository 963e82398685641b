// The collision operator against reference values, its own invariants, and a Monte Carlo integral.
#include <doctest/doctest.h>
#include <gsl/gsl_monte_vegas.h>

#include <cmath>
#include <fstream>
#include <random>

#include "physics/collisions/integrals.hpp"
#include "support/points.hpp"
#include "wallflow/internal/equilibrium.hpp"

using namespace wallflow;
using internal::Matrix;
using std::numbers::pi;

namespace {

doctest::Approx within(double value, double relative) {
  return doctest::Approx(value).epsilon(relative).scale(0);
}

/// The coefficients of a function of p̄ in the first `count` radial functions.
std::vector<double> expand(Statistics statistics, std::size_t count,
                           const std::function<double(double)>& function) {
  std::vector<double> coefficients(count);
  std::vector<double> values(count);
  for (const auto& [y, weight] : internal::gauss(120, 0, 10)) {
    RadialBasis::of(statistics).evaluate(y * y, values);
    for (std::size_t i = 0; i < count; ++i) {
      coefficients[i] += weight * std::pow(y, 5) / (pi * pi) *
                         internal::response(statistics, y * y) * function(y * y) * values[i];
    }
  }
  return coefficients;
}

double between(const Rates& rates, Statistics statistics, std::size_t l, int power_a, int power_b) {
  const auto power = [&](int k) {
    return expand(statistics, 5, [k](double p) { return std::pow(p, k); });
  };
  const std::vector<double> a = power(power_a);
  const std::vector<double> b = power(power_b);
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      sum += a[i] * rates.gamma(l, 0, i, 0, j) * b[j];
    }
  }
  return sum;
}

/// One process, with the first leg alone perturbed, and the top at a constant mass.
Problem problem_of(const std::string& process, const std::string& perturbed, double top_mass) {
  const std::string phi = std::to_string(top_mass * 1e6 * std::sqrt(2));
  std::string text = "plasma.temperature = 1e6\ncollisions.kinematics = '" +
                     std::string(top_mass > 0 ? "massive" : "massless") +
                     "'\nwall = { plugin = 'tanh', velocity = 0.4, vev = " + phi +
                     ", outside = " + phi + " }\n[strategy.full]\n";
  for (const std::string label : {"top", "gluon", "light_quarks", "w_boson", "leptons"}) {
    text += "[species." + label + "]\nperturbed = " + (label == perturbed ? "true\n" : "false\n");
  }
  return testing::points_of(text + process).front().problem;
}

std::shared_ptr<const Rates> rates_of(const Problem& problem, int heat = 0) {
  const double z = 0;
  return problem.collisions->along(problem, {&z, 1}, {10, 16, 1, {heat}}).front();
}

const std::string st_variant = R"toml([process.tt_gg_st]
plugin = "formula"
legs = ["top", "top", "gluon", "gluon"]
amplitude2 = "-64/9 * g_s^4 * (s*t/(t - g_s^2/6)^2 + s*u/(u - g_s^2/6)^2)"
)toml";

struct FourVector {
  double e, x, y, z;
  [[nodiscard]] double p() const { return std::sqrt(x * x + y * y + z * z); }
  [[nodiscard]] double space_dot(const FourVector& o) const { return x * o.x + y * o.y + z * o.z; }
  [[nodiscard]] double dot(const FourVector& o) const { return e * o.e - space_dot(o); }
};

/// top gluon → top gluon straight from its definition: momenta of a and b, then the direction of c
/// in the centre of mass. It shares no parametrisation with the product.
struct Compton {
  double mass;
  unsigned l;  // with χ = p̄ Y_ℓ; or the loss term alone, with χ = 1
  bool loss_only;

  double operator()(const double* x) const {
    const double p = -3 * std::log(x[0]);
    const double k = -3 * std::log(x[1]);
    const double c = 2 * x[2] - 1;
    const FourVector a{std::hypot(p, mass), 0, 0, p};
    const FourVector total{a.e + k, k * std::sqrt(1 - c * c), 0, p + k * c};
    const double s = total.dot(total);
    const double m2 = mass * mass;
    const double star = (s - m2) / (2 * std::sqrt(s));
    const double cosine = 2 * x[3] - 1;
    const double across = star * std::sqrt(1 - cosine * cosine);
    const FourVector rest{std::hypot(star, mass), across * std::cos(2 * pi * x[4]),
                          across * std::sin(2 * pi * x[4]), star * cosine};
    const double energy = (total.e * rest.e + total.space_dot(rest)) / std::sqrt(s);
    const double boost = (rest.e + energy) / (total.e + std::sqrt(s));
    const FourVector out{energy, rest.x + boost * total.x, rest.y, rest.z + boost * total.z};

    const double t = 2 * m2 - 2 * a.dot(out);
    const double u = 2 * m2 - s - t - m2;  // shifted off the pole
    const double g2 = 4 * pi * 0.12;
    const double squared = g2 * g2 *
                           (64.0 / 9 * (t + u) * u / std::pow(u - g2 / 6, 2) +
                            16 * ((t + u) * (t + u) + u * u) / std::pow(t - 2 * g2, 2));
    const double thermal = 1 / (std::exp(a.e) + 1) / std::expm1(k) / (1 + std::exp(-energy)) /
                           -std::expm1(energy - total.e);
    const double measure = p * p / (4 * pi * pi * a.e) * 3 / x[0] * k / (4 * pi * pi) * 3 / x[1] *
                           star / (4 * pi * std::sqrt(s));
    const double angle = std::clamp(a.space_dot(out) / (p * out.p()), -1.0, 1.0);
    const double change =
        loss_only ? 2 : p * p + out.p() * out.p() - 2 * p * out.p() * std::legendre(l, angle);
    const double value = measure * squared * thermal * change / 2;  // n = 2
    return std::isfinite(value) ? value : 0;
  }
};

Estimate vegas(Compton integrand) {
  gsl_monte_function function{
      [](double* x, std::size_t, void* self) { return (*static_cast<Compton*>(self))(x); }, 5,
      &integrand};
  std::array<double, 5> from{};
  std::array<double, 5> to{1, 1, 1, 1, 1};
  gsl_rng* random = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_monte_vegas_state* state = gsl_monte_vegas_alloc(5);
  Estimate result;
  for (const std::size_t calls : {20'000, 400'000}) {
    REQUIRE(gsl_monte_vegas_integrate(&function, from.data(), to.data(), 5, calls, random, state,
                                      &result.value, &result.error) == 0);
  }
  gsl_monte_vegas_free(state);
  gsl_rng_free(random);
  return result;
}

}  // namespace

TEST_CASE("every reference rate") {
  std::ifstream file(WALLFLOW_SOURCE_DIR "/tests/data/rates.tsv");
  file.ignore(1000, '\n');
  std::string process;
  std::string species;
  double mass = 0;
  std::array<double, 4> expected{};
  int rows = 0;
  while (file >> process >> species >> mass >> expected[0] >> expected[1] >> expected[2] >>
         expected[3]) {
    INFO(process, " at m = ", mass);
    // A process of one species alone needs a faint one with the bath beside it.
    const std::map<std::string, std::string> sinks{
        {"tt_tt", "tq_tq"}, {"gg_gg", "gq_gq"}, {"ww_ww", "wq_wq"}};
    std::string tables = process == "tt_gg_st" ? st_variant : "[process." + process + "]\n";
    tables += sinks.contains(process) ? "[process." + sinks.at(process) + "]\nscale = 1e-12\n" : "";
    const Problem problem = problem_of(tables, species, mass);
    const auto rates = rates_of(problem);
    const std::array<std::array<int, 3>, 4> entries{{{0, 0, 0}, {0, 0, 1}, {0, 1, 1}, {1, 1, 1}}};
    for (std::size_t n = 0; n < entries.size(); ++n) {
      const auto [l, a, b] = entries.at(n);
      const double value =
          between(*rates, problem.species[0].statistics, l, a, b) / problem.species[0].states;
      CHECK(std::abs(value - expected.at(n)) <= 1e-3 * expected.at(n) + 1e-12);
    }
    ++rows;
  }
  CHECK(rows == 18);
}

TEST_CASE("the weak form and the loss term agree with Vegas") {
  for (const double mass : {0.0, 1.0}) {
    INFO("m = ", mass);
    const auto rates = rates_of(problem_of("[process.tg_tg]\n", "top", mass));
    const auto agrees = [](double value, const Estimate& expected) {
      CHECK(expected.error < 2e-3 * expected.value);
      CHECK(std::abs(value - expected.value) < 4 * expected.error);
    };
    for (const unsigned l : {0, 3}) {
      agrees(between(*rates, Statistics::fermion, l, 1, 1) / 12, vegas({mass, l, false}));
    }
    // ∫ d³p/(2π)³ w σ/E, by Gauss–Chebyshev on the table's own nodes.
    const std::vector<double> momenta = Rates::loss_momenta(rates->loss[0].size());
    const auto count = static_cast<double>(momenta.size());
    double loss = 0;
    for (std::size_t n = 0; n < momenta.size(); ++n) {
      const double energy = std::hypot(momenta[n], mass);
      const double step = std::log(Rates::hardest / Rates::softest) / 2 * pi / count *
                          std::sin(pi * (static_cast<double>(n) + 0.5) / count);
      loss += step * std::pow(momenta[n], 3) / (2 * pi * pi) *
              internal::response(Statistics::fermion, energy) * rates->loss[0][n] / energy;
    }
    CHECK(loss == within(vegas({mass, 0, true}).value, 1e-2));
  }
}

TEST_CASE("any reaction is symmetric and non-negative, and conserves number, energy and momentum") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> uniform(0, 1);
  for (int sample = 0; sample < 6; ++sample) {
    const double screening = 0.05 + uniform(random);
    const Channel channel{.squared = [&](const Invariants& at, std::span<double> result) {
      for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = std::pow(at.s[i] / (at.t[i] - screening), 2) -
                    at.s[i] * at.u[i] / std::pow(at.u[i] - screening, 2);
      }
    }};
    framework::Integrand integrand{.channel = &channel};
    const bool massive = sample % 2 == 1;
    for (std::size_t leg = 0; leg < 4; ++leg) {
      integrand.legs.at(leg) = {uniform(random) < 0.5 ? Statistics::fermion : Statistics::boson,
                                massive ? 2 * uniform(random) : 0, leg, true};
    }
    constexpr std::size_t radial = 10;
    const std::vector<Matrix> gamma = integrate_weak_form(integrand, {radial, 4, 0});
    for (const Matrix& form : gamma) {
      CHECK(std::ranges::equal(form.values(), form.transposed().values()));
      const std::vector<double> values = internal::symmetric_spectrum(form).values;
      CHECK(values.front() > -1e-12 * values.back());
    }
    // The form of χ on all four legs, against that of χ on the first alone.
    const auto leak = [&](std::size_t l, const std::function<double(double, double)>& chi) {
      Matrix all(4 * radial, 2);
      for (std::size_t leg = 0; leg < 4; ++leg) {
        const auto [statistics, mass, species, perturbed, pinned] = integrand.legs.at(leg);
        std::ranges::copy(expand(statistics, radial, [&, m = mass](double p) { return chi(p, m); }),
                          &all(leg * radial, 0));
      }
      std::copy_n(all.data(), radial, &all(0, 1));
      const Matrix forms = all.transposed() * gamma[l] * all;
      return std::abs(forms(0, 0) / forms(1, 1));
    };
    CHECK(leak(0, [](double, double) { return 1; }) < 1e-12);
    CHECK(leak(1, [](double p, double) { return p; }) < 1e-12);
    // With a mass the energy is no polynomial in √p̄, and the leak is the expansion's own.
    CHECK(leak(0, [](double p, double m) { return std::hypot(p, m); }) < (massive ? 1e-7 : 1e-12));
    CHECK(leak(2, [](double p, double) { return p * p; }) > 1e-3);
  }
}

TEST_CASE("a heated basis conserves the number of scattered particles") {
  const auto rates = rates_of(problem_of("[process.tq_tq]\n", "top", 0), 3);
  for (std::size_t j = 0; j < rates->radial; ++j) {
    CHECK(std::abs(rates->gamma(0, 0, 0, 0, j)) < 1e-11 * rates->gamma(0, 0, 1, 0, 1));
  }
  // The hot tail is no equilibrium, so it does relax.
  CHECK(rates->gamma(0, 0, 2, 0, 0) > 1e-2 * rates->gamma(0, 0, 1, 0, 1));
}

TEST_CASE("rates between the sampled masses are those integrated there") {
  const Problem across = testing::points_of(
                             "collisions.kinematics = 'massive'\nwall = { plugin = 'tanh', vev = "
                             "250, velocity = 0.4 }\n"
                             "[species.top]\n[species.gluon]\n[process.tt_gg]\n[strategy.full]\n")
                             .front()
                             .problem;
  const auto interpolated = rates_of(across);
  const auto direct = rates_of(problem_of("[process.tt_gg]\n", "top", 1.25 / std::sqrt(2)));
  CHECK(interpolated->gamma(0, 0, 0, 0, 0) == within(direct->gamma(0, 0, 0, 0, 0), 2e-4));
  CHECK(interpolated->loss[0][12] == within(direct->loss[0][12], 2e-4));
}

TEST_CASE("reactions that differ in their bath alone are summed to the same operator") {
  // The second has its legs in another order, and so t and u exchanged.
  const std::string on_quarks = "[process.tq_tq]\nscale = 3\n";
  const std::string on_leptons =
      "[process.other]\nplugin = 'formula'\nlegs = ['leptons', 'top', 'top', 'leptons']\n"
      "amplitude2 = '40 * s^2/(u - 0.5)^2'\n";
  const auto both = rates_of(problem_of(on_quarks + on_leptons, "top", 0));
  const auto first = rates_of(problem_of(on_quarks, "top", 0));
  const auto second = rates_of(problem_of(on_leptons, "top", 0));
  for (const std::size_t l : {0, 1, 5}) {
    CHECK(both->gamma(l, 0, 2, 0, 2) ==
          within(first->gamma(l, 0, 2, 0, 2) + second->gamma(l, 0, 2, 0, 2), 2e-4));
  }
  CHECK(both->loss[0][12] == within(first->loss[0][12] + second->loss[0][12], 1e-3));
}
