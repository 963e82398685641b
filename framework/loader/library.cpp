// One shared library → one plugin. The only file that sees Boost.DLL.
#define BOOST_DLL_USE_STD_FS
#include <elf.h>
#include <link.h>

#include <boost/dll/shared_library.hpp>
#include <cstring>
#include <fstream>
#include <map>
#include <mutex>

#include "loader/registry.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

/// The dynamic loader maps a truncated library without complaint, and then dies of SIGBUS.
void check_whole(const fs::path& file) {
  if (!fs::is_regular_file(file)) {
    throw InputError("it is not a file");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError("it cannot be read");
  }
  ElfW(Ehdr) header{};
  stream.read(reinterpret_cast<char*>(&header), sizeof header);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
    throw InputError("it is not a shared library");
  }
  // The loader itself would call such a file missing.
  Dl_info own{};
  dladdr(reinterpret_cast<void*>(&check_whole), &own);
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
}

void check_symbol(const boost::dll::shared_library& library, const std::string& symbol) {
  if (!library.has(symbol)) {
    throw InputError("it lacks the symbol " + symbol + ", which WALLFLOW_PLUGIN(…) defines");
  }
}

PluginEntry open_library(const fs::path& file) {
  check_whole(file);
  // Never unloaded: objects, exceptions and thread-local storage may all point into it.
  static auto* const loaded = new std::map<fs::path, boost::dll::shared_library>;
  boost::dll::shared_library& library = (*loaded)[file];
  if (!library) {
    library.load(file, boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local);
  }

  check_symbol(library, "wallflow_stamp");
  const auto& stamp = library.get<const internal::Stamp>("wallflow_stamp");
  const internal::Stamp own;
  if (stamp.abi != own.abi) {
    throw InputError("it was built for ABI " + std::to_string(stamp.abi) +
                     ", and this wallflow has ABI " + std::to_string(own.abi) + "; build it again");
  }
  if (stamp.string_size != own.string_size || stamp.vector_size != own.vector_size) {
    throw InputError("its ABI is that of another C++ library, or of its debug mode");
  }
  check_symbol(library, "wallflow_export");
  const internal::Export* exported = library.get<const internal::Export*()>("wallflow_export")();
  if (exported == nullptr || exported->about.name.empty() || exported->kind.name.empty()) {
    throw InputError("its plugin has no name, or no kind");
  }
  return {exported->kind, exported->about, file, exported->create};
}

}  // namespace

const PluginEntry& load_plugin(const fs::path& library) {
  static std::mutex mutex;
  static std::map<fs::path, PluginEntry> entries;
  const std::scoped_lock lock(mutex);
  try {
    const fs::path file = fs::canonical(library);
    const auto known = entries.find(file);
    return known != entries.end() ? known->second
                                  : entries.emplace(file, open_library(file)).first->second;
  } catch (const std::exception& error) {
    throw InputError(library.string() + " is refused: " + error.what());
  }
}

}  // namespace wallflow::framework
