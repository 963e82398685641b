// Times in the benchmark's unit, and the table that it prints.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace wallflow::benchmark {

/// The processor time of `work` in seconds: the median of `runs`.
double seconds_of(const std::function<void()>& work, int runs = 3);

/// One dense LU factorisation of order 2900 in OpenBLAS on one thread, in seconds.
double lu_seconds();

struct Process {
  double seconds = 0;  ///< of processor time, children included
  double elapsed = 0;
  double megabytes = 0;
  int status = 0;
};
Process execute(const std::vector<std::string>& command, bool quiet);

/// Runs `wallflow ARGUMENTS` into a scratch folder: the median of `runs`. Throws if it fails.
Process run_wallflow(const std::vector<std::string>& arguments, int threads = 1, int runs = 3);
/// Writes a recipe into the scratch folder, and returns its path.
std::string scratch_file(const std::string& name, const std::string& text);

class Table {
 public:
  void at_most(const std::string& work, double value, double target, const std::string& unit);
  void at_least(const std::string& work, double value, double target, const std::string& unit);
  [[nodiscard]] bool all_met() const { return all_met_; }

 private:
  void print(const std::string& work, double value, const char* bound, double target,
             const std::string& unit, bool met);
  bool all_met_ = true;
};

}  // namespace wallflow::benchmark
