#include "relax.hpp"

#include <algorithm>
#include <cmath>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::bounce {
namespace {

using internal::Matrix;

/// V of the distance from the outside. Within one step of that it is a parabola, since the tail's
/// vast volume would magnify V's rounding.
class Potential {
 public:
  Potential(const Barrier& barrier, double step)
      : barrier_(barrier),
        step_(step),
        point_(barrier.outside),
        masses_(point_.size(), point_.size()) {
    const std::size_t n = point_.size();
    Numbers slope(n);
    differentiate(Numbers(n), slope, masses_);
    const auto [values, vectors] = internal::symmetric_spectrum(masses_);
    for (std::size_t k = 0; k < n; ++k) {  // a flat direction may seem to curve down
      for (std::size_t i = 0; i < n * n; ++i) {
        masses_(i / n, i % n) -= std::min(values[k], 0.0) * vectors(i / n, k) * vectors(i % n, k);
      }
    }
  }

  double operator()(std::span<const double> x) {
    if (!is_tail(x)) {
      return exact(x);
    }
    double value = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      value += x[i] * dot(masses_.column(i), x) / 2;
    }
    return value;
  }

  void derivatives(std::span<const double> x, std::span<double> slope, Matrix& curvature) {
    if (!is_tail(x)) {
      return differentiate(x, slope, curvature);
    }
    curvature = masses_;
    for (std::size_t i = 0; i < x.size(); ++i) {
      slope[i] = dot(masses_.column(i), x);
    }
  }

  [[nodiscard]] bool is_tail(std::span<const double> x) const { return dot(x, x) < step_ * step_; }

 private:
  double exact(std::span<const double> x, std::size_t i = 0, double a = 0, std::size_t j = 0,
               double b = 0) {
    std::ranges::transform(x, barrier_.outside, point_.begin(), std::plus());
    point_[i] += a;
    point_[j] += b;
    return barrier_.potential(point_);
  }

  // Second order will do: an error in the profile enters the action squared.
  void differentiate(std::span<const double> x, std::span<double> slope, Matrix& curvature) {
    const double h = step_;
    const double here = exact(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double ahead = exact(x, i, h);
      const double behind = exact(x, i, -h);
      slope[i] = (ahead - behind) / (2 * h);
      curvature(i, i) = (ahead + behind - 2 * here) / (h * h);
      for (std::size_t j = 0; j < i; ++j) {
        const double diagonal =
            (exact(x, i, h, j, h) + exact(x, i, -h, j, -h) - 2 * here) / (h * h);
        curvature(i, j) = curvature(j, i) = (diagonal - curvature(i, i) - curvature(j, j)) / 2;
      }
    }
  }

  const Barrier& barrier_;
  double step_;
  Numbers point_;
  Matrix masses_;
};

/// A symmetric banded matrix. LAPACK cannot count the negative eigenvalues of one.
class Band {
 public:
  Band(std::size_t size, std::size_t reach)
      : size_(size), reach_(reach), values_(size * (reach + 1)) {}

  /// For i ≥ j.
  double& operator()(std::size_t i, std::size_t j) { return values_[j * reach_ + i]; }

  /// Becomes L D Lᵀ, and returns how many of D are negative.
  int factorise() {
    int negative = 0;
    for (std::size_t j = 0; j < size_; ++j) {
      const double pivot = (*this)(j, j);
      negative += pivot > 0 ? 0 : 1;
      for (std::size_t k = j + 1; k < end(j); ++k) {
        const double factor = (*this)(k, j) / pivot;
        for (std::size_t i = k; i < end(j); ++i) {
          (*this)(i, k) -= factor * (*this)(i, j);
        }
        (*this)(k, j) = factor;
      }
    }
    return negative;
  }

  Numbers solve(Numbers x) {
    for (std::size_t j = 0; j < size_; ++j) {
      for (std::size_t i = j + 1; i < end(j); ++i) {
        x[i] -= (*this)(i, j) * x[j];
      }
      x[j] /= (*this)(j, j);
    }
    for (std::size_t j = size_; j-- > 0;) {
      for (std::size_t i = j + 1; i < end(j); ++i) {
        x[j] -= (*this)(i, j) * x[i];
      }
    }
    return x;
  }

