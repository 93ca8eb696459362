#include "solver/numerics/large_arrays.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <boost/interprocess/mem_algo/rbtree_best_fit.hpp>
#include <boost/interprocess/sync/mutex_family.hpp>
#include <cstdint>
#include <memory>
#include <mutex>
#include <new>
#include <vector>

namespace microtube {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = 2 << 20;
constexpr std::size_t region_bytes = 64 * huge_page;  ///< Of address space: pages count once they are touched.

/// One mapping, which arrays are cut from and returned to.
class Region {
 public:
  explicit Region(std::size_t bytes)
      : size_(bytes + 3 * huge_page),
        mapping_(mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    if (mapping_ == MAP_FAILED) throw std::bad_alloc();
    char* start = static_cast<char*>(mapping_) + -reinterpret_cast<std::uintptr_t>(mapping_) % huge_page;
    // The heap writes a marker at its end, which is kept outside the huge pages so that it does not commit one.
    madvise(start, (bytes + huge_page - 1) / huge_page * huge_page, MADV_HUGEPAGE);
    heap_ = new (start) Heap(bytes + 2 * huge_page, 0);
  }
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region() { munmap(mapping_, size_); }

  /// Null if there is no room.
  void* take(std::size_t bytes) {
    const std::scoped_lock lock(mutex_);
    return heap_->allocate(bytes);
  }
  void give_back(void* block) {
    const std::scoped_lock lock(mutex_);
    heap_->deallocate(block);
  }

 private:
  using Heap = boost::interprocess::rbtree_best_fit<boost::interprocess::null_mutex_family, void*, cache_line>;

  std::size_t size_;
  void* mapping_;
  Heap* heap_ = nullptr;
  std::mutex mutex_;
};

/// The cache line before each array keeps its region alive. It is empty for an array from the usual heap.
using Owner = std::shared_ptr<Region>;

/// A batch system may limit address space, and the sanitizer watches only the usual heap.
bool may_reserve() {
#ifdef __SANITIZE_ADDRESS__
  return false;
#else
  const auto is_unlimited = [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
  };
  return is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA);
#endif
}

/// Allocates from the thread's oldest region that has room, so that a region that one long-lived array keeps alive is
/// reused.
void* take_from_regions(std::size_t bytes, Owner& owner) {
  thread_local Owner newest;
  thread_local std::vector<std::weak_ptr<Region>> regions;
  for (const std::weak_ptr<Region>& region : regions) {
    owner = region.lock();
    if (void* block = owner ? owner->take(bytes) : nullptr) return block;
  }
  std::erase_if(regions, [](const std::weak_ptr<Region>& region) { return region.expired(); });
  regions.push_back(owner = newest = std::make_shared<Region>(region_bytes));
  return owner->take(bytes);
}

void* take_block(std::size_t bytes, Owner& owner) {
  static const bool reserves = may_reserve();
  if (!reserves) return operator new (bytes, std::align_val_t{cache_line});
  if (bytes > region_bytes / 4) return (owner = std::make_shared<Region>(bytes))->take(bytes);
  return take_from_regions(bytes, owner);
}

}  // namespace

void* allocate_array(std::size_t bytes) {
  Owner owner;
  void* block = take_block(bytes + cache_line, owner);
  new (block) Owner(std::move(owner));
  return static_cast<char*>(block) + cache_line;
}

void free_array(void* array) noexcept {
  if (array == nullptr) return;
  auto* block = reinterpret_cast<Owner*>(static_cast<char*>(array) - cache_line);
  const Owner owner = std::move(*block);
  std::destroy_at(block);
  owner ? owner->give_back(block) : operator delete (block, std::align_val_t{cache_line});
}

}  // namespace microtube
