#include "base/guard.hpp"

#include <atomic>
#include <new>

#include "wallflow/strategy.hpp"

namespace wallflow::framework {
namespace {

std::atomic<int> stop_requests = 0;

}  // namespace

StopRequest::StopRequest() { ++stop_requests; }
StopRequest::~StopRequest() { --stop_requests; }

void stop_if_requested() {
  if (stop_requests.load(std::memory_order_relaxed) > 0) {
    throw Interrupted();
  }
}

void blame(const std::string& who) {
  try {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const ConvergenceFailure&) {
    throw;
  } catch (const PluginFailure&) {
    throw;
  } catch (const Failure& failure) {
    throw PluginFailure(failure.status(), who + ": " + failure.what());
  } catch (const std::bad_alloc&) {
    throw PluginFailure("out_of_memory", who + " ran out of memory");
  } catch (const std::exception& error) {
    throw PluginFailure("plugin_error", who + " threw: " + error.what());
  } catch (...) {
    throw PluginFailure("plugin_error", who + " threw something that is no std::exception");
  }
}

Failure current_failure() {
  try {
    try {
      throw;
    } catch (const Failure&) {
      throw;
    } catch (...) {
      blame("wallflow");
    }
  } catch (const InputError& error) {
    return {"invalid_input", error.what()};
  } catch (const Failure& failure) {
    // The status goes into tables as it is, and must not pass for success.
    const std::string& status = failure.status();
    const bool word =
        !status.empty() && status != "ok" &&
        status.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
    return {word ? status : "plugin_error", failure.what()};
  }
}

}  // namespace wallflow::framework
