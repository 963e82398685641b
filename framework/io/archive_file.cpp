// An archive as a whole: built in memory, and read from a file.
#include <cstdlib>
#include <mutex>

#include "data/format.hpp"
#include "io/archive.hpp"
#include "io/hdf5.hpp"

namespace wallflow::framework {
namespace {

using namespace hdf5;

/// A serial build of HDF5 is not thread-safe, and by default it prints its errors itself.
class Session {
 public:
  Session() : lock_(mutex()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }

 private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }
  std::scoped_lock<std::mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* data_ = nullptr;
};

/// Makes `bytes` the memory of a file, so that it outlasts the closing. In HDF5 1.10, the image
/// that H5Fget_file_image takes of an open file has a wrong checksum in its superblock.
void keep_image_in(std::string& bytes, hid_t access) {
  H5FD_file_image_callbacks_t calls{};
  calls.image_realloc = [](void* /*old*/, std::size_t size, H5FD_file_image_op_t /*step*/,
                           void* target) -> void* {
    try {
      static_cast<std::string*>(target)->resize(size);
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
    return static_cast<std::string*>(target)->data();
  };
  calls.image_free = [](void* /*old*/, H5FD_file_image_op_t /*step*/, void* /*target*/) {
    return 0;
  };
  calls.udata_copy = [](void* target) { return target; };
  calls.udata_free = [](void* /*target*/) { return 0; };
  calls.udata = &bytes;
  check(H5Pset_file_image_callbacks(access, &calls));
}

}  // namespace

std::string Archive::write(const Describe& describe) {
  const Session session;
  try {
    // The file is built in memory, since HDF5 cannot recover from a full disk. The 1.8 format has
    // checksums, and nearly every reader knows it.
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    check(H5Pset_fapl_core(access, std::size_t{1} << 20, false));
    check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    const Handle creation(H5Pcreate(H5P_FILE_CREATE));
    check(H5Pset_obj_track_times(creation, false));
    std::string bytes;
    keep_image_in(bytes, access);
    std::size_t size = 0;
    {
      // HDF5 looks on disk for a file of this name, and can find none.
      const Handle file(H5Fcreate("/dev/null/results.h5", H5F_ACC_TRUNC, creation, access));
      Archive root(file, true);
      describe(root);
      check(H5Fflush(file, H5F_SCOPE_LOCAL));
      size = check(H5Fget_file_image(file, nullptr, 0));
    }
    bytes.resize(size);
    return bytes;
  } catch (const Fault&) {
    throw Failure("write_failed", "HDF5 could not hold the results");
  }
}

void Archive::read(const std::filesystem::path& file, const Describe& describe) {
  const Session session;
  try {
    // Locks fail on many cluster file systems, and the file is only ever replaced whole.
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    check(H5Pset_file_locking(access, false, true));
    const Handle opened(H5Fopen(file.c_str(), H5F_ACC_RDONLY, access));
    Archive root(opened, false);
    describe(root);
  } catch (const Fault&) {
    // HDF5 1.10 loses a block at a bad checksum, and would print pages about it as it shuts down.
    static std::once_flag silenced;
    std::call_once(silenced,
                   [] { std::atexit([] { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }); });
    throw damaged_file(file);
  }
}

}  // namespace wallflow::framework
