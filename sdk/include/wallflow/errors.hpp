// The two ways in which a plugin says that it cannot go on.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#define WALLFLOW_API __attribute__((visibility("default")))

namespace wallflow {

/// The user's input is wrong (exit status 2). The framework adds the recipe's file and line: that
/// of `parameter` if one is named, and otherwise that of the plugin's table.
class WALLFLOW_API InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, std::string parameter = {})
      : std::runtime_error(cause), parameter_(std::move(parameter)) {}
  [[nodiscard]] const std::string& parameter() const { return parameter_; }

 private:
  std::string parameter_;
};

/// A calculation failed (exit status 1). `status` is one lower_case word for the result tables.
class WALLFLOW_API Failure : public std::runtime_error {
 public:
  Failure(std::string status, const std::string& cause)
      : std::runtime_error(cause), status_(std::move(status)) {}
  [[nodiscard]] const std::string& status() const { return status_; }

 private:
  std::string status_;
};

}  // namespace wallflow
