#include <emapr/base/large_array.h>

#include <sys/mman.h>

#include <memory>

namespace emapr {

void advise_huge_pages(void* block, std::size_t bytes) {
  constexpr std::size_t huge_page = 1 << 21;
  if (bytes >= 2 * huge_page && std::align(huge_page, huge_page, block, bytes) != nullptr)
    madvise(block, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

} // namespace emapr
