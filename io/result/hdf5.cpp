#include "io/result/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace microtube::hdf5 {
namespace {

template <class Status>
Status checked(Status status, std::string_view what) {
  if (status < 0) throw std::runtime_error(fmt::format("HDF5 failed on {}", what));
  return status;
}

std::unique_lock<std::recursive_mutex> lock_library() {
  static std::recursive_mutex mutex;
  std::unique_lock lock(mutex);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  return lock;
}

Object text_type(std::size_t size) {
  Object type(H5Tcopy(H5T_C_S1), "a text type");
  H5Tset_size(type.id(), size);
  H5Tset_cset(type.id(), H5T_CSET_UTF8);
  return type;
}

void write_attribute(Id owner, const char* name, Id type, const void* value) {
  const Object space(H5Screate(H5S_SCALAR), name);
  const Object attribute(H5Acreate2(owner, name, type, space.id(), H5P_DEFAULT, H5P_DEFAULT), name);
  checked(H5Awrite(attribute.id(), type, value), name);
}

void read_attribute(Id owner, const char* name, Id type, void* value) {
  const Object attribute(H5Aopen(owner, name, H5P_DEFAULT), name);
  const Object space(H5Aget_space(attribute.id()), name);
  checked(H5Sget_simple_extent_npoints(space.id()) == 1 ? H5Aread(attribute.id(), type, value) : -1, name);
}

/// Without time stamps, equal results give equal files.
Object untimed(Id property_class) {
  Object properties(H5Pcreate(property_class), "a property list");
  H5Pset_obj_track_times(properties.id(), false);
  return properties;
}

Object write_dataset(Id parent, const std::string& name, Id type, const Object& space, const void* values) {
  Object dataset(
      H5Dcreate2(parent, name.c_str(), type, space.id(), H5P_DEFAULT, untimed(H5P_DATASET_CREATE).id(), H5P_DEFAULT),
      name);
  checked(H5Dwrite(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), name);
  return dataset;
}

std::size_t count_values(const Object& dataset) {
  const Object space(H5Dget_space(dataset.id()), "a data space");
  return checked(H5Sget_simple_extent_npoints(space.id()), "a data space");
}

/// The driver's memory is a large array too. It only ever grows.
void* grow_image(void* image, std::size_t size, H5FD_file_image_op_t /*operation*/, void* old_size) {
  try {
    void* larger = allocate_array(size);
    const std::size_t kept = std::min(size, std::exchange(*static_cast<std::size_t*>(old_size), size));
    if (image != nullptr) std::memcpy(larger, image, kept);
    free_array(image);
    return larger;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

Id create_in_memory(std::size_t expected_bytes, std::size_t& image_size) {
  const Object access(H5Pcreate(H5P_FILE_ACCESS), "a property list");
  H5Pset_fapl_core(access.id(), expected_bytes, false);
  H5FD_file_image_callbacks_t callbacks{
      .image_realloc = grow_image,
      .image_free = [](void* image, H5FD_file_image_op_t, void*) { return free_array(image), 0; },
      .udata_copy = [](void* data) { return data; },
      .udata_free = [](void*) { return 0; },
      .udata = &image_size};
  H5Pset_file_image_callbacks(access.id(), &callbacks);
  // The driver looks for a file of this name before it starts, and none can exist.
  return H5Fcreate("/dev/null/result.h5", H5F_ACC_TRUNC, H5P_DEFAULT, access.id());
}

Id open_to_read(const std::filesystem::path& path) {
  const Object access(H5Pcreate(H5P_FILE_ACCESS), "a property list");
#if H5_VERSION_GE(1, 10, 7)
  H5Pset_file_locking(access.id(), false,
                      true);  // Results are replaced, never changed, and network disks refuse locks.
#endif
  return H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id());
}

Object array_space(const Shape& shape, const std::string& name) {
  const std::vector<hsize_t> extents(shape.begin(), shape.end());
  return {H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr), name};
}

}  // namespace

Object::Object(Id id, std::string name) : id_(checked(id, name)), name_(std::move(name)) {}
Object::Object(Object&& other) noexcept : id_(std::exchange(other.id_, -1)), name_(std::move(other.name_)) {}

