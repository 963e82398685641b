#include "scan/store.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>
#include <random>

#include "base/platform/system.hpp"
#include "base/strings.hpp"
#include "data/format.hpp"
#include "io/folder.hpp"
#include "scan/continuation.hpp"
#include "scan/format_1.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view magic = "wallflow scan, format ";
constexpr std::size_t checksum_size = 16;

template <class T>
std::string sealed(const std::string& seal, const T& value) {
  const std::string body = to_line(value);
  return fingerprint(seal + body) + " " + body + "\n";
}

/// Nothing if the line is torn, or is not this scan's. Only a line of format 1 ends in a tab.
template <class T>
std::optional<T> unsealed(const std::string& seal, const std::string& line) {
  const std::string body = line.substr(std::min(line.size(), checksum_size + 1));
  try {
    if (body.empty() || !line.starts_with(fingerprint(seal + body))) {
      return {};
    }
    T value;
    body.ends_with('\t') ? format_1::read(body, value) : void(value = from_line<T>(body));
    return value;
  } catch (const std::exception&) {
    return {};
  }
}

template <class T>
T next_in(std::istream& stream, const std::string& seal, const fs::path& file) {
  std::string line;
  std::getline(stream, line);
  std::optional<T> value = unsealed<T>(seal, line);
  if (!value) {
    throw damaged_file(file);
  }
  return *std::move(value);
}

void lock(const Descriptor& file, Lock how, const fs::path& state, int seconds = 0) {
  if (!try_lock(file, how, seconds)) {
    throw InUse(state.parent_path().string() + " is in use by another wallflow");
  }
}

/// Shards may all start at once. Each writes its own draft, and for a new scan the first link wins.
void write_head(const fs::path& file, const ScanInput& scan, bool replace) {
  const fs::path draft = file.string() + ".draft-" + std::to_string(std::random_device()());
  std::ofstream stream(draft, std::ios::binary);
  stream << magic << std::to_string(scan_format) << '\n' << sealed("", scan.head);
  const auto next_row = scan.rows();
  for (std::size_t row = 0; row < scan.head.size; ++row) {
    stream << sealed(scan.head.seal, next_row());
  }
  stream.close();
  const bool placed =
      stream && ((!replace && (link(draft.c_str(), file.c_str()) == 0 || errno == EEXIST)) ||
                 rename(draft.c_str(), file.c_str()) == 0);
  const int reason = errno;
  unlink(draft.c_str());
  if (!placed) {
    errno = reason;
    fail_to_write(file);
  }
}

}  // namespace

ScanInput stored_scan(const fs::path& folder) {
  const fs::path file = folder / scan_marker / "scan";
  // It stays open, so that the rows are this head's even if another process replaces the file.
  const auto stream = std::make_shared<std::ifstream>(file, std::ios::binary);
  if (!*stream) {
    throw InputError(folder.string() + " holds no scan");
  }
  std::string first;
  std::getline(*stream, first);
  const double format = first.starts_with(magic) ? number_in(first.substr(magic.size())) : 0;
  refuse_newer(file, format, scan_format);
  if (!(format >= 1)) {
    throw damaged_file(file);
  }
  const auto head = next_in<ScanHead>(*stream, "", file);
  return {head,
          [stream, file, seal = head.seal, start = stream->tellg()]() -> std::function<InputRow()> {
            stream->clear();
            stream->seekg(start);
            return [=] { return next_in<InputRow>(*stream, seal, file); };
          }};
}

Store::Store(const fs::path& folder, Access access, const ScanInput* wanted)
    : state_(folder / scan_marker) {
  std::error_code error;
  if (wanted != nullptr && !fs::exists(state_ / "scan", error)) {
    if (fs::create_directories(state_, error); error) {
      throw InputError("cannot write results to " + folder.string() + ": " + error.message());
    }
    write_head(state_ / "scan", *wanted, false);
  }
  if (access != Access::look) {
    // NFS gives an exclusive lock only on a file that is open for writing.
    lock_ = Descriptor(open((state_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    lock(lock_, access == Access::whole ? Lock::exclusive : Lock::shared, state_,
         access == Access::crew ? 60 : 0);
  }
  scan_ = stored_scan(folder);
  if (wanted != nullptr) {
    require_continuation(folder, scan_, *wanted);
    // More rows, a new title and a newer format all go into the head, and no journal changes.
    ScanInput continued = *wanted;
    continued.head.seal = scan_.head.seal;
    continued.head.plugins = scan_.head.plugins;
    continued.head.files.insert(scan_.head.files.begin(), scan_.head.files.end());
    continued.head.given = wanted->head.given.empty() ? scan_.head.given : wanted->head.given;
    if (to_line(continued.head) != to_line(scan_.head) || continued.head.given.empty()) {
      write_head(state_ / "scan", continued, true);
      scan_ = stored_scan(folder);
    }
  }

  places_.resize(head().size);
  std::vector<fs::path> found;
  for (const fs::directory_entry& entry : fs::directory_iterator(state_)) {
    if (entry.path().extension() == ".journal") {
      found.push_back(entry.path());
    }
  }
  std::sort(found.begin(), found.end());
  for (const fs::path& journal : found) {
    index(journal);
  }
}

void Store::index(const fs::path& journal) {
  journals_.push_back(journal);
  std::ifstream stream(journal, std::ios::binary);
  std::int64_t& offset = read_to_[journal] = 0;
  for (std::string line; std::getline(stream, line);) {
    if (const std::optional<Record> record = unsealed<Record>(head().seal, line)) {
      note(*record, static_cast<int>(journals_.size()) - 1, offset);
    }
    offset += static_cast<std::int64_t>(line.size()) + 1;
  }
}

void Store::note(const Record& record, int journal, std::int64_t offset) {
  if (record.row < places_.size() && !places_[record.row].ok) {
    places_[record.row] = {offset, journal, record.ok()};
  }
}

Record Store::read(std::size_t row) const {
  const fs::path& journal = journals_.at(places_[row].journal);
  std::ifstream stream(journal, std::ios::binary);
  stream.seekg(places_[row].offset);
  return next_in<Record>(stream, head().seal, journal);
}

void Store::write_to(const std::string& name) {
  const fs::path journal = state_ / (name + ".journal");
  own_ = Descriptor(open(journal.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
  if (!own_) {
    throw InputError("cannot write " + journal.string() + ": " +
                     std::generic_category().message(errno));
  }
  lock(own_, Lock::exclusive, state_);
  // A kill or a full disk may have left half a line, which must not swallow the next.
  char last = '\n';
  const off_t end = lseek(own_.get(), 0, SEEK_END);
  if (end > 0 && pread(own_.get(), &last, 1, end - 1) == 1 && last != '\n' &&
      !write_all(own_.get(), "\n")) {
    fail_to_write(journal);
  }
  own_index_ = static_cast<int>(journals_.size());
  journals_.push_back(journal);
}

bool Store::take_over(const std::string& name) {
  write_to(name);
  const fs::path journal = journals_.back();
  const std::int64_t known = read_to_[journal];
  index(journal);
  return read_to_[journal] != known;
}

void Store::append(const Record& record) {
  const off_t offset = lseek(own_.get(), 0, SEEK_END);
  if (!write_all(own_.get(), sealed(head().seal, record))) {
    fail_to_write(journals_[own_index_]);
  }
  note(record, own_index_, offset);
}

}  // namespace wallflow::framework
