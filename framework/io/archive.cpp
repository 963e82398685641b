#include "io/archive.hpp"

#include <algorithm>

#include "io/hdf5.hpp"

namespace wallflow::framework {
namespace {

using namespace hdf5;

void put(hid_t owner, const std::string& name, hid_t type, hid_t space, const void* data) {
  const Handle attribute(H5Acreate2(owner, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, data));
}

/// One number, in either direction.
void transfer(hid_t owner, bool writing, const std::string& name, hid_t type, void* number) {
  if (writing) {
    put(owner, name, type, Handle(H5Screate(H5S_SCALAR)), number);
  } else if (check(H5Aexists(owner, name.c_str())) > 0) {
    const Handle attribute(H5Aopen(owner, name.c_str(), H5P_DEFAULT));
    check(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1 ? 0 : -1);
    check(H5Aread(attribute, type, number));
  }
}

/// Texts end to end, all of one length. Those of variable length would lie in a heap with no
/// checksum.
struct Padded {
  std::size_t length = 1;
  std::string bytes = {};

  explicit Padded(const std::vector<std::string>& texts, std::size_t least = 1)
      : length(std::max<std::size_t>(least, 1)) {
    for (const std::string& text : texts) {
      length = std::max(length, text.size());
    }
    for (const std::string& text : texts) {
      bytes.append(text).append(length - text.size(), '\0');
    }
  }

  /// Room for what a file holds, which takes up `stored` bytes there.
  Padded(hid_t type, hid_t space, hsize_t stored) : length(H5Tget_size(type)) {
    const hsize_t count = check(H5Sget_simple_extent_npoints(space));
    if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 || length == 0 ||
        count > stored / length) {
      throw Fault();
    }
    bytes.resize(count * length);
  }

  [[nodiscard]] hid_t new_type() const {
    const hid_t type = check(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(type, length));
    check(H5Tset_strpad(type, H5T_STR_NULLPAD));
    check(H5Tset_cset(type, H5T_CSET_UTF8));
    return type;
  }

  [[nodiscard]] std::vector<std::string> texts() const {
    std::vector<std::string> all;
    for (std::size_t at = 0; at < bytes.size(); at += length) {
      all.emplace_back(bytes.substr(at, length).c_str());
    }
    return all;
  }
};

void put_texts(hid_t owner, const std::string& name, const std::vector<std::string>& texts,
               hid_t space) {
  const Padded padded(texts);
  put(owner, name, Handle(padded.new_type()), space, padded.bytes.data());
}

std::vector<std::string> get_texts(hid_t owner, const std::string& name) {
  const Handle attribute(H5Aopen(owner, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  Padded padded(type, Handle(H5Aget_space(attribute)), H5Aget_storage_size(attribute));
  check(H5Aread(attribute, type, padded.bytes.data()));
  return padded.texts();
}

/// A new dataset of `count` values, which are under a checksum: the header's, or their own.
hid_t put_set(hid_t owner, const std::string& name, hid_t type, const std::vector<hsize_t>& shape,
              const void* values, std::size_t count) {
  const int rank = static_cast<int>(shape.size());
  const Handle space(H5Screate_simple(rank, shape.data(), nullptr));
  check(static_cast<std::size_t>(H5Sget_simple_extent_npoints(space)) == count ? 0 : -1);
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(layout, false));
  if (count * H5Tget_size(type) <= 32'000) {
    check(H5Pset_layout(layout, H5D_COMPACT));
  } else {
    check(H5Pset_chunk(layout, rank, shape.data()));
    check(H5Pset_fletcher32(layout));
  }
  const Handle set(H5Dcreate2(owner, name.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT));
  check(H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  check(H5Iinc_ref(set));
  return set;
}

/// Writes `count` values from the `first` on. Returns the dataset.
hid_t put_slab(hid_t owner, const std::string& name, hid_t type, hsize_t first, hsize_t count,
               hsize_t total, const void* values) {
  const Handle space(H5Screate_simple(1, &total, nullptr));
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(layout, false));
  check(H5Pset_chunk(layout, 1, &count));
  check(H5Pset_fletcher32(layout));
  const Handle set(
      first == 0 ? H5Dcreate2(owner, name.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT)
                 : H5Dopen2(owner, name.c_str(), H5P_DEFAULT));
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr));
  check(H5Dwrite(set, type, Handle(H5Screate_simple(1, &count, nullptr)), space, H5P_DEFAULT,
                 values));
  check(H5Iinc_ref(set));
  return set;
}

}  // namespace

