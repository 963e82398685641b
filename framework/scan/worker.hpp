// Solves the points of a scan, in a child process.
#pragma once

#include <functional>
#include <string>

#include "base/platform/process.hpp"
#include "scan/record.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// A program whose own functions are among `Recipe::plugins`. Its workers are copies of it.
struct Host {
  std::function<int()> fork;
  /// In a worker: an override, "KEY=VALUE", that tells its functions from any others.
  std::function<std::string(const Plan&)> fingerprint;
  /// In a worker, after each task: why a function threw Interrupted, if one did.
  std::function<std::string()> conclude;
  /// Back in the program: takes that text, before the scan throws Interrupted too.
  std::function<void(const std::string&)> interrupt;
};

Record solve_for_scan(const Plan& plan);

/// A worker's whole life: it answers each task with a Record.
void serve_tasks(const Connection& parent, const Recipe& recipe, const Host* host);
/// For a worker that is a program of its own, and is sent its recipe first.
void serve_as_program();

}  // namespace wallflow::framework
