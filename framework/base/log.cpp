#include "base/log.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

namespace wallflow::framework {
namespace {

const std::shared_ptr<spdlog::logger>& logger() {
  static const auto made = [] {
    auto sink = std::make_shared<spdlog::sinks::stderr_color_sink_mt>();
    auto fresh = std::make_shared<spdlog::logger>("wallflow", std::move(sink));
    fresh->set_pattern("%^%l%$: %v");
    return fresh;
  }();
  return made;
}

void log(spdlog::level::level_enum level, const std::string& message) {
  logger()->log(level, spdlog::string_view_t(message));
}

}  // namespace

void log_to_standard_error() { spdlog::set_default_logger(logger()); }

void log_notice(const std::string& message) { log(spdlog::level::info, message); }
void log_warning(const std::string& message) { log(spdlog::level::warn, message); }
void log_error(const std::string& message) { log(spdlog::level::err, message); }

}  // namespace wallflow::framework
