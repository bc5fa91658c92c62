#pragma once

#include <cstddef>
#include <map>
#include <mutex>

#include "machine/workers.hpp"

namespace pottsbp {

// While this lives, the large blocks that its thread releases serve that thread's next ones. The
// system would clear each page anew, in the middle of some task. It holds no more than the
// blocks have held at once. On several NUMA domains it spreads new blocks over all of them.
class PagePool {
 public:
  explicit PagePool(const Workers& workers);
  PagePool(const PagePool&) = delete;
  PagePool& operator=(const PagePool&) = delete;
  ~PagePool();

  // That of the calling thread, or null.
  static PagePool* current();

  // Lengths are whole huge pages. Any thread may call these.
  std::byte* take(std::size_t length);
  void give_back(std::byte* block, std::size_t length) noexcept;

  // Returns about so many idle bytes to the system, for memory that is taken elsewhere.
  void shed(std::size_t bytes);

  [[nodiscard]] std::size_t idle_bytes() const;

 private:
  void unmap_idle(std::size_t length);

  const Workers& workers_;
  PagePool* outer_;
  mutable std::mutex mutex_;
  std::map<std::byte*, std::size_t> idle_;  // The length of each.
};

// Aligned to a huge page. Throws MemoryError.
std::byte* map_pages(std::size_t length);

}  // namespace pottsbp
