#include "gmres.hpp"

#include <algorithm>
#include <cmath>

namespace wallflow::full {
namespace {

constexpr std::size_t restart = 80;
constexpr int most_cycles = 5;

using Vector = Buffer<Nodal>;

double dot(const Vector& x, const Vector& y) {
  Nodal total{};
  internal::tuned([&] {
    Nodal local{};
    for (std::size_t n = 0; n < x.size(); ++n) {
      local += x[n] * y[n];
    }
    total = local;
  });
  return sum(total);
}

bool vanishes(const Vector& x) {
  for (std::size_t n = 0; n < x.size(); ++n) {
    if (sum(x[n]) != 0) {
      return false;
    }
  }
  return true;
}

/// y = keep · y + factor · x
void blend(Vector& y, double keep, double factor, const Vector& x) {
  internal::tuned([&] {
    for (std::size_t n = 0; n < x.size(); ++n) {
      y[n] = keep * y[n] + factor * x[n];
    }
  });
}

/// The least-squares problem on the Krylov space, kept triangular by Givens rotations.
class LeastSquares {
 public:
  explicit LeastSquares(double residual) : right_{residual} {}

  void add(std::vector<double> column) {
    const auto rotate = [](double cosine, double sine, double& upper, double& lower) {
      const double rotated = cosine * upper + sine * lower;
      lower = cosine * lower - sine * upper;
      upper = rotated;
    };
    const std::size_t n = columns_.size();
    for (std::size_t i = 0; i < n; ++i) {
      rotate(cosines_[i], sines_[i], column[i], column[i + 1]);
    }
    const double radius = std::hypot(column[n], column[n + 1]);
    cosines_.push_back(column[n] / radius);
    sines_.push_back(column[n + 1] / radius);
    column[n] = radius;
    right_.push_back(0);
    rotate(cosines_[n], sines_[n], right_[n], right_[n + 1]);
    columns_.push_back(std::move(column));
  }

  [[nodiscard]] double residual() const { return std::abs(right_.back()); }

  [[nodiscard]] std::vector<double> solution() const {
    std::vector<double> x(right_.begin(), right_.end() - 1);
    for (std::size_t j = x.size(); j-- > 0;) {
      x[j] /= columns_[j][j];
      for (std::size_t i = 0; i < j; ++i) {
        x[i] -= columns_[j][i] * x[j];
      }
    }
    return x;
  }

 private:
  std::vector<std::vector<double>> columns_;
  std::vector<double> cosines_, sines_, right_;
};

/// What one sweep does.
struct Response {
  Vector change;  // of u, with the fluid correction
  std::vector<double> frictions;
  double gross = 0;
};

Response respond(System& system, const FluidCorrection& correction, const Vector& u, bool driven) {
  system.sweep(u, driven);
  Response response{system.gain_moments()};
  blend(response.change, 1, -1, u);
  correction.apply(system, response.change);
  for (std::size_t s = 0; s < system.species_count(); ++s) {
    const auto [friction, gross] = system.transport(s).friction();
    response.frictions.push_back(friction);
    response.gross += gross;
  }
  return response;
}

}  // namespace

void Gmres::solve(System& system, const FluidCorrection& correction, Vector& u) {
  for (int cycles = 0; cycles < most_cycles; ++cycles) {
    if (cycle(system, correction, u)) {
      return;
    }
  }
  throw Failure("not_converged",
                "GMRES did not converge in " + std::to_string(most_cycles * restart) + " sweeps");
}

/// The residual alone can mislead by a factor of a hundred either way: the moments far from the
/// wall may dwarf those within it, and a mode that relaxes slowly hardly shows in it.
bool Gmres::converged(const std::vector<Progress>& iterates, double size, double gross) {
  const Progress& last = iterates.back();
  double friction = 0;
  for (const double share : last.frictions) {
    friction += share;
  }
  // The first iterates' errors have another shape, so only the later ones count.
  double sensitivity = 0;
  double distance = 0;
  for (const Progress& earlier : std::span(iterates).first(iterates.size() - 1)) {
    distance = 0;
    for (std::size_t s = 0; s < last.frictions.size(); ++s) {
      distance += std::abs(earlier.frictions[s] - last.frictions[s]);
    }
    if (earlier.residual < 100 * last.residual) {
      sensitivity = std::max(sensitivity, distance / earlier.residual);
    }
  }
  const double target = tolerance_ * friction_scale(friction, gross);
  const bool done = distance <= 10 * target && last.residual <= 20 * tolerance_ * size &&
                    2 * std::max(sensitivity, sensitivity_) * last.residual <= target;
  if (done) {
    sensitivity_ = std::max(sensitivity, sensitivity_);
  }
  return done;
}

bool Gmres::cycle(System& system, const FluidCorrection& correction, Vector& u) {
  Response next = respond(system, correction, u, true);
  ++sweeps_;
  double norm = std::sqrt(dot(next.change, next.change));
  if (!std::isfinite(norm)) {
    throw Failure("not_finite", "δf is not finite");
  }
  // Its square would underflow, and a residual of 0 would pass for convergence.
  if (norm < 1e-153 && !vanishes(next.change)) {
    throw Failure("underflow", "δf is too small for double precision");
  }
  const double gross = next.gross;
  const double start2 = dot(u, u);
  LeastSquares least_squares(norm);
  std::vector<Progress> iterates{{norm, next.frictions}};
  std::vector<Vector> krylov;
  std::vector<std::vector<double>> frictions;  // of each Krylov vector
  std::vector<double> overlaps;                // of each with u
  std::vector<double> steps;
  bool done = norm == 0;
  while (!done && krylov.size() < restart) {
    blend(next.change, 1 / norm, 0, next.change);
    overlaps.push_back(dot(u, next.change));
    krylov.push_back(std::move(next.change));
    next = respond(system, correction, krylov.back(), false);
    ++sweeps_;
    frictions.push_back(next.frictions);
    std::vector<double> column;
    for (const Vector& earlier : krylov) {
      column.push_back(dot(next.change, earlier));
      blend(next.change, 1, -column.back(), earlier);
    }
    norm = std::sqrt(dot(next.change, next.change));
    column.push_back(norm);
    least_squares.add(std::move(column));

    // A sweep's change is minus the operator, so the iterate is u − Σ steps · krylov.
    steps = least_squares.solution();
    Progress now{least_squares.residual(), iterates.front().frictions};
    double size2 = start2;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      size2 += steps[i] * (steps[i] - 2 * overlaps[i]);
      for (std::size_t s = 0; s < now.frictions.size(); ++s) {
        now.frictions[s] -= steps[i] * frictions[i][s];
      }
    }
    iterates.push_back(std::move(now));
    done = norm == 0 || converged(iterates, std::sqrt(std::abs(size2)), gross);
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    blend(u, 1, -steps[i], krylov[i]);
  }
  return done;
}

}  // namespace wallflow::full
