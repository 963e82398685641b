// GSL, OpenBLAS and muParser keep state for a whole process. So what guards it is here, in the one
// library that the framework and all plugins share.
#include <cblas.h>
#include <gsl/gsl_errno.h>

#include <mutex>

#include "wallflow/internal/formula.hpp"
#include "wallflow/internal/gsl.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::internal {
namespace {

std::mutex handler_mutex;
int quiet_users = 0;
gsl_error_handler_t* host_handler = nullptr;

std::mutex serial_mutex;
int serial_users = 0;
int threads_before = 1;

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

SerialBlas::SerialBlas() {
  const std::scoped_lock lock(serial_mutex);
  if (serial_users++ == 0) {
    threads_before = openblas_get_num_threads();
    openblas_set_num_threads(1);
  }
}

SerialBlas::~SerialBlas() {
  const std::scoped_lock lock(serial_mutex);
  if (--serial_users == 0) {
    openblas_set_num_threads(threads_before);
  }
}

std::mutex& parser_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace wallflow::internal
