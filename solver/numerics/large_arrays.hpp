#pragma once

#include <cstddef>
#include <vector>

/// The allocator of the solver's arrays. With small pages, a short run would spend a third of its time in page faults.
/// The arrays therefore lie in huge pages, which each thread keeps for reuse.
namespace microtube {

/// The result is aligned to a cache line. Throws std::bad_alloc.
[[gnu::visibility("default")]] void* allocate_array(std::size_t bytes);
/// May be called from any thread.
[[gnu::visibility("default")]] void free_array(void* array) noexcept;

/// Leaves new numbers unset, so that the threads can share the cost of first touching their pages.
template <class T>
struct ArrayAllocator {
  using value_type = T;

  ArrayAllocator() = default;
  template <class U>
  explicit ArrayAllocator(const ArrayAllocator<U>& /*other*/) {}
  bool operator==(const ArrayAllocator&) const = default;

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_array(count * sizeof(T))); }
  void deallocate(T* array, std::size_t /*count*/) { free_array(array); }

  template <class U>
  void construct(U* /*place*/) {}
  template <class U>
  void construct(U* place, const U& value) {
    *place = value;
  }
};

/// A vector of numbers that does not initialise its elements.
template <class T>
using LargeArray = std::vector<T, ArrayAllocator<T>>;

}  // namespace microtube
