#include "wallflow/internal/gsl.hpp"

#include <gsl/gsl_errno.h>

#include <mutex>

namespace wallflow::internal {
namespace {

std::mutex handler_mutex;
int quiet_users = 0;
gsl_error_handler_t* host_handler = nullptr;

void ignore_error(const char* /*reason*/, const char* /*file*/, int /*line*/, int /*status*/) {}

}  // namespace

QuietGsl::QuietGsl() {
  const std::scoped_lock lock(handler_mutex);
  ++quiet_users;
  // The host may have set a handler since the first of the calls that overlap.
  if (gsl_error_handler_t* const found = gsl_set_error_handler(ignore_error);
      found != ignore_error) {
    host_handler = found;
  }
}

QuietGsl::~QuietGsl() {
  const std::scoped_lock lock(handler_mutex);
  if (--quiet_users == 0) {
    if (gsl_error_handler_t* const found = gsl_set_error_handler(host_handler);
        found != ignore_error) {
      gsl_set_error_handler(found);  // set while we worked
    }
  }
}

}  // namespace wallflow::internal
