// Reading and writing whole files, with every failure reported.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace wallflow::framework {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

/// Empty unless `path` is a regular file that can be read.
std::optional<std::string> read_bytes(const std::filesystem::path& path);
/// That of an empty file, if it cannot be read.
std::string fingerprint_of_file(const std::filesystem::path& path);

/// As `internal::read_text`, with a warning if the encoding had to be guessed.
std::string read_user_text(const std::filesystem::path& path, std::size_t max_bytes);

/// False, with errno set, unless all was written.
bool write_all(int descriptor, std::string_view bytes);
/// Throws Failure("write_failed") with errno's reason.
[[noreturn]] void fail_to_write(const std::filesystem::path& path);
/// Makes the folders above `path` too.
void write_bytes(const std::filesystem::path& path, std::string_view bytes);
/// Leaves the old content or the new, whatever happens.
void replace_file(const std::filesystem::path& path, std::string_view bytes);

/// The folder that holds bin/, lib/ and share/: an installation, or a build tree.
const std::filesystem::path& installation();

}  // namespace wallflow::framework