Object::~Object() {
  if (id_ >= 0) H5Idec_ref(id_);
}

Object Object::add_group(const std::string& name) const {
  return {H5Gcreate2(id_, name.c_str(), H5P_DEFAULT, untimed(H5P_GROUP_CREATE).id(), H5P_DEFAULT), name};
}

Object Object::add_array(const std::string& name, std::span<const double> values, const Shape& shape) const {
  return write_dataset(id_, name, H5T_NATIVE_DOUBLE, array_space(shape, name), values.data());
}

Object Object::add_integers(const std::string& name, std::span<const long> values, const Shape& shape) const {
  return write_dataset(id_, name, H5T_NATIVE_LONG, array_space(shape, name), values.data());
}

void Object::add_text(const std::string& name, const std::string& text) const {
  write_dataset(id_, name, text_type(text.size() + 1).id(), Object(H5Screate(H5S_SCALAR), name), text.c_str());
}

const Object& Object::set(const char* attribute, std::string_view text) const {
  const std::string terminated(text);
  const char* pointer = terminated.c_str();
  write_attribute(id_, attribute, text_type(H5T_VARIABLE).id(), static_cast<const void*>(&pointer));
  return *this;
}

const Object& Object::set(const char* attribute, double value) const {
  write_attribute(id_, attribute, H5T_NATIVE_DOUBLE, &value);
  return *this;
}

const Object& Object::set(const char* attribute, long value) const {
  write_attribute(id_, attribute, H5T_NATIVE_LONG, &value);
  return *this;
}

void Object::make_scale() const { checked(H5DSset_scale(id_, name_.c_str()), name_); }
void Object::attach_scale(const Object& scale, int dimension) const {
  checked(H5DSattach_scale(id_, scale.id_, dimension), name_);
}

bool Object::has(const std::string& name) const { return H5Lexists(id_, name.c_str(), H5P_DEFAULT) > 0; }
bool Object::has_attribute(const char* attribute) const { return H5Aexists(id_, attribute) > 0; }
Object Object::open(const std::string& name) const { return {H5Oopen(id_, name.c_str(), H5P_DEFAULT), name}; }

std::vector<double> Object::read_array(const std::string& name, std::size_t limit) const {
  const Object dataset = open(name);
  const std::size_t count = count_values(dataset);
  if (count > limit) throw std::runtime_error(fmt::format("{} has {} values, and may have {}", name, count, limit));
  std::vector<double> values(count);
  if (count > 0) checked(H5Dread(dataset.id(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), name);
  return values;
}

std::string Object::read_text(const std::string& name, std::size_t limit) const {
  const Object dataset = open(name);
  const Object type(H5Dget_type(dataset.id()), name);
  const std::size_t size = H5Tget_size(type.id());
  if (count_values(dataset) != 1 || size > limit)
    throw std::runtime_error(fmt::format("{} is not a text of at most {} bytes", name, limit));
  std::string text(size + 1, '\0');
  checked(H5Dread(dataset.id(), text_type(size + 1).id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, text.data()), name);
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::string Object::text(const char* attribute) const {
  char* pointer = nullptr;
  read_attribute(id_, attribute, text_type(H5T_VARIABLE).id(), static_cast<void*>(&pointer));
  std::string text = pointer ? pointer : "";
  H5free_memory(pointer);
  return text;
}

double Object::number(const char* attribute) const {
  double value = 0;
  read_attribute(id_, attribute, H5T_NATIVE_DOUBLE, &value);
  return value;
}

File::File(std::size_t expected_bytes)
    : lock_(lock_library()), root_(create_in_memory(expected_bytes, image_size_), "a new file") {}
File::File(const std::filesystem::path& path) : lock_(lock_library()), root_(open_to_read(path), "opening it") {}

LargeArray<char> File::bytes() const {
  checked(H5Fflush(root_.id(), H5F_SCOPE_LOCAL), "a new file");
  LargeArray<char> image(checked(H5Fget_file_image(root_.id(), nullptr, 0), "a new file"));
  checked(H5Fget_file_image(root_.id(), image.data(), image.size()), "a new file");
  return image;
}

}  // namespace microtube::hdf5
