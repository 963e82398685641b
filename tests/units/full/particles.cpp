#include "particles.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "wallflow/internal/equilibrium.hpp"

namespace wallflow::testing {
namespace {

using std::numbers::pi;

/// A massless momentum in the plasma's frame.
struct Ray {
  double p, cosine;
};

struct Collision {
  std::array<Ray, 3> others;
  double sigma;  // its mean over random collisions is σ(p̄)
};

/// In the wall's frame. `weight` is δf d³p/(2π)³ per area and time.
struct Walker {
  double z, p_z, energy, p_perp2, weight;
  int strides = 0;
};

class Simulation {
 public:
  Simulation(const Problem& problem, std::size_t species, const Swarm& swarm)
      : swarm_(swarm),
        particle_(problem.species[species]),
        v_(problem.flow(0).velocity.value),
        gamma_(internal::lorentz_factor(v_)),
        edge_(7 * problem.width) {
    std::vector<double> z;
    std::vector<double> density;
    for (int i = 0; i <= cells; ++i) {
      z.push_back(edge_ * (2.0 * i / cells - 1));
      const auto [mass2, slope] = particle_.mass2(z.back());
      slopes_.push_back(slope);
      density.push_back(std::abs(slope) * std::exp(-0.7 * std::sqrt(mass2)));
    }
    births_ = {z.begin(), z.end(), density.begin()};
    densities_ = births_.densities();
    for (int i = 0; i < 100; ++i) {
      std::vector<double>& rates = trial_rates_.emplace_back();
      for (const Encounter& encounter : swarm.encounters) {
        std::vector<double> samples(1000);
        std::ranges::generate(samples, [&] {
          return collide(encounter, {std::exp((i - 59.5) / 5), 0}).sigma;
        });
        std::ranges::sort(samples);
        rates.push_back((rates.empty() ? 0 : rates.back()) + 1.3 * samples[995]);
      }
    }
  }

  /// The momentum that one particle from the source, and all that it sets off, give to the wall.
  double history() {
    double friction = 0;
    for (walkers_ = {born()}; !walkers_.empty();) {
      Walker walker = walkers_.back();
      walkers_.pop_back();
      friction += follow(walker);
    }
    return particle_.states * friction;
  }

 private:
  static constexpr int cells = 8000;

  double uniform() { return (static_cast<double>(random_() >> 11) + 0.5) / 0x1p53; }
  [[nodiscard]] double mass2(double z) const { return particle_.mass2(z).value; }
  [[nodiscard]] double slope(double z) const {
    const double x = (z / edge_ + 1) * cells / 2;
    const auto i = static_cast<std::size_t>(std::clamp(x, 0.0, cells - 1.0));
    return x <= 0 || x >= cells ? 0 : std::lerp(slopes_[i], slopes_[i + 1], x - std::floor(x));
  }

  [[nodiscard]] Walker boosted(double z, const Ray& ray, double weight) const {
    const double energy = std::sqrt(ray.p * ray.p + mass2(z));
    const double along = ray.p * ray.cosine;
    return {z, gamma_ * (along + v_ * energy), gamma_ * (energy + v_ * along),
            ray.p * ray.p - along * along, weight * ray.p / energy};
  }

  /// From ∫ dz d³p̄/((2π)³ Ē) w γv (m²)′/2.
  Walker born() {
    const double z = births_(random_);
    const double place = (z / edge_ + 1) * cells / 2;
    const auto cell = static_cast<std::size_t>(place);
    const double density =
        std::lerp(densities_[cell], densities_[cell + 1], place - std::floor(place));
    const double mass = std::sqrt(mass2(z));
    const double mean = (particle_.statistics == Statistics::boson ? 1.2 : 2) + mass / 2;
    const double p = -mean * std::log(uniform());
    const double weight = p / (2 * pi * pi) * mean * std::exp(p / mean) / density *
                          internal::response(particle_.statistics, std::hypot(p, mass)) * gamma_ *
                          v_ * slope(z) / 2;
    return boosted(z, {p, 2 * uniform() - 1}, weight);
  }

