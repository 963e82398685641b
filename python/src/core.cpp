// wallflow._core: the framework's commands, for the Python package beside it.
#include <pybind11/pybind11.h>

#include <chrono>
#include <future>
#include <optional>

#include "base/files.hpp"
#include "convert.hpp"
#include "host.hpp"
#include "pipeline/solve.hpp"
#include "potential.hpp"
#include "scan/scan.hpp"

namespace wallflow::python {
namespace {

/// A recipe, and the Python function that it may have for a potential.
class Call {
 public:
  Call(const py::object& source, const py::dict& overrides, py::object function, int threads,
       const std::string& stage)
      : recipe(recipe_of(source, overrides)), potential_{std::move(function)}, threads_(threads) {
    recipe.command = stage;
    if (!potential_.function.is_none()) {
      recipe.plugins.push_back(entry_for(potential_));
    }
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() = default;

  /// Does `work` on another thread, so that this one is free to run Python's signal handlers.
  void perform(const std::function<void()>& work) const {
    std::future<void> done = std::async(std::launch::async, [&] {
      // A thread state that lasts makes each call of the potential cheaper.
      const py::gil_scoped_acquire state;
      const py::gil_scoped_release unlocked;
      with_threads(threads_, work);
    });
    const auto finished = [&] {
      const py::gil_scoped_release unlocked;
      return done.wait_for(std::chrono::milliseconds(30)) == std::future_status::ready;
    };
    while (!finished()) {
      if (PyErr_CheckSignals() != 0) {
        const py::error_scope pending;
        const StopRequest stop;
        while (!finished()) {
        }
        break;
      }
    }
    if (PyErr_Occurred() != nullptr) {
      throw py::error_already_set();
    }
    if (potential_.raised) {
      std::rethrow_exception(potential_.raised);
    }
    done.get();
  }

  /// Null without a function.
  [[nodiscard]] const Host* host() const { return recipe.plugins.empty() ? nullptr : &host_; }

  Recipe recipe;

 private:
  Potential potential_;
  Host host_ = host_for(potential_);
  int threads_;
};

py::dict solve(Call& call, const std::optional<std::string>& out) {
  Results results;
  call.perform([&] { results = solve_plan(make_plan(call.recipe), out); });
  return describe(results);
}

void scan(Call& call, const std::string& points, bool is_path, const std::string& out,
          double time_limit, bool retry_failed) {
  namespace fs = std::filesystem;
  const ScanOptions options{
      .folder = out,
      .points_folder = is_path ? fs::absolute(points).parent_path() : fs::current_path(),
      .time_limit = time_limit,
      .retry_failed = retry_failed,
      .progress = [](std::size_t /*done*/, std::size_t /*total*/) { stop_if_requested(); },
      .host = call.host()};
  call.perform([&] {
    const internal::Table table = is_path ? read_points(points) : parse_points(points, "points");
    run_scan(call.recipe, table, options);
  });
}

void translate(std::exception_ptr thrown) {
  const auto set = [](const char* name, const auto&... arguments) {
    const py::object type = py::module_::import("wallflow._errors").attr(name);
    PyErr_SetObject(type.ptr(), type(str_of(arguments)...).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    set("InputError", error.what());
  } catch (const Failure& failure) {
    set("Failure", failure.what(), failure.status());
  } catch (const Interrupted&) {
    // Ctrl-C met another thread's call, and stops all.
    PyErr_SetNone(PyExc_KeyboardInterrupt);
  }
}

}  // namespace
}  // namespace wallflow::python

PYBIND11_MODULE(_core, module) {
  using namespace wallflow::python;
  py::register_local_exception_translator(translate);
  module.attr("version") = WALLFLOW_VERSION;
  module.def("stages", [] {
    py::dict helps;
    for (const Stage* stage : stages()) {
      helps[str_of(stage->about().command)] = stage->about().help;
    }
    return helps;
  });
  module.def("installation", [] { return py::bytes(installation().string()); });
  py::class_<Call>(module, "Call")
      .def(py::init<const py::object&, const py::dict&, py::object, int, const std::string&>())
      .def("solve", solve)
      .def("scan", scan);
  module.def("load", [](const std::string& folder) {
    return holds_scan(folder) ? describe_scan(folder) : describe(read_results(folder));
  });
}
