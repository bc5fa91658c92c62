#pragma once

#include <cstddef>
#include <map>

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

  // Lengths are whole huge pages.
  std::byte* take(std::size_t length);
  void give_back(std::byte* block, std::size_t length) noexcept;

  [[nodiscard]] std::size_t idle_bytes() const;

 private:
  const Workers& workers_;
  PagePool* outer_;
  std::map<std::byte*, std::size_t> idle_;  // The length of each.
};

// Aligned to a huge page. Throws MemoryError.
std::byte* map_pages(std::size_t length);

}  // namespace pottsbp
