#include "base/disk_cache.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <vector>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view entry_mark = "wallflow-operator-";
constexpr std::size_t checksum_bytes = 16;

std::string cache_folder() {
  if (const char* chosen = std::getenv("WALLFLOW_CACHE")) {
    return std::string_view(chosen) == "off" ? "" : chosen;
  }
  for (const auto& [name, below] : {std::pair{"XDG_CACHE_HOME", ""}, {"HOME", "/.cache"}}) {
    if (const char* folder = std::getenv(name); folder != nullptr && folder[0] == '/') {
      return folder + std::string(below) + "/wallflow/operators";
    }
  }
  return "";
}

}  // namespace

DiskCache::DiskCache(std::string stamp) : folder_(cache_folder()), stamp_(std::move(stamp)) {}

std::string DiskCache::heading(const std::string& key) const {
  return stamp_ + " " + std::to_string(key.size()) + " " + key;
}

std::optional<std::string> DiskCache::load(const std::string& key) const {
  const std::string head = heading(key);
  const fs::path file = fs::path(folder_) / (std::string(entry_mark) + fingerprint(head));
  std::error_code error;
  if (folder_.empty() || file_size(file, error) > limits::cache_bytes) {
    return {};
  }
  const std::string bytes = read_bytes(file).value_or("");
  const std::string_view body =
      std::string_view(bytes).substr(std::min(checksum_bytes, bytes.size()));
  if (!body.starts_with(head) || !bytes.starts_with(fingerprint(body))) {
    return {};
  }
  return std::string(body.substr(head.size()));
}

void DiskCache::store(const std::string& key, std::string_view bytes) const {
  if (folder_.empty()) {
    return;
  }
  std::string body = heading(key);
  const std::string name = folder_ + "/" + std::string(entry_mark) + fingerprint(body);
  body += bytes;
  std::error_code ignored;
  fs::create_directories(folder_, ignored);
  std::string draft = name + ".XXXXXX";
  const Descriptor file(mkstemp(draft.data()));
  if (file && !(write_all(file.get(), fingerprint(body) + body) &&
                rename(draft.c_str(), name.c_str()) == 0)) {
    unlink(draft.c_str());
  }
  // Listing the folder is dear, so only one in sixteen does it, and any that is large.
  if (file && (name.back() == '0' || body.size() > limits::cache_bytes / 256)) {
    prune();
  }
}

/// The oldest go first. A file that is not an entry is never touched.
void DiskCache::prune() const {
  struct Entry {
    fs::file_time_type written;
    std::uintmax_t bytes;
    fs::path path;
  };
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator next(folder_, error), end; !error && next != end;
       next.increment(error)) {
    std::error_code gone;
    const std::uintmax_t bytes = next->file_size(gone);
    if (!gone && next->path().filename().string().starts_with(entry_mark)) {
      entries.push_back({next->last_write_time(gone), bytes, next->path()});
    }
  }
  std::ranges::sort(entries, std::greater(), &Entry::written);
  std::uintmax_t total = 0;
  for (std::size_t n = 0; n < entries.size(); ++n) {
    total += entries[n].bytes;
    if (total > limits::cache_bytes || n >= limits::cache_files) {
      fs::remove(entries[n].path, error);
    }
  }
}

}  // namespace wallflow::framework
