#include "base/files.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/log.hpp"
#include "base/strings.hpp"
#include "wallflow/parameter.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

fs::path find_installation() {
  Dl_info library{};
  // This code may be in any program or module, but the SDK's library is always in lib/.
  dladdr(reinterpret_cast<void*>(&internal::declare), &library);
  std::error_code ignored;
  return fs::canonical(library.dli_fname, ignored).parent_path().parent_path();
}

// Found as the library loads, since its name may be relative to a folder that the program leaves.
const fs::path prefix = find_installation();

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

std::optional<std::string> read_bytes(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) {
    return {};
  }
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (true) {
    const ssize_t count = read(file.get(), block.data(), block.size());
    if (count > 0) {
      bytes.append(block.data(), count);
    } else if (count == 0) {
      return bytes;
    } else if (errno != EINTR) {
      return {};
    }
  }
}

std::string fingerprint_of_file(const fs::path& path) {
  return fingerprint(read_bytes(path).value_or(""));
}

std::string read_user_text(const fs::path& path, std::size_t max_bytes) {
  std::string text = internal::read_text(path, max_bytes);
  // Nothing in a file says which code page it is in. UTF-16 has zero bytes, and UTF-8 a mark or
  // the same bytes above 127 as its text.
  const auto high = [](unsigned char c) { return c > 127; };
  const std::string bytes = read_bytes(path).value_or(text);
  if (bytes.find('\0') == std::string::npos &&
      std::ranges::count_if(bytes, high) < std::ranges::count_if(text, high)) {
    log_warning(path.string() +
                " is not UTF-8, so it is read as Windows-1252; if its words come out wrong, save "
                "it as UTF-8");
  }
  return text;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void fail_to_write(const fs::path& path) {
  const std::string reason = std::generic_category().message(errno);
  throw Failure("write_failed", "cannot write " + path.string() + ": " + reason);
}

void write_bytes(const fs::path& path, std::string_view bytes) {
  std::error_code reported_by_open;
  fs::create_directories(path.parent_path(), reported_by_open);
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) {
    fail_to_write(path);
  }
  // A network file system may report a full disk only on closing.
  const bool written = write_all(file, bytes);
  if (close(file) != 0 || !written) {
    fail_to_write(path);
  }
}

void replace_file(const fs::path& path, std::string_view bytes) {
  const fs::path draft = path.parent_path() / (".wallflow-draft-" + path.filename().string());
  try {
    write_bytes(draft, bytes);
    if (rename(draft.c_str(), path.c_str()) != 0) {
      fail_to_write(path);
    }
  } catch (const Failure&) {
    unlink(draft.c_str());
    throw;
  }
}

const fs::path& installation() { return prefix; }

}  // namespace wallflow::framework
