#include "base/platform/elf.hpp"

#include <cstring>
#include <fstream>

#include "base/platform/linux.hpp"
#include "wallflow/errors.hpp"

#ifdef WALLFLOW_LINUX
#include <link.h>
#endif

namespace wallflow::framework {
namespace fs = std::filesystem;

void check_library_file(const fs::path& file) {
  if (!fs::is_regular_file(file)) {
    throw InputError("it is not a file");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError("it cannot be read");
  }
#ifdef WALLFLOW_LINUX  // elsewhere the loader's own checks must do
  ElfW(Ehdr) header{};
  stream.read(reinterpret_cast<char*>(&header), sizeof header);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
    throw InputError("it is not a shared library");
  }
  // The loader itself would call such a file missing.
  Dl_info own{};
  dladdr(reinterpret_cast<void*>(&check_library_file), &own);
  const auto* native = static_cast<const ElfW(Ehdr)*>(own.dli_fbase);
  if (stream &&
      (header.e_machine != native->e_machine || header.e_phentsize != native->e_phentsize)) {
    throw InputError("it was built for another kind of machine");
  }
  const std::uintmax_t size = fs::file_size(file);
  bool whole = header.e_shoff + std::uintmax_t{header.e_shnum} * header.e_shentsize <= size;
  stream.seekg(static_cast<std::streamoff>(header.e_phoff));
  for (int i = 0; i < header.e_phnum; ++i) {
    ElfW(Phdr) segment{};
    stream.read(reinterpret_cast<char*>(&segment), sizeof segment);
    whole = whole && segment.p_offset + segment.p_filesz <= size;
  }
  if (!stream || !whole) {
    throw InputError("it is truncated");
  }
#endif
}

}  // namespace wallflow::framework