 private:
  [[nodiscard]] std::size_t end(std::size_t j) const { return std::min(size_, j + reach_ + 1); }

  std::size_t size_, reach_;
  Numbers values_;
};

template <class Function>
Action stretched_action(Function& potential, const Profile& profile, double d) {
  Action action{.value = HUGE_VAL, .kinetic = dot(profile.values, profile.tension()) / 2};
  double u = 0;
  for (std::size_t k = 0; k < profile.mesh.r.size(); ++k) {
    const double v = potential(profile.node(k));
    u += profile.mesh.volume[k] * v;
    action.relief = std::max(action.relief, std::abs(v));
  }
  if (u < 0) {
    action.stretch2 = -(d - 2) * action.kinetic / (d * u);
    action.value = 2 / d * std::pow(action.stretch2, d / 2 - 1) * action.kinetic;
  }
  return action;
}

/// The stretched action near one profile. Up to a factor, its gradient is ∇K + λ∇U, and near the
/// bounce its Hessian is K″ + λU″ + 2λ² ∇U ∇Uᵀ/(d − 2)K.
class Expansion {
 public:
  Expansion(Potential& potential, const Profile& profile, const Action& action, double d)
      : gradient(profile.tension()),
        profile_(profile),
        lambda_(action.stretch2),
        coupling_(2 * lambda_ * lambda_ / ((d - 2) * action.kinetic)),
        pull_(gradient.size()),
        curvatures_(profile.mesh.r.size(), Matrix(profile.n, profile.n)) {
    const std::size_t n = profile.n;
    for (std::size_t k = 0; k < curvatures_.size(); ++k) {
      potential.derivatives(profile.node(k), {&pull_[k * n], n}, curvatures_[k]);
      for (std::size_t i = k * n; i < (k + 1) * n; ++i) {
        pull_[i] *= profile.mesh.volume[k];
        gradient[i] += lambda_ * pull_[i];
      }
    }
  }

  /// Newton's step, reversed. Nothing unless the damped Hessian is positive.
  [[nodiscard]] std::optional<Numbers> uphill(double damping) const {
    Band band = matrix(damping);
    const int negative = band.factorise();
    const Numbers response = band.solve(pull_);
    // The term of rank one, by Sherman and Morrison. It may lift one negative eigenvalue.
    const double denominator = 1 + coupling_ * dot(pull_, response);
    if (negative > 1 || (negative == 1 && denominator >= 0) || !std::isfinite(denominator)) {
      return {};
    }
    Numbers step = band.solve(gradient);
    const double share = coupling_ * dot(pull_, step) / denominator;
    std::ranges::transform(step, response, step.begin(),
                           [=](double a, double b) { return a - share * b; });
    return step;
  }

  Numbers gradient;

 private:
  [[nodiscard]] Band matrix(double damping) const {
    const Mesh& mesh = profile_.mesh;
    const std::size_t n = profile_.n;
    Band band(gradient.size(), degree * n);
    for (std::size_t e = 0; e < mesh.stiffness.size(); ++e) {
      for (std::size_t a = 0; a <= degree; ++a) {
        for (std::size_t b = 0; b <= a; ++b) {
          for (std::size_t i = 0; i < n; ++i) {
            band((e * degree + a) * n + i, (e * degree + b) * n + i) +=
                (1 + damping) * mesh.stiffness[e][a][b];
          }
        }
      }
    }
    // Stretching changes nothing, so the wall is pinned to its node, along the fields' path.
    const std::size_t wall = mesh.wall_node;
    Numbers along(n);
    std::ranges::transform(profile_.node(wall - 1), profile_.node(wall + 1), along.begin(),
                           std::minus());
    const double pin = 1e6 * band(wall * n, wall * n) / dot(along, along);
    for (std::size_t k = 0; k < curvatures_.size(); ++k) {
      for (std::size_t i = 0; i < n; ++i) {
        band(k * n + i, k * n + i) += damping * mesh.volume[k] / std::pow(mesh.place.width, 2);
        for (std::size_t j = 0; j <= i; ++j) {
          band(k * n + i, k * n + j) += lambda_ * mesh.volume[k] * curvatures_[k](i, j) +
                                        (k == wall ? pin * along[i] * along[j] : 0);
        }
      }
    }
    return band;
  }

