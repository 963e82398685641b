#include "io/folder.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <sstream>

#include "base/log.hpp"
#include "base/platform/system.hpp"
#include "base/strings.hpp"
#include "wallflow/errors.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

constexpr const char* manifest_name = ".wallflow-files";

std::atomic<int> held_signal = 0;

/// Puts off Ctrl-C and its like until the files are all in place.
class HeldSignals {
 public:
  HeldSignals() {
    struct sigaction hold {};
    hold.sa_handler = [](int signal) { held_signal = signal; };
    hold.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < signals.size(); ++i) {
      sigaction(signals[i], &hold, &before_[i]);
    }
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() {
    for (std::size_t i = 0; i < signals.size(); ++i) {
      sigaction(signals[i], &before_[i], nullptr);
    }
    if (const int signal = held_signal.exchange(0)) {
      raise(signal);
    }
  }

 private:
  static constexpr std::array signals = {SIGINT, SIGTERM, SIGHUP};
  std::array<struct sigaction, signals.size()> before_{};
};

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

bool stays_inside(const fs::path& name) {
  return name.is_relative() && std::find(name.begin(), name.end(), "..") == name.end();
}

bool is_report(const std::string& name) {
  return name == "report.html" || name.starts_with("figures/");
}

}  // namespace

OutputFolder::OutputFolder(fs::path folder, Mode mode, std::vector<std::string> names)
    : folder_(std::move(folder)), staging_(folder_ / ".wallflow-staging"), mode_(mode) {
  const auto refuse = [&](const std::string& cause) {
    return InputError("cannot write results to " + folder_.string() + ": " + cause);
  };
  std::error_code error;
  created_ = fs::create_directories(folder_, error);
  lock_ = Descriptor(open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!lock_) {
    throw refuse(error ? error.message() : std::generic_category().message(errno));
  }
  // A scan that ends waits for the report that someone is drawing of it.
  if (!try_lock(lock_, Lock::exclusive,
                mode_ == Mode::scan && present(folder_ / scan_marker) ? 10 : 0)) {
    throw refuse("it is in use by another wallflow");
  }

  std::istringstream lines(read_bytes(folder_ / manifest_name).value_or(""));
  for (std::string print, name; lines >> print && lines.ignore() && std::getline(lines, name);) {
    if (stays_inside(name)) {
      manifest_.emplace(name, print);
    }
  }
  if (mode_ == Mode::replace || mode_ == Mode::scan) {
    if (mode_ == Mode::replace && present(folder_ / scan_marker)) {
      throw refuse("it holds a scan; choose another folder with --out");
    }
    names.insert(names.end(), {"summary.json", "recipe.toml", "citations.bib", "report.html"});
    for (const std::string& name : names) {
      if (present(folder_ / name) && !manifest_.contains(name)) {
        throw refuse("it holds a " + name +
                     " that wallflow did not write; move that, or choose another folder");
      }
    }
  }

  fs::remove_all(staging_, error);
  fs::create_directory(staging_, error);
  if (error) {
    throw refuse(error.message());
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
  if (created_) {
    fs::remove(folder_, ignored);  // succeeds only if nothing came of the run
  }
}

void OutputFolder::add(const std::string& name, std::string_view bytes) {
  write_bytes(staging_ / name, bytes);
  const std::string print = fingerprint(bytes);
  const std::scoped_lock lock(adding_);
  added_[name] = print;
}

void OutputFolder::commit() {
  try {
    Manifest staged;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(staging_)) {
      if (entry.is_regular_file()) {
        const std::string name = entry.path().lexically_relative(staging_).string();
        const auto added = added_.extract(name);
        staged.emplace(name, added ? added.mapped() : fingerprint_of_file(entry.path()));
      }
    }

    // All that can fail for want of space comes before the first file is replaced. If a kill comes
    // after that, this manifest owns the old files and the new.
    const HeldSignals held;
    Manifest both = manifest_;
    both.insert(staged.begin(), staged.end());
    Manifest after = staged;
    for (const auto& entry : manifest_) {
      const bool stays =
          mode_ == Mode::extend || (mode_ == Mode::update && !is_report(entry.first));
      if (stays && !staged.contains(entry.first)) {
        after.insert(entry);
      }
    }
    for (const auto& [name, print] : staged) {
      fs::create_directories((folder_ / name).parent_path());
    }
    write_bytes(staging_ / manifest_name, manifest_text(after));
    replace_file(folder_ / manifest_name, manifest_text(both));

    for (const auto& [name, print] : staged) {
      if (present(folder_ / name) && !untouched(both, name)) {
        set_aside(name);
      }
    }
    for (const auto& [name, print] : staged) {
      fs::rename(staging_ / name, folder_ / name);
    }
    for (const auto& [name, print] : manifest_) {
      if (!after.contains(name) && untouched(manifest_, name)) {
        fs::remove(folder_ / name);
      }
    }
    fs::rename(staging_ / manifest_name, folder_ / manifest_name);
    manifest_ = std::move(after);
  } catch (const fs::filesystem_error& error) {
    throw Failure("write_failed",
                  "cannot write " + error.path1().string() + ": " + error.code().message());
  }
}

std::string OutputFolder::manifest_text(const Manifest& manifest) {
  std::string text;
  for (const auto& [name, print] : manifest) {
    text.append(print).append(" ").append(name).append("\n");
  }
  return text;
}

bool OutputFolder::untouched(const Manifest& manifest, const std::string& name) const {
  const std::optional<std::string> bytes = read_bytes(folder_ / name);
  const std::string print = bytes && !fs::is_symlink(folder_ / name) ? fingerprint(*bytes) : "";
  const auto [first, last] = manifest.equal_range(name);
  return std::any_of(first, last, [&](const auto& entry) { return entry.second == print; });
}

void OutputFolder::set_aside(const std::string& name) const {
  const fs::path file = folder_ / name;
  fs::path kept = file.string() + ".kept";
  for (int n = 2; present(kept); ++n) {
    kept = file.string() + ".kept" + std::to_string(n);
  }
  fs::rename(file, kept);
  log_warning(file.string() + " was not as wallflow wrote it, so it is now " + kept.string());
}

}  // namespace wallflow::framework
