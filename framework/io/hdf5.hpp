// HDF5's status codes as exceptions, and its identifiers as objects. Only the archive sees it.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <stdexcept>

namespace wallflow::framework::hdf5 {

static_assert(std::is_same_v<hid_t, std::int64_t>);

struct Fault : std::runtime_error {
  Fault() : std::runtime_error("HDF5 failed") {}
};

template <class Status>
Status check(Status status) {
  if (status < 0) {
    throw Fault();
  }
  return status;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

}  // namespace wallflow::framework::hdf5
