#include "machine/buffer.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <new>
#include <string>

#include "machine/page_pool.hpp"
#include "machine/tasks.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

constexpr std::align_val_t cache_line{64};

}  // namespace

void throw_out_of_memory(std::size_t bytes) {
  throw MemoryError("out of memory: cannot allocate " + std::to_string(bytes) + " bytes");
}

void* allocate_pages(std::size_t bytes) { return allocate_pages(bytes, PagePool::current()); }

void* allocate_pages(std::size_t bytes, PagePool* pool) {
  if (bytes < huge_page) {
    void* data = ::operator new(bytes, cache_line, std::nothrow);
    if (data == nullptr) throw_out_of_memory(bytes);
    return data;
  }
  return pool != nullptr ? pool->take(whole_huge_pages(bytes)) : map_pages(whole_huge_pages(bytes));
}

void release_pages(void* data, std::size_t bytes) noexcept {
  if (bytes < huge_page) {
    ::operator delete(data, cache_line);
  } else if (PagePool* const pool = PagePool::current()) {
    pool->give_back(static_cast<std::byte*>(data), whole_huge_pages(bytes));
  } else {
    munmap(data, whole_huge_pages(bytes));
  }
}

void touch_pages([[maybe_unused]] void* data, std::size_t bytes) {
  if (PagePool* const pool = PagePool::current()) pool->shed(bytes);
#ifdef MADV_POPULATE_WRITE
  // No smaller than any system's page.
  constexpr std::size_t step = 1 << 16;
  const std::size_t head = -reinterpret_cast<std::uintptr_t>(data) % step;
  if (bytes < head + 8 * step) return;
  std::byte* const first = static_cast<std::byte*>(data) + head;
  const std::size_t steps = (bytes - head) / step;
  run_blocks(steps, steps / 256 + 1, {}, [&](std::size_t begin, std::size_t end) {
    madvise(first + begin * step, (end - begin) * step, MADV_POPULATE_WRITE);
  });
#endif
}

}  // namespace pottsbp
