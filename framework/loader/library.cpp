// One shared library → one plugin. The only file that sees Boost.DLL.
#define BOOST_DLL_USE_STD_FS
#include <boost/dll/shared_library.hpp>
#include <map>
#include <mutex>

#include "base/platform/elf.hpp"
#include "loader/registry.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

template <class T>
T& symbol(const boost::dll::shared_library& library, const std::string& name) {
  if (!library.has(name)) {
    throw InputError("it lacks the symbol " + name + ", which WALLFLOW_PLUGIN(…) defines");
  }
  return library.get<T>(name);
}

PluginEntry open_library(const fs::path& file) {
  check_library_file(file);
  // Never unloaded: objects, exceptions and thread-local storage may all point into it.
  static auto* const loaded = new std::map<fs::path, boost::dll::shared_library>;
  boost::dll::shared_library& library = (*loaded)[file];
  if (!library) {
    library.load(file, boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local);
  }

  const auto& stamp = symbol<const internal::Stamp>(library, "wallflow_stamp");
  const internal::Stamp own;
  if (stamp.abi != own.abi) {
    throw InputError("it was built for ABI " + std::to_string(stamp.abi) +
                     ", and this wallflow has ABI " + std::to_string(own.abi) + "; build it again");
  }
  if (stamp.string_size != own.string_size || stamp.vector_size != own.vector_size) {
    throw InputError("its ABI is that of another C++ library, or of its debug mode");
  }
  const auto* exported = symbol<const internal::Export*()>(library, "wallflow_export")();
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
    // With another ABI's SDK or symbols, it fails to load before its stamp can be read.
    const std::string cause = error.what();
    const bool other_sdk = cause.find("libwallflow_sdk") != std::string::npos ||
                           cause.find("8wallflow") != std::string::npos;
    throw InputError(library.string() + " is refused: " + cause +
                     (other_sdk ? "; it was built for another ABI: build it again" : ""));
  }
}

}  // namespace wallflow::framework
