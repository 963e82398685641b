// A scan of a Python function. Its workers are copies of this process, so the function needs no
// pickling, and a crash or a hang costs only its own point.
#pragma once

#include <unistd.h>

#include "base/strings.hpp"
#include "potential.hpp"
#include "scan/worker.hpp"

namespace wallflow::python {

inline py::object call_helper(const char* name, const auto&... arguments) {
  return py::module_::import("wallflow._workers").attr(name)(arguments...);
}

/// A stored scan may be resumed only with the same physics, but a function is no part of a recipe.
/// A few of its values stand in for it.
inline std::string fingerprint_of(const framework::Plan& plan) {
  const framework::Case& first = plan.cases.front();
  if (first.failure) {
    return "";
  }
  PhaseGuess guess = first.model.plugin->phases(first.temperature);
  if (guess.outside.empty()) {
    guess.outside.assign(first.fields.size(), first.temperature / 10);
    guess.inside.assign(first.fields.size(), first.temperature);
  }
  const auto* own = dynamic_cast<const PythonModel*>(first.model.plugin.get());
  std::string values;
  for (const double share : {0.0, 0.37, 1.0}) {
    std::vector<double> fields = guess.outside;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      fields[i] += share * (guess.inside[i] - fields[i]);
    }
    const double value = own != nullptr ? own->call(fields, first.temperature)
                                        : first.model.plugin->potential(fields, first.temperature);
    values += internal::rounded(value, 12) + " ";
  }
  return "model.fingerprint='" + framework::fingerprint(values) + "'";
}

/// `potential` must outlive it.
inline framework::Host host_for(Potential& potential) {
  const auto copy = [] {
    const py::gil_scoped_acquire gil;
    call_helper("flush");  // or the copy would print it all again
    PyOS_BeforeFork();
    const int child = fork();
    const int reason = errno;
    child == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
    errno = reason;
    return child;
  };
  const auto conclude = [&potential]() -> std::string {
    const py::gil_scoped_acquire gil;
    call_helper("flush");
    try {
      if (potential.raised) {
        std::rethrow_exception(potential.raised);
      }
    } catch (const py::error_already_set& error) {
      return py::str(call_helper("packed", error.value(), potential.arguments));
    }
    return "";
  };
  const auto interrupt = [&potential](const std::string& note) {
    const py::gil_scoped_acquire gil;
    try {
      call_helper("raise_again", potential.function, note);
    } catch (const py::error_already_set&) {
      potential.raised = std::current_exception();
    }
  };
  return {copy, fingerprint_of, conclude, interrupt};
}

}  // namespace wallflow::python
