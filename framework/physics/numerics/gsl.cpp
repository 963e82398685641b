#include "physics/numerics/gsl.hpp"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_spline.h>

#include <algorithm>
#include <cmath>

#include "wallflow/errors.hpp"

namespace wallflow::physics {
namespace {

void check(int status, const char* what) {
  if (status != GSL_SUCCESS) {
    throw Failure("not_converged", std::string(what) + " failed: " + gsl_strerror(status));
  }
}

}  // namespace

double find_root(const std::function<double(double)>& f, double a, double b, double tolerance) {
  struct Call {
    const std::function<double(double)>& f;
    Relay relay;
  } call{f, {}};
  gsl_function function{[](double x, void* data) {
                          Call& own = *static_cast<Call*>(data);
                          double value = std::nan("");
                          own.relay.attempt([&] { value = own.f(x); });
                          return value;
                        },
                        &call};
  const std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver(
      gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free);
  if (!solver) {
    throw std::bad_alloc();
  }
  int status = gsl_root_fsolver_set(solver.get(), &function, std::min(a, b), std::max(a, b));
  for (int step = 0; status == GSL_SUCCESS; ++step) {
    const double before = solver->root;
    status = step < 200 ? gsl_root_fsolver_iterate(solver.get()) : GSL_EMAXITER;
    // Brent's method stands still once it has met the limit of a double.
    const bool still = step > 0 && solver->root == before;
    if (status == GSL_SUCCESS && (still || solver->x_upper - solver->x_lower <= tolerance)) {
      return solver->root;
    }
  }
  call.relay.rethrow();
  check(status, "the search for a root");
  return solver->root;
}

struct Spline::Data {
  std::unique_ptr<gsl_spline, void (*)(gsl_spline*)> spline;
  double from;
  double to;
};

Spline::Spline(std::span<const double> x, std::span<const double> y)
    : data_(std::make_shared<Data>(
          Data{{gsl_spline_alloc(gsl_interp_cspline, x.size()), gsl_spline_free},
               x.front(),
               x.back()})) {
  if (!data_->spline) {
    throw std::bad_alloc();
  }
  check(gsl_spline_init(data_->spline.get(), x.data(), y.data(), x.size()), "a spline");
}

double Spline::value(double x) const {
  double y = 0;
  check(gsl_spline_eval_e(data_->spline.get(), std::clamp(x, data_->from, data_->to), nullptr, &y),
        "a spline");
  return y;
}

Sloped Spline::operator()(double x) const {
  Sloped y{value(x), 0};
  if (x > data_->from && x < data_->to) {
    check(gsl_spline_eval_deriv_e(data_->spline.get(), x, nullptr, &y.slope), "a spline");
  }
  return y;
}

}  // namespace wallflow::physics
