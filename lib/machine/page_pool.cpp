#include "machine/page_pool.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <string>
#include <utility>

#include "machine/buffer.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

thread_local PagePool* pool_of_thread = nullptr;

}  // namespace

std::byte* map_pages(std::size_t length) {
  // The kernel gives huge pages only to aligned ranges, so map more and trim both ends.
  void* mapped =
      mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw_out_of_memory(length);
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t head = whole_huge_pages(address) - address;
  std::byte* data = static_cast<std::byte*>(mapped) + head;
  if (head > 0) munmap(mapped, head);
  munmap(data + length, huge_page - head);
#ifdef MADV_HUGEPAGE
  madvise(data, length, MADV_HUGEPAGE);
#endif
  return data;
}

PagePool::PagePool(const Workers& workers)
    : workers_(workers), outer_(std::exchange(pool_of_thread, this)) {}

PagePool::~PagePool() {
  pool_of_thread = outer_;
  for (const auto& [block, length] : idle_) munmap(block, length);
}

PagePool* PagePool::current() { return pool_of_thread; }

std::byte* PagePool::take(std::size_t length) {
  const std::scoped_lock lock(mutex_);
  auto best = idle_.end();
  for (auto next = idle_.begin(); next != idle_.end(); ++next) {
    if (next->second >= length && (best == idle_.end() || next->second < best->second)) best = next;
  }
  if (best != idle_.end()) {
    std::byte* const block = best->first + (best->second -= length);
    if (best->second == 0) idle_.erase(best);
    return block;
  }
  unmap_idle(length);
  std::byte* const block = map_pages(length);
  workers_.spread({block, length});
  return block;
}

void PagePool::shed(std::size_t bytes) {
  const std::scoped_lock lock(mutex_);
  unmap_idle((bytes + huge_page / 2) / huge_page * huge_page);
}

void PagePool::unmap_idle(std::size_t length) {
  while (length > 0 && !idle_.empty()) {
    auto& [block, left] = *idle_.begin();
    const std::size_t part = std::min(length, left);
    munmap(block + (left -= part), part);
    length -= part;
    if (left == 0) idle_.erase(idle_.begin());
  }
}

void PagePool::give_back(std::byte* block, std::size_t length) noexcept {
  try {
    const std::scoped_lock lock(mutex_);
    auto entry = idle_.emplace(block, length).first;
    if (entry != idle_.begin() && std::prev(entry)->first + std::prev(entry)->second == block)
      --entry;
    for (auto next = std::next(entry);
         next != idle_.end() && next->first == entry->first + entry->second;
         next = idle_.erase(next))
      entry->second += next->second;
  } catch (const std::bad_alloc&) {
    munmap(block, length);
  }
}

std::size_t PagePool::idle_bytes() const {
  const std::scoped_lock lock(mutex_);
  std::size_t bytes = 0;
  for (const auto& [block, length] : idle_) bytes += length;
  return bytes;
}

}  // namespace pottsbp
