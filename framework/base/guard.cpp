#include "base/guard.hpp"

#include <new>

#include "wallflow/strategy.hpp"

namespace wallflow::framework {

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
