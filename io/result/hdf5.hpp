#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "solver/numerics/large_arrays.hpp"

/// A small RAII layer over HDF5's C interface. Failures throw std::runtime_error.
namespace microtube::hdf5 {

using Id = std::int64_t;
using Shape = std::vector<std::size_t>;

/// An open group or dataset. It must not outlive its File.
class Object {
 public:
  Object(Id id, std::string name);
  Object(Object&& other) noexcept;
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  Object& operator=(Object&&) = delete;
  ~Object();

  Object add_group(const std::string& name) const;
  Object add_array(const std::string& name, std::span<const double> values, const Shape& shape) const;
  Object add_array(const std::string& name, std::span<const double> values) const {
    return add_array(name, values, {values.size()});
  }
  Object add_integers(const std::string& name, std::span<const long> values, const Shape& shape) const;
  void add_text(const std::string& name, const std::string& text) const;

  const Object& set(const char* attribute, std::string_view text) const;
  const Object& set(const char* attribute, double value) const;
  const Object& set(const char* attribute, long value) const;

  /// Makes this dataset a dimension scale, which gives xarray and netCDF their named dimensions.
  void make_scale() const;
  void attach_scale(const Object& scale, int dimension) const;

  bool has(const std::string& name) const;
  bool has_attribute(const char* attribute) const;
  Object open(const std::string& name) const;
  /// Throws, before allocating, if the dataset has more than `limit` values.
  std::vector<double> read_array(const std::string& name, std::size_t limit) const;
  std::string read_text(const std::string& name, std::size_t limit) const;
  std::string text(const char* attribute) const;
  double number(const char* attribute) const;

  Id id() const { return id_; }

 private:
  Id id_;
  std::string name_;
};

/// Holds a lock on the library, which is not built for threads everywhere.
class File {
 public:
  /// A new file in memory, so that writing it to disk is one plain, checkable write.
  explicit File(std::size_t expected_bytes = 1 << 20);
  /// Opens a file to read.
  explicit File(const std::filesystem::path& path);

  const Object& root() const { return root_; }
  LargeArray<char> bytes() const;

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  std::size_t image_size_ = 0;
  Object root_;
};

}  // namespace microtube::hdf5