  /// The partner's momentum, and then the angles in the centre of mass.
  Collision collide(const Encounter& encounter, const Ray& a) {
    // Thermal partners, and some as soft as a, which matter among bosons.
    const double soft = std::min(a.p, 1.0);
    const double k = -(uniform() < 0.8 ? 2.5 : soft) * std::log(uniform());
    const double k_density = 0.32 * std::exp(-k / 2.5) + 0.2 * std::exp(-k / soft) / soft;
    const double between = 2 * uniform() - 1;
    const double s = 2 * a.p * k * (1 - between);
    // Even in ln(1 − t) or in ln(1 − u), toward their poles.
    const double span = std::log1p(s);
    const double small = std::expm1(span * uniform());
    const double t = uniform() < 0.5 ? -small : small - s;
    const double u = -s - t;
    const double t_density = (1 / (1 - t) + 1 / (1 - u)) / (2 * span);

    // With a along the first axis and b in the plane of the first two,
    // c = (−u a − t b)/s + a part across both, of length √(t u/s).
    const double b2 = std::sqrt(1 - between * between);
    const double azimuth = 2 * pi * uniform();
    const double across = std::sqrt(std::max(t * u / s, 0.0));
    const double in_plane = across * std::cos(azimuth);
    const double lean = b2 / (1 - between);  // the unit vector across both is (lean; lean, 1, 0)
    const std::array<double, 4> c{(-u * a.p - t * k) / s + in_plane * lean,
                                  (-u * a.p - t * k * between) / s + in_plane * lean,
                                  -t * k * b2 / s + in_plane, across * std::sin(azimuth)};
    const double turn = 2 * pi * uniform();
    const double sine = std::sqrt(std::max(1 - a.cosine * a.cosine, 0.0));
    const std::array<double, 2> tilt{sine * std::cos(turn), sine * std::sin(turn)};
    const double b_z = k * (between * a.cosine + b2 * tilt[0]);
    const double c_z = c[1] * a.cosine + c[2] * tilt[0] + c[3] * tilt[1];
    const auto ray = [](double p, double p_z) {
      p = std::max(p, 1e-12);
      return Ray{p, std::clamp(p_z / p, -1.0, 1.0)};
    };
    Collision result{{ray(k, b_z), ray(c[0], c_z), ray(a.p + k - c[0], a.p * a.cosine + b_z - c_z)},
                     0};

    const auto statistics = [&](std::size_t leg) {
      const Encounter::Leg kind = encounter.others.at(leg);
      return kind == Encounter::Leg::itself       ? particle_.statistics
             : kind == Encounter::Leg::bath_boson ? Statistics::boson
                                                  : Statistics::fermion;
    };
    const auto vacancy = [](Statistics kind, double p) {
      return 1 - internal::sign_of(kind) * internal::occupation(kind, p);
    };
    result.sigma = encounter.multiplicity / (64 * pi * pi * pi) * k / k_density *
                   encounter.squared(s, t, u) / (s * t_density) *
                   internal::occupation(statistics(0), k) *
                   vacancy(statistics(1), result.others[1].p) *
                   vacancy(statistics(2), result.others[2].p) / vacancy(particle_.statistics, a.p);
    return result;
  }

  [[nodiscard]] Ray in_plasma(const Walker& walker) const {
    const double along = gamma_ * (walker.p_z - v_ * walker.energy);
    const double p = std::sqrt(along * along + walker.p_perp2);
    return {p, along / p};
  }

  /// Collisions are tried at a rate above σ, and most are rejected (Woodcock's method).
  double follow(Walker walker) {
    double friction = 0;
    double depth = -std::log(uniform());
    while (true) {
      // Few come back from far behind the wall, so ever fewer are followed, with more weight.
      for (; walker.z > edge_ / 3 + walker.strides * swarm_.stride; ++walker.strides) {
        if (uniform() > 0.4) {
          return friction;
        }
        walker.weight /= 0.4;
      }
      const double bin = std::clamp(5 * std::log(in_plasma(walker).p) + 60, 0.0, 99.0);
      const std::vector<double>& rates = trial_rates_[static_cast<std::size_t>(bin)];
      const double rate = rates.back();
      const double pull = std::sqrt(edge_ * std::abs(slope(walker.z)));
      const double clear = std::max(std::abs(walker.z) - edge_, 0.0) + edge_ / 70;
      const double longest = clear / (std::abs(walker.p_z) + pull + 0.01);
      const double step = std::min(longest, depth / rate);
      walker.z += walker.p_z * step / 2;
      const double kick = slope(walker.z) * step / 2;
      walker.p_z -= kick;
      walker.z += walker.p_z * step / 2;
      friction += walker.weight * kick;
      depth -= rate * step;
      if (step < longest) {
        depth = -std::log(uniform());
        const auto kind = static_cast<std::size_t>(
            std::ranges::lower_bound(rates, uniform() * rate) - rates.begin());
        if (!survives(walker, swarm_.encounters[kind],
                      rates[kind] - (kind > 0 ? rates[kind - 1] : 0))) {
          return friction;
        }
      }
    }
  }

  /// A collision takes away b, and adds c and d. A rare one above `rate` counts more than once.
  bool survives(Walker& walker, const Encounter& encounter, double rate) {
    const Ray a = in_plasma(walker);
    const Collision collision = collide(encounter, a);
    const double chance = collision.sigma / rate;
    if (uniform() > chance) {
      return true;
    }
    const double times = std::max(chance, 1.0);
    const double weight = times * walker.weight * std::sqrt(1 + mass2(walker.z) / (a.p * a.p));
    for (std::size_t leg = 0; leg < 3; ++leg) {
      if (encounter.others.at(leg) == Encounter::Leg::itself) {
        walkers_.push_back(
            boosted(walker.z, collision.others.at(leg), leg == 0 ? -weight : weight));
        walkers_.back().strides = walker.strides;
      }
    }
    if (uniform() >= times - 1) {
      return false;
    }
    walker.weight *= -std::max(times - 1, 1.0);
    return true;
  }

  const Swarm& swarm_;
  const Particle& particle_;
  double v_, gamma_, edge_;
  std::mt19937_64 random_{1};
  std::vector<double> slopes_, densities_;
  std::vector<std::vector<double>> trial_rates_;  // in bins of ln p̄, summed up to each encounter
  std::piecewise_linear_distribution<double> births_;
  std::vector<Walker> walkers_;
};

}  // namespace

Estimate friction_of_swarm(const Problem& problem, std::size_t species, const Swarm& swarm) {
  Simulation simulation(problem, species, swarm);
  double sum = 0;
  double squares = 0;
  for (std::size_t n = 0; n < swarm.histories; ++n) {
    const double friction = simulation.history();
    sum += friction;
    squares += friction * friction;
  }
  const auto count = static_cast<double>(swarm.histories);
  return {sum / count, std::sqrt(squares - sum * sum / count) / count};
}

}  // namespace wallflow::testing
