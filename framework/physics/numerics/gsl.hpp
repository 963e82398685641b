// GSL's root finder and spline, for C++ callers.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <span>

#include "wallflow/values.hpp"

namespace wallflow::physics {

/// Carries an exception past GSL's C code, which must not be unwound.
class Relay {
 public:
  template <class Call>
  bool attempt(const Call& call) noexcept {
    try {
      call();
      return true;
    } catch (...) {
      caught_ = std::current_exception();
      return false;
    }
  }
  void rethrow() const {
    if (caught_) {
      std::rethrow_exception(caught_);
    }
  }

 private:
  std::exception_ptr caught_;
};

/// Where f changes sign between a and b, which may be at a jump. Throws Failure if it does not.
double find_root(const std::function<double(double)>& f, double a, double b, double tolerance);

/// A natural cubic spline, constant beyond its ends. Any thread may evaluate it.
class Spline {
 public:
  Spline(std::span<const double> x, std::span<const double> y);
  [[nodiscard]] double value(double x) const;
  [[nodiscard]] Sloped operator()(double x) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace wallflow::physics
