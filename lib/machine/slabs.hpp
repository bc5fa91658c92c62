#pragma once

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

#include "machine/buffer.hpp"
#include "machine/page_pool.hpp"

namespace pottsbp {

// Room for what the tasks of one loop write, from the pool of the thread that makes this. Memory
// that the tasks took from the heap would stay with their threads afterwards.
template <typename T>
class Slabs {
 public:
  explicit Slabs(std::size_t expected) : pool_(PagePool::current()) {
    add_slab(std::min(expected * sizeof(T), huge_page));
  }

  // At least `count` unwritten items, which last as long as this. Any thread may call it.
  std::span<T> take(std::size_t count) {
    const std::scoped_lock lock(mutex_);
    if (free_.size() < count) add_slab(whole_huge_pages(count * sizeof(T)));
    const std::span<T> taken =
        free_.first(std::clamp(count, std::min(portion, free_.size()), free_.size()));
    free_ = free_.subspan(taken.size());
    return taken;
  }

 private:
  // Keeps the lock rare, and what each thread leaves unused small.
  static constexpr std::size_t portion = (std::size_t{1} << 15) / sizeof(T);

  void add_slab(std::size_t bytes) {
    free_ = {reinterpret_cast<T*>(slabs_.emplace_back(bytes, pool_).data()), bytes / sizeof(T)};
  }

  PagePool* pool_;
  std::mutex mutex_;
  std::vector<Buffer<std::byte>> slabs_;
  std::span<T> free_;
};

}  // namespace pottsbp