void Archive::put_rows(const std::string& name, std::size_t first, std::size_t total,
                       const Numbers& values, const std::string& unit) {
  const Handle set(
      put_slab(id_, name, H5T_NATIVE_DOUBLE, first, values.size(), total, values.data()));
  if (first == 0) {
    put_texts(set, "unit", {unit}, Handle(H5Screate(H5S_SCALAR)));
  }
}

void Archive::put_rows(const std::string& name, std::size_t first, std::size_t total,
                       const std::vector<std::string>& texts, std::size_t longest) {
  const Padded padded(texts, longest);
  const Handle set(put_slab(id_, name, Handle(padded.new_type()), first, texts.size(), total,
                            padded.bytes.data()));
}

void Archive::require(bool condition) { check(condition ? 0 : -1); }

void Archive::value(const std::string& name, double& number, const std::string& unit) {
  transfer(id_, writing_, name, H5T_NATIVE_DOUBLE, &number);
  if (writing_ && !unit.empty()) {
    put_texts(id_, name + "_unit", {unit}, Handle(H5Screate(H5S_SCALAR)));
  }
}

void Archive::value(const std::string& name, int& number) {
  transfer(id_, writing_, name, H5T_NATIVE_INT, &number);
}

void Archive::value(const std::string& name, bool& flag) {
  int number = flag ? 1 : 0;
  value(name, number);
  flag = number != 0;
}

void Archive::value(const std::string& name, std::string& text) {
  if (writing_) {
    put_texts(id_, name, {text}, Handle(H5Screate(H5S_SCALAR)));
  } else if (check(H5Aexists(id_, name.c_str())) > 0) {
    const std::vector<std::string> texts = get_texts(id_, name);
    require(texts.size() == 1);
    text = texts.front();
  }
}

void Archive::value(const std::string& name, std::vector<std::string>& texts) {
  const hsize_t count = texts.size();
  if (writing_ && count > 0) {
    put_texts(id_, name, texts, Handle(H5Screate_simple(1, &count, nullptr)));
  } else if (!writing_ && check(H5Aexists(id_, name.c_str())) > 0) {
    texts = get_texts(id_, name);
  }
}

template <class T>
void Archive::entries(const std::string& name, std::map<std::string, T>& map) {
  if (writing_ && map.empty()) {
    return;
  }
  group(name, [&](Archive& inner) {
    for (const std::string& key : inner.attribute_names()) {
      map[key];
    }
    for (auto& [key, entry] : map) {
      inner.value(key, entry);
    }
  });
}

void Archive::value(const std::string& name, std::map<std::string, double>& numbers) {
  entries(name, numbers);
}

void Archive::value(const std::string& name, std::map<std::string, std::string>& words) {
  entries(name, words);
}

void Archive::dataset(Array& data) {
  if (writing_) {
    std::vector<hsize_t> shape(data.shape.begin(), data.shape.end());
    if (shape.empty()) {
      shape = {data.values.size()};
    }
    const Handle set(
        put_set(id_, data.name, H5T_NATIVE_DOUBLE, shape, data.values.data(), data.values.size()));
    Archive(set, true).value("unit", data.unit);
    return;
  }
  const Handle set(H5Dopen2(id_, data.name.c_str(), H5P_DEFAULT));
  const Handle space(H5Dget_space(set));
  std::vector<hsize_t> shape(check(H5Sget_simple_extent_ndims(space)));
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  const hsize_t count = check(H5Sget_simple_extent_npoints(space));
  require(count <= H5Dget_storage_size(set) / sizeof(double));
  data.values.resize(count);
  data.shape.assign(shape.begin(), shape.size() > 1 ? shape.end() : shape.begin());
  check(H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, data.values.data()));
  Archive(set, false).value("unit", data.unit);
}

