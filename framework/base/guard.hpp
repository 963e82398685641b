// Calls into a plugin, so that whatever it throws fails its point and names it.
#pragma once

#include <string>

#include "wallflow/errors.hpp"

namespace wallflow::framework {

/// The caller wants the work stopped. It passes through every guard and fails no point.
/// It is no std::exception, so that no handler of those takes it for a failure.
class Interrupted {};

/// While one lives, every call into a plugin, on any thread, throws Interrupted instead.
class StopRequest {
 public:
  StopRequest();
  StopRequest(const StopRequest&) = delete;
  StopRequest& operator=(const StopRequest&) = delete;
  ~StopRequest();
};
void stop_if_requested();

/// A Failure that already names the plugin at fault.
class PluginFailure : public Failure {
 public:
  using Failure::Failure;
};

/// In a catch block: throws the current exception again, as a PluginFailure that starts with `who`
/// unless it is an InputError, a ConvergenceFailure or Interrupted.
[[noreturn]] void blame(const std::string& who);

/// In a catch block: the status and message of what was thrown. Interrupted is thrown on.
Failure current_failure();

template <class Call>
auto guarded(const std::string& who, const Call& call) {
  stop_if_requested();
  try {
    return call();
  } catch (...) {
    blame(who);
  }
}

}  // namespace wallflow::framework