  const Profile& profile_;
  double lambda_, coupling_;
  Numbers pull_;  ///< ∇U
  std::vector<Matrix> curvatures_;
};

/// Takes as much of the step as lowers the action, and returns that share.
double descend(Potential& potential, Profile& profile, const Numbers& uphill, double d,
               Relaxed& state) {
  const double longest = std::max(std::ranges::max(uphill), -std::ranges::min(uphill));
  const double first = std::min(1.0, 0.3 * profile.height() / longest);
  const Numbers start = profile.values;
  state.obstacle.reset();
  for (const double share : {first, first / 2, first / 5}) {
    std::ranges::transform(start, uphill, profile.values.begin(),
                           [=](double x, double step) { return x - share * step; });
    try {
      if (const Action next = stretched_action(potential, profile, d);
          next.value < state.action.value) {
        state.action = next;
        return share;
      }
    } catch (const Failure& failure) {
      state.obstacle = failure;
    }
  }
  profile.values = start;
  return 0;
}

constexpr double least_step = 3e-4;  // of the differences, over the bubble's height

}  // namespace

Action action_of(const Barrier& barrier, const Profile& profile) {
  const double tail = least_step * profile.height();
  Numbers point = barrier.outside;
  const auto potential = [&](std::span<const double> x) {
    std::ranges::transform(x, barrier.outside, point.begin(), std::plus());
    return dot(x, x) < tail * tail ? 0 : barrier.potential(point);
  };
  return stretched_action(potential, profile, barrier.dimensions);
}

Relaxed relax(const Barrier& barrier, Profile& profile, double& damping) {
  const double d = barrier.dimensions;
  const double roughness =
      barrier.noise > 0 ? barrier.noise / action_of(barrier, profile).relief : 0;
  Potential potential(barrier,
                      profile.height() * std::clamp(std::cbrt(roughness), least_step, 0.03));
  Relaxed state{stretched_action(potential, profile, d)};
  if (!std::isfinite(state.action.value)) {
    return state;
  }
  for (std::size_t k = 0; k < profile.mesh.r.size(); ++k) {
    state.noise += potential.is_tail(profile.node(k)) ? 0 : barrier.noise * profile.mesh.volume[k];
  }
  state.noise *= std::pow(state.action.stretch2, d / 2);
  const double enough = 1e-7 + state.noise / state.action.value / 10;

  for (int iteration = 0; iteration < 6 && !state.settled; ++iteration) {
    const Expansion expansion(potential, profile, state.action, d);
    state.settled = true;  // unless some damping leads downhill
    for (double trial = damping; trial < 1e6; trial = std::max(8 * trial, 1e-3)) {
      const std::optional<Numbers> uphill = expansion.uphill(trial);
      if (!uphill) {
        continue;
      }
      const double gain = d * dot(expansion.gradient, *uphill) / (4 * state.action.kinetic);
      state.slack = gain * (1 + 10 * trial);
      const double share = descend(potential, profile, *uphill, d, state);
      if (share == 0 && state.slack < 2e-5) {
        break;  // a node sits on a kink of V, where its slope misleads
      }
      if (share > 0 || state.slack < enough) {
        damping = share == 1 ? std::max(trial / 8, 1e-7) : std::max(2 * trial, 1e-3);
        // A full step leaves about the square of what it gained, unless V has kinks.
        state.settled = state.slack < (share == 1 ? 10 : 1) * enough;
        break;
      }
    }
    if (std::abs(std::log(profile.wall().width / profile.mesh.place.width)) > 0.4) {
      state.settled = false;  // a mesh that no longer fits would lead the next steps astray
      break;
    }
  }
  return state;
}

}  // namespace wallflow::bounce
