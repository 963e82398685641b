// A model whose potential is a Python function.
#pragma once

#include <pybind11/pybind11.h>

#include <exception>
#include <utility>

#include "arrays.hpp"
#include "base/guard.hpp"
#include "loader/registry.hpp"
#include "models/common/guesses.hpp"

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

 private:
  Parameter<std::vector<Entry>> parameters{
      this, "parameters", "keyword arguments for the function", {.fallback = std::vector<Entry>{}}};
  Parameter<std::string> fingerprint{this,
                                     "fingerprint",
                                     "is passed over; a stored scan's recipe may have one",
                                     {.optional = true}};

  void prepare(const Context& /*context*/) override { check_guesses(); }

  double potential(std::span<const double> fields, double temperature) const override {
    const py::gil_scoped_acquire gil;
    if (!potential_.raised) {
      const py::dict keywords;
      try {
        for (const Entry& entry : *parameters) {
          keywords[entry.name.c_str()] =
              std::visit([](const auto& value) { return py::cast(value); }, entry.value);
        }
        const py::object phi = potential_.make_array(fields);
        const py::object value = potential_.function(phi, temperature, **keywords);
        // Functions written for arrays give back one of a single element.
        const bool plain = PyFloat_Check(value.ptr()) || !py::hasattr(value, "item");
        const double number = PyFloat_AsDouble((plain ? value : value.attr("item")()).ptr());
        if (PyErr_Occurred() != nullptr) {
          throw py::error_already_set();
        }
        return number;
      } catch (const py::error_already_set&) {
        potential_.raised = std::current_exception();
        potential_.arguments = py::make_tuple(potential_.make_array(fields), temperature, keywords);
      }
    }
    throw framework::Interrupted();
  }

  Potential& potential_;
};

/// `potential` must outlive every model that this makes.
inline framework::PluginEntry entry_for(Potential& potential) {
  return {.kind = Kind::model,
          .about = {.name = "python", .summary = "A model whose potential is a Python function"},
          .file = "<python>",
          .create = [&potential] { return std::make_unique<PythonModel>(potential); }};
}

}  // namespace wallflow::python
