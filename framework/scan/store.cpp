#include "scan/store.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>
#include <random>

#include "base/log.hpp"
#include "base/strings.hpp"
#include "output/folder.hpp"
#include "results/format.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view magic = "wallflow scan, format ";
constexpr std::size_t checksum_size = 16;

/// The scan's identity goes into a line's checksum, so that a stray journal counts for nothing.
std::string sealed(const std::string& identity, const std::string& body) {
  return fingerprint(identity + body) + " " + body + "\n";
}

std::optional<std::string> unsealed(const std::string& identity, const std::string& line) {
  if (line.size() <= checksum_size) {
    return {};
  }
  std::string body = line.substr(checksum_size + 1);
  return line.starts_with(fingerprint(identity + body)) ? std::optional(body) : std::nullopt;
}

Fields next_fields(std::istream& stream, const std::string& identity, const fs::path& file) {
  std::string line;
  std::getline(stream, line);
  const std::optional<std::string> body = unsealed(identity, line);
  if (!body) {
    throw damaged_file(file);
  }
  return unpack(*body);
}

using Prints = std::map<std::string, std::string>;

std::string pack_prints(const Prints& prints) {
  Fields fields;
  for (const auto& [name, print] : prints) {
    fields.insert(fields.end(), {name, print});
  }
  return pack(fields);
}

Prints unpack_prints(const std::string& line) {
  const Fields fields = unpack(line);
  Prints prints;
  for (std::size_t i = 0; i + 1 < fields.size(); i += 2) {
    prints[fields[i]] = fields[i + 1];
  }
  return prints;
}

/// The names that both have, with different fingerprints.
Fields changed(const Prints& before, const Prints& now) {
  Fields names;
  for (const auto& [name, print] : before) {
    if (const auto found = now.find(name); found != now.end() && found->second != print) {
      names.push_back(internal::in_quotes(name));
    }
  }
  return names;
}

std::string encode(const ScanHead& head) {
  Fields papers;
  for (const Reference& paper : head.citations) {
    papers.push_back(
        pack({paper.key, paper.authors, paper.title, std::to_string(paper.year), paper.arxiv}));
  }
  return pack({head.identity, std::to_string(head.size), head.command, head.title, head.recipe,
               head.source, pack(head.names), head.roles, pack(papers), pack_prints(head.files),
               pack_prints(head.plugins)});
}

ScanHead read_head(std::istream& stream, const fs::path& file) {
  std::string first;
  std::getline(stream, first);
  const double format = first.starts_with(magic) ? number_in(first.substr(magic.size())) : 0;
  refuse_newer(file, format);
  const Fields fields = next_fields(stream, "", file);
  if (!(format >= 1) || fields.size() < 9) {
    throw damaged_file(file);
  }
  ScanHead head{fields[0], std::stoul(fields[1]), fields[2], fields[3], fields[4],
                fields[5], unpack(fields[6]),     fields[7], {}};
  for (const std::string& packed : unpack(fields[8])) {
    const Fields paper = unpack(packed);
    head.citations.push_back(
        {paper.at(0), paper.at(1), paper.at(2), std::stoi(paper.at(3)), paper.at(4)});
  }
  if (fields.size() > 10) {
    head.files = unpack_prints(fields[9]);
    head.plugins = unpack_prints(fields[10]);
  }
  return head;
}

/// An error other than "it is held" means a file system with no locks, and is no reason to stop.
void lock(const Descriptor& file, int how, const fs::path& state) {
  if (flock(file.get(), how | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError(state.parent_path().string() + " is in use by another wallflow");
  }
}

}  // namespace

void require_same_scan(const fs::path& folder, const ScanHead& stored, const ScanHead& wanted) {
  const Fields files = changed(stored.files, wanted.files);
  if (stored.identity != wanted.identity || !files.empty()) {
    throw InputError(folder.string() + " holds another scan, " +
                     (stored.identity != wanted.identity
                          ? "whose recipe, overrides, points or input files differ"
                          : "made with other content in " + internal::listed(files)) +
                     "; choose another folder");
  }
  if (const Fields plugins = changed(stored.plugins, wanted.plugins); !plugins.empty()) {
    log_warning(folder.string() + " was begun with another build of the plugin " +
                internal::listed(plugins) +
                ". Its finished points are kept; if the physics has changed, use a new folder");
  }
}

