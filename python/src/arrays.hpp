// NumPy's arrays, made by NumPy itself. pybind11's array_t reads NumPy's own structs, and before
// 2.12 it misreads those of NumPy 2 in silence.
#pragma once

#include <pybind11/pybind11.h>

#include <algorithm>
#include <span>

namespace wallflow::python {

namespace py = pybind11;

/// Use it only with the GIL held.
class ArrayMaker {
 public:
  /// A copy, which may be written to.
  py::object operator()(std::span<const double> values) const {
    py::object array = empty_(values.size());
    const py::buffer_info buffer = py::reinterpret_borrow<py::buffer>(array).request(true);
    std::copy(values.begin(), values.end(), static_cast<double*>(buffer.ptr));
    return array;
  }

 private:
  py::object empty_ = py::module_::import("numpy").attr("empty");
};

}  // namespace wallflow::python
