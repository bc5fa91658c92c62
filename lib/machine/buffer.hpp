#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace pottsbp {

// Blocks of this size and more have a mapping of their own, aligned to it.
inline constexpr std::size_t huge_page = std::size_t{2} << 20;

constexpr std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

[[noreturn]] void throw_out_of_memory(std::size_t bytes);

class PagePool;

// Cache-line aligned and uninitialised; large blocks ask for huge pages. Throws MemoryError.
void* allocate_pages(std::size_t bytes);
// The same from a given pool, which may be null, in place of the calling thread's.
void* allocate_pages(std::size_t bytes, PagePool* pool);
void release_pages(void* data, std::size_t bytes) noexcept;

// Has the system provide the pages of a block now, to all threads at once. It changes no byte.
// The thread's pool gives up as many.
void touch_pages(void* data, std::size_t bytes);

// An array that, unlike std::vector, leaves the first touch of its pages to the parallel code.
template <typename T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : data_(static_cast<T*>(allocate_pages(size * sizeof(T)))), size_(size) {}
  Buffer(std::size_t size, PagePool* pool)
      : data_(static_cast<T*>(allocate_pages(size * sizeof(T), pool))), size_(size) {}
  Buffer(Buffer&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer() { release_pages(data_, size_ * sizeof(T)); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] T* data() { return data_; }
  [[nodiscard]] const T* data() const { return data_; }
  [[nodiscard]] T* begin() { return data_; }
  [[nodiscard]] T* end() { return data_ + size_; }
  [[nodiscard]] const T* begin() const { return data_; }
  [[nodiscard]] const T* end() const { return data_ + size_; }
  T& operator[](std::size_t index) { return data_[index]; }
  const T& operator[](std::size_t index) const { return data_[index]; }

 private:
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace pottsbp