void Store::found(const fs::path& folder, const ScanHead& head,
                  const std::function<InputRow()>& next_row) {
  const fs::path file = folder / scan_marker / "scan";
  std::error_code error;
  if (!fs::exists(file, error)) {
    if (fs::create_directories(file.parent_path(), error); error) {
      throw InputError("cannot write results to " + folder.string() + ": " + error.message());
    }
    // Shards may all start at once. Each writes its own draft, and the first link wins.
    const fs::path draft = file.string() + ".draft-" + std::to_string(std::random_device()());
    std::ofstream stream(draft, std::ios::binary);
    stream << magic << std::to_string(results_format) << '\n' << sealed("", encode(head));
    for (std::size_t row = 0; row < head.size; ++row) {
      InputRow input = next_row();
      input.cells.push_back(std::to_string(input.line));
      stream << sealed(head.identity, pack(input.cells));
    }
    stream.close();
    const bool placed = stream && (link(draft.c_str(), file.c_str()) == 0 || errno == EEXIST ||
                                   rename(draft.c_str(), file.c_str()) == 0);
    const int reason = errno;
    unlink(draft.c_str());
    if (!placed) {
      errno = reason;
      fail_to_write(file);
    }
  }
  std::ifstream stream(file, std::ios::binary);
  require_same_scan(folder, read_head(stream, file), head);
}

Store::Store(const fs::path& folder, Access access) : state_(folder / scan_marker) {
  std::ifstream stream(state_ / "scan", std::ios::binary);
  if (!stream) {
    throw InputError(folder.string() + " holds no scan");
  }
  head_ = read_head(stream, state_ / "scan");
  // NFS gives an exclusive lock only on a file that is open for writing.
  lock_ = Descriptor(open((state_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  lock(lock_, access == Access::shard ? LOCK_SH : LOCK_EX, state_);

  places_.resize(head_.size);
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
  std::int64_t offset = 0;
  for (std::string line; std::getline(stream, line);) {
    if (const std::optional<std::string> body = unsealed(head_.identity, line)) {
      note(decode_record(*body), static_cast<int>(journals_.size()) - 1, offset);
    }
    offset += static_cast<std::int64_t>(line.size()) + 1;
  }
}

void Store::note(const Record& record, int journal, std::int64_t offset) {
  if (!places_.at(record.row).ok) {
    places_[record.row] = {offset, journal, record.ok()};
  }
}

std::function<InputRow()> Store::input_rows() const {
  const fs::path file = state_ / "scan";
  auto stream = std::make_shared<std::ifstream>(file, std::ios::binary);
  read_head(*stream, file);
  return [stream, file, identity = head_.identity, columns = head_.names.size()] {
    Fields cells = next_fields(*stream, identity, file);
    const std::size_t line = std::stoul(cells.at(columns));
    cells.resize(columns);
    return InputRow{line, std::move(cells)};
  };
}

Record Store::read(std::size_t row) const {
  const fs::path& journal = journals_.at(places_[row].journal);
  std::ifstream stream(journal, std::ios::binary);
  stream.seekg(places_[row].offset);
  return decode_record(pack(next_fields(stream, head_.identity, journal)));
}

void Store::write_to(const std::string& name) {
  const fs::path journal = state_ / (name + ".journal");
  own_ = Descriptor(open(journal.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
  if (!own_) {
    throw InputError("cannot write " + journal.string() + ": " +
                     std::generic_category().message(errno));
  }
  lock(own_, LOCK_EX, state_);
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

void Store::append(const Record& record) {
  const off_t offset = lseek(own_.get(), 0, SEEK_END);
  if (!write_all(own_.get(), sealed(head_.identity, framework::encode(record)))) {
    fail_to_write(journals_[own_index_]);
  }
  note(record, own_index_, offset);
}

}  // namespace wallflow::framework
