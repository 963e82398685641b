#include "report/gnuplot.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/platform/process.hpp"
#include "base/strings.hpp"
#include "report/script.hpp"

namespace wallflow::framework {
namespace {

namespace fs = std::filesystem;

class Scratch {
 public:
  Scratch() {
    std::string pattern = (fs::temp_directory_path() / "wallflow-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) {
      fail_to_write(pattern);
    }
    path_ = pattern;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

/// Returns what went wrong, or nothing.
std::string run_gnuplot(const fs::path& folder, std::vector<std::string> scripts) {
  const fs::path log_file = folder / (scripts.front() + ".log");
  scripts.insert(scripts.begin(), {"gnuplot", "--default-settings", "-e",
                                   "cd '" + internal::replace_all(folder, "'", "''") + "'"});
  try {
    if (run_program(scripts, log_file)) {
      return {};
    }
  } catch (const std::system_error& error) {
    return error.code().value() == ENOENT ? "gnuplot is not installed"
                                          : "gnuplot did not start: " + error.code().message();
  }
  std::string log = read_bytes(log_file).value_or("");
  log.erase(log.find_last_not_of(" \n") + 1);
  return "gnuplot failed" + (log.empty() ? "" : ": " + printable(log.substr(log.rfind('\n') + 1)));
}

/// One process for each thread, and not for each script: loading the fonts takes as long as two
/// figures. Returns the first thing that went wrong, or nothing.
std::string run_scripts(const fs::path& folder, const std::vector<std::string>& scripts) {
  const std::size_t processes = std::min<std::size_t>(thread_count(), (scripts.size() + 1) / 2);
  std::vector<std::string> problems(processes);
  for_each_job(processes, [&](std::size_t process) {
    std::vector<std::string> share;
    for (std::size_t n = process; n < scripts.size(); n += processes) {
      share.push_back(scripts[n]);
    }
    problems[process] = run_gnuplot(folder, share);
  });
  std::erase(problems, "");
  return problems.empty() ? "" : problems.front();
}

/// Nothing, if gnuplot stopped before the file's end.
std::string read_whole(const fs::path& file, const std::string& end) {
  std::string bytes = read_bytes(file).value_or("");
  return bytes.rfind(end) == std::string::npos ? "" : bytes;
}

}  // namespace

Drawings draw(const std::vector<const Figure*>& figures) {
  Drawings result;
  for (const Figure* figure : figures) {
    result.drawings.push_back({figure_data(*figure), figure_script(*figure, Sheet::journal)});
  }
  if (figures.empty()) {
    return result;
  }
  try {
    const Scratch scratch;
    const auto file = [&](std::size_t n, const char* ending) {
      return scratch.path() / (figures[n]->name + ending);
    };
    std::vector<std::string> scripts;
    for (std::size_t n = 0; n < figures.size(); ++n) {
      const bool wide = figures[n]->panels.size() > 1;
      write_bytes(file(n, ".dat"), result.drawings[n].data);
      write_bytes(file(n, ".gp"), result.drawings[n].script +
                                      (wide ? figure_script(*figures[n], Sheet::phone) : ""));
      scripts.push_back(figures[n]->name + ".gp");
    }
    result.problem = run_scripts(scratch.path(), scripts);
    for (std::size_t n = 0; n < figures.size(); ++n) {
      Drawing& drawing = result.drawings[n];
      drawing.pdf = read_whole(file(n, ".pdf"), "%%EOF");
      // The PDF is begun only once the SVG is complete.
      if (!drawing.pdf.empty()) {
        drawing.svg = read_whole(file(n, ".svg"), "</svg>");
        drawing.phone_svg = read_whole(file(n, ".phone.svg"), "</svg>");
      } else if (result.problem.empty()) {
        result.problem = "gnuplot drew nothing for " + figures[n]->name;
      }
    }
  } catch (const std::runtime_error& error) {
    result.problem = std::string("there is no room to run gnuplot: ") + error.what();
  }
  return result;
}

}  // namespace wallflow::framework
