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

}  // namespace wallflow::framework
