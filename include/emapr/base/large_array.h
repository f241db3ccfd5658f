#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace emapr {

/// Asks the kernel for huge pages, if the block is large enough to hold some. They spare page faults.
void advise_huge_pages(void* block, std::size_t bytes);

constexpr std::size_t cache_line = 64;

/// Starts to bring a line of memory into the cache.
inline void fetch_line(const void* address) {
  __builtin_prefetch(address, 0, 3);
  // Without this, GCC removes a function that does nothing else.
  asm volatile("");
}

/// Gives blocks on huge pages, aligned to a cache line. It leaves new numbers uninitialized.
template <typename T>
struct LargeAllocator {
  using value_type = T; // NOLINT(readability-identifier-naming)
  static constexpr std::align_val_t alignment{cache_line};

  LargeAllocator() = default;
  template <typename Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t n) {
    void* block = ::operator new(n * sizeof(T), alignment);
    advise_huge_pages(block, n * sizeof(T));
    return static_cast<T*>(block);
  }
  void deallocate(T* block, std::size_t /*n*/) { ::operator delete(block, alignment); }
  void construct(T* /*entry*/) {}
  void construct(T* entry, const T& value) { *entry = value; }

  bool operator==(const LargeAllocator& /*other*/) const { return true; }
  bool operator!=(const LargeAllocator& /*other*/) const { return false; }
};

/// Of numbers. `resize` without a value does not set them.
template <typename T>
using LargeArray = std::vector<T, LargeAllocator<T>>;

} // namespace emapr
