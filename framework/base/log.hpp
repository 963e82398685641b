// Messages to the user, on standard error.
#pragma once

#include <string>

namespace wallflow::framework {

/// Points spdlog's default logger, which plugins share, at standard error. For a program's main.
void log_to_standard_error();

void log_notice(const std::string& message);
void log_warning(const std::string& message);
void log_error(const std::string& message);

}  // namespace wallflow::framework
