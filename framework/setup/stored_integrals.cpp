#include "setup/stored_integrals.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <gsl/gsl_errno.h>

#include <cmath>
#include <set>

#include "base/disk_cache.hpp"
#include "base/files.hpp"
#include "base/strings.hpp"
#include "wallflow/internal/tuned.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view stranger_mark = "(not shipped)";

/// Changes with any code that could move an integral's last digit, and with the processor's kind.
std::string code_stamp() {
  std::set<fs::path> files;
  std::error_code error;
  for (const fs::directory_entry& plugin : fs::directory_iterator(shipped_plugins(), error)) {
    files.insert(plugin.path());
  }
  for (const void* function :
       {reinterpret_cast<const void*>(&internal::declare),
        reinterpret_cast<const void*>(&openblas_get_corename),
        reinterpret_cast<const void*>(&gsl_strerror), reinterpret_cast<const void*>(&::erfc)}) {
    if (Dl_info library{}; dladdr(function, &library) != 0) {
      files.insert(library.dli_fname);
    }
  }
  // The framework itself is in each of the program, this library and the Python module.
  files.insert(installation() / "bin" / "wallflow");
  std::string stamp = std::string(WALLFLOW_VERSION " ") + openblas_get_corename() +
                      std::to_string(static_cast<int>(internal::instructions()));
  for (const fs::path& file : files) {
    stamp += " " + std::to_string(file_size(file, error)) + " " +
             std::to_string(
                 static_cast<long long>(last_write_time(file, error).time_since_epoch().count()));
  }
  return fingerprint(stamp);
}

}  // namespace

std::shared_ptr<IntegralCache> make_lasting_cache() {
  static const std::string stamp = code_stamp();  // once, as the code that is loaded never changes
  const DiskCache disk(stamp);
  const auto lasts = [](const std::string& key) {
    return key.find(stranger_mark) == std::string::npos;
  };
  return make_integral_cache(
      {[=](const std::string& key) { return lasts(key) ? disk.load(key) : std::nullopt; },
       [=](const std::string& key, const std::string& bytes) {
         if (lasts(key)) {
           disk.store(key, bytes);
         }
       }});
}

std::string key_of(const PluginEntry& plugin, const std::string& identity) {
  return plugin.about.name + " " + fingerprint(identity) +
         std::string(is_shipped(plugin) ? "" : stranger_mark);
}

}  // namespace wallflow::framework
