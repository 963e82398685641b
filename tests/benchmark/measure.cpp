#include "measure.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::benchmark {
namespace {

double processor_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double seconds(const timeval& time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

struct Scratch {
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("wallflow-benchmark-" + std::to_string(getpid()));
  Scratch() { std::filesystem::create_directory(path); }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

const std::filesystem::path& scratch() {
  static const Scratch folder;
  return folder.path;
}

}  // namespace

double seconds_of(const std::function<void()>& work, int runs) {
  std::vector<double> times;
  for (int run = 0; run < runs; ++run) {
    const double start = processor_time();
    work();
    times.push_back(processor_time() - start);
  }
  return median(times);
}

double lu_seconds() {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  internal::Matrix matrix(2900, 2900);
  std::ranges::generate(matrix.values(), [&] { return normal(random); });
  std::vector<double> times;
  for (int run = 0; run < 5; ++run) {
    internal::Matrix copy = matrix;
    times.push_back(seconds_of([&] { const internal::LU factors(std::move(copy)); }, 1));
  }
  return median(times);
}

Process execute(const std::vector<std::string>& command, bool quiet) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (const std::string& word : command) {
    words.push_back(const_cast<char*>(word.c_str()));
  }
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (quiet) {
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  }
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  rusage usage{};
  if (error != 0 || wait4(child, &status, 0, &usage) != child) {
    throw std::runtime_error("cannot run " + command[0]);
  }
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime),
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          static_cast<double>(usage.ru_maxrss) / 1024, status};
}

Process run_wallflow(const std::vector<std::string>& arguments, int threads, int runs) {
  // A child's peak memory starts at its parent's, so a small one, GNU time, stands between.
  const std::string report = scratch() / "memory";
  const std::string program = WALLFLOW_BUILD_DIR "/bin/wallflow";
  std::vector<std::string> command{"/usr/bin/time", "-f", "%M", "-o", report, program};
  command.insert(command.end(), arguments.begin(), arguments.end());
  command.insert(command.end(), {"--out", scratch() / "out", "--threads", std::to_string(threads)});
  std::vector<double> times;
  std::vector<double> elapsed;
  double kilobytes = 0;
  for (int run = 0; run < runs; ++run) {
    std::filesystem::remove_all(scratch() / "out");
    const Process process = execute(command, true);
    if (process.status != 0) {
      throw std::runtime_error("this failed: wallflow " + arguments[0] + " " + arguments[1]);
    }
    times.push_back(process.seconds);
    elapsed.push_back(process.elapsed);
    std::ifstream(report) >> kilobytes;
  }
  return {median(times), median(elapsed), kilobytes / 1024};
}

std::string scratch_file(const std::string& name, const std::string& text) {
  std::ofstream(scratch() / name) << text;
  return scratch() / name;
}

void Table::at_most(const std::string& work, double value, double target, const std::string& unit) {
  print(work, value, "at most", target, unit, value <= target);
}

void Table::at_least(const std::string& work, double value, double target,
                     const std::string& unit) {
  print(work, value, "at least", target, unit, value >= target);
}

void Table::print(const std::string& work, double value, const char* bound, double target,
                  const std::string& unit, bool met) {
  std::printf("%-58s %8.3g %-5s  %-8s %-5g %s\n", work.c_str(), value, unit.c_str(), bound, target,
              met ? "met" : "MISSED");
  std::fflush(stdout);
  all_met_ = all_met_ && met;
}

}  // namespace wallflow::benchmark
