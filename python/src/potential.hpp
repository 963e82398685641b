// A model whose potential is a Python function.
#pragma once

#include <pybind11/pybind11.h>

#include <exception>
#include <utility>

#include "arrays.hpp"
#include "base/guard.hpp"
#include "loader/registry.hpp"
#include "models/common/guesses.hpp"
#include "tabulation.hpp"

namespace wallflow::python {

namespace py = pybind11;

/// One call's function. Its members are touched only with the GIL held.
struct Potential {
  py::object function;
  ArrayMaker make_array = {};
  std::exception_ptr raised = {};  ///< the first exception from it, which ends the call
  py::object arguments = {};       ///< that it was raised at
};

class PythonModel final : public models::GuessedModel {
 public:
  explicit PythonModel(Potential& potential) : potential_(potential) {}

  /// The function itself, at one point. If `forgiving`, an error such as math.log(-1) gives NaN.
  double call(std::span<const double> fields, double temperature, bool forgiving = false) const {
    const py::gil_scoped_acquire gil;
    if (!potential_.raised) {
      try {
        const py::object value =
            potential_.function(potential_.make_array(fields), temperature, **keywords());
        // Functions written for arrays give back one of a single element.
        const bool plain = PyFloat_Check(value.ptr()) || !py::hasattr(value, "item");
        const double number = PyFloat_AsDouble((plain ? value : value.attr("item")()).ptr());
        if (PyErr_Occurred() != nullptr) {
          throw py::error_already_set();
        }
        has_answered_ = true;
        return number;
      } catch (const py::error_already_set& error) {
        if (forgiving && has_answered_ &&
            (error.matches(PyExc_ValueError) || error.matches(PyExc_ArithmeticError))) {
          return std::nan("");
        }
        keep_exception(fields, temperature);
      }
    }
    throw framework::Interrupted();
  }

 private:
  Parameter<std::vector<Entry>> parameters{
      this, "parameters", "keyword arguments for the function", {.fallback = std::vector<Entry>{}}};
  Parameter<bool> arrays{
      this, "arrays", "false keeps the function from being tried on arrays", {.optional = true}};
  Parameter<std::string> fingerprint{this,
                                     "fingerprint",
                                     "is passed over; a stored scan's recipe may have one",
                                     {.optional = true}};

  void prepare(const Context& context) override {
    check_guesses();
    temperature_ = context.temperature();
    probed_ = !is_located(context);  // a grid needs a place and a scale
  }

  /// A text is the function's own affair, and no formula.
  std::vector<Entry> definitions() const override {
    std::vector<Entry> numbers = parameters;
    std::erase_if(numbers,
                  [](const Entry& entry) { return !std::holds_alternative<double>(entry.value); });
    return numbers;
  }

  py::dict keywords() const {
    py::dict all;
    for (const Entry& entry : *parameters) {
      all[entry.name.c_str()] =
          std::visit([](const auto& value) { return py::cast(value); }, entry.value);
    }
    return all;
  }

  void keep_exception(std::span<const double> fields, double temperature) const {
    potential_.raised = std::current_exception();
    potential_.arguments = py::make_tuple(potential_.make_array(fields), temperature, keywords());
  }

  std::vector<double> call_on_arrays(std::span<const double> points) const {
    const py::gil_scoped_acquire gil;
    const std::size_t n = names->size();
    if (!potential_.raised) {
      try {
        const std::string bytes =
            py::bytes(py::module_::import("wallflow._potentials")
                          .attr("on_arrays")(potential_.function, potential_.make_array(points),
                                             points.size() / (n + 1), keywords()));
        std::vector<double> values(bytes.size() / sizeof(double));
        std::ranges::copy(bytes, reinterpret_cast<char*>(values.data()));
        return values;
      } catch (const py::error_already_set&) {
        keep_exception(points.first(n), points[n]);
      }
    }
    throw framework::Interrupted();
  }

  /// Null if the function is called point by point. It is probed only once a solve needs it.
  Tabulation* grid() const {
    const std::scoped_lock lock(probing_);
    if (!probed_ && names->size() <= Grid::max_fields && (!arrays.has_value() || arrays)) {
      auto trial = std::make_unique<Tabulation>(
          [this](std::span<const double> point) {
            return call(point.first(point.size() - 1), point.back());
          },
          [this](std::span<const double> points) { return call_on_arrays(points); },
          phases(temperature_), temperature_);
      grid_ = trial->probe() ? std::move(trial) : nullptr;
    }
    probed_ = true;
    return grid_.get();
  }

  Domain domain() const override {
    return {.uncertainty = grid() != nullptr ? grid()->tolerance() / 3 : 0};
  }

  double potential(std::span<const double> fields, double temperature) const override {
    Tabulation* const table = grid();
    if (table == nullptr) {
      return call(fields, temperature);
    }
    std::array<double, Grid::max_fields + 1> point{};
    *std::ranges::copy(fields, point.begin()).out = temperature;
    return (*table)({point.data(), fields.size() + 1});
  }

  double potential_anywhere(std::span<const double> fields, double temperature) const override {
    return call(fields, temperature, true);
  }

  Potential& potential_;
  mutable bool has_answered_ = false;  ///< until it has, any error is the function's own
  double temperature_ = 0;
  mutable std::mutex probing_;
  mutable bool probed_ = false;
  mutable std::unique_ptr<Tabulation> grid_;
};

/// `potential` must outlive every model that this makes.
inline framework::PluginEntry entry_for(Potential& potential) {
  return {.kind = Kind::model,
          .about = {.name = "python", .summary = "A model whose potential is a Python function"},
          .file = "<python>",
          .create = [&potential] { return std::make_unique<PythonModel>(potential); }};
}

}  // namespace wallflow::python