bool Archive::has(const std::string& name) const {
  return check(H5Lexists(id_, name.c_str(), H5P_DEFAULT)) > 0;
}

void Archive::array(const std::string& name, std::vector<std::string>& texts) {
  if (writing_) {
    const Padded padded(texts);
    const Handle set(put_set(id_, name, Handle(padded.new_type()), {texts.size()},
                             padded.bytes.data(), texts.size()));
  } else if (has(name)) {
    const Handle set(H5Dopen2(id_, name.c_str(), H5P_DEFAULT));
    const Handle type(H5Dget_type(set));
    Padded padded(type, Handle(H5Dget_space(set)), H5Dget_storage_size(set));
    check(H5Dread(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, padded.bytes.data()));
    texts = padded.texts();
  }
}

void Archive::array(const std::string& name, std::vector<int>& numbers) {
  if (writing_) {
    const Handle set(
        put_set(id_, name, H5T_NATIVE_INT, {numbers.size()}, numbers.data(), numbers.size()));
  } else if (has(name)) {
    const Handle set(H5Dopen2(id_, name.c_str(), H5P_DEFAULT));
    const hsize_t count = check(H5Sget_simple_extent_npoints(Handle(H5Dget_space(set))));
    require(count <= H5Dget_storage_size(set));
    numbers.resize(count);
    check(H5Dread(set, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()));
  }
}

void Archive::array(const std::string& name, std::vector<std::vector<double>>& rows,
                    const std::string& unit) {
  std::vector<int> sizes;
  std::size_t width = 0;
  for (const std::vector<double>& row : rows) {
    sizes.push_back(static_cast<int>(row.size()));
    width = std::max(width, row.size());
  }
  if (writing_ ? width == 0 : !has(name)) {
    return;
  }
  Array matrix{name, unit, {rows.size(), width}, {}};
  for (const std::vector<double>& row : rows) {
    matrix.values.insert(matrix.values.end(), row.begin(), row.end());
    matrix.values.insert(matrix.values.end(), width - row.size(), not_a_number);
  }
  dataset(matrix);
  array(name + "_size", sizes);
  require(matrix.shape.size() == 2 && matrix.shape[0] == sizes.size());
  rows.resize(sizes.size());
  for (std::size_t n = 0; !writing_ && n < rows.size(); ++n) {
    require(static_cast<std::size_t>(sizes[n]) <= matrix.shape[1]);
    const double* first = matrix.values.data() + n * matrix.shape[1];
    rows[n].assign(first, first + sizes[n]);
  }
}

void Archive::array(const std::string& name, std::vector<double>& values, const std::string& unit) {
  if (writing_ ? !values.empty() : has(name)) {
    Array data{name, unit, {}, values};
    dataset(data);
    values = std::move(data.values);
  }
}

void Archive::arrays(const std::string& name, std::vector<Array>& datasets) {
  group(name, [&](Archive& inner) {
    std::vector<std::string> names;
    names.reserve(datasets.size());
    for (const Array& data : datasets) {
      names.push_back(data.name);
    }
    inner.value("order", names);
    datasets.resize(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      datasets[i].name = names[i];
      inner.dataset(datasets[i]);
    }
  });
}

bool Archive::group(const std::string& name, const Describe& describe) {
  if (!writing_ && !has(name)) {
    return false;
  }
  const Handle creation(H5Pcreate(H5P_GROUP_CREATE));
  check(H5Pset_obj_track_times(creation, false));
  const Handle opened(writing_ ? H5Gcreate2(id_, name.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT)
                               : H5Gopen2(id_, name.c_str(), H5P_DEFAULT));
  Archive inner(opened, writing_);
  describe(inner);
  return true;
}

std::size_t Archive::size() const {
  H5G_info_t info{};
  check(H5Gget_info(id_, &info));
  return info.nlinks;
}

std::vector<std::string> Archive::attribute_names() const {
  std::vector<std::string> names;
  const auto add = [](hid_t /*owner*/, const char* name, const H5A_info_t* /*info*/, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Aiterate2(id_, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &names));
  return names;
}

}  // namespace wallflow::framework
