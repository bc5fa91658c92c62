#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <string>
#include <type_traits>

#include "pottsbp/error.hpp"

namespace pottsbp::io {

// Grows through realloc, which moves a large block by remapping its pages: unlike std::vector it
// never holds two copies.
template <typename T>
class GrowingArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  GrowingArray() = default;
  GrowingArray(const GrowingArray&) = delete;
  GrowingArray& operator=(const GrowingArray&) = delete;
  ~GrowingArray() { std::free(data_); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<T> items() { return {data_, size_}; }
  [[nodiscard]] std::span<const T> items() const { return {data_, size_}; }

  void push_back(T value) { *extend(1) = value; }
  void append(std::span<const T> values) {
    std::copy(values.begin(), values.end(), extend(values.size()));
  }
  void pad_to(std::size_t size, T value) {
    const std::size_t missing = size - size_;
    std::fill_n(extend(missing), missing, value);
  }
  // Only a hint: pages that stay unwritten cost nothing.
  void expect(std::size_t size) {
    if (size > capacity_) grow_to(size);
  }
  void clear() { size_ = 0; }
  void erase_first() {
    std::copy(data_ + 1, data_ + size_, data_);
    --size_;
  }

  // Returns the first of `count` new items, which are unwritten.
  T* extend(std::size_t count) {
    if (size_ + count > capacity_ &&
        !grow_to(std::max(size_ + count, capacity_ + capacity_ / 2 + 1024))) {
      throw MemoryError("out of memory after reading " + std::to_string(size_) + " edges");
    }
    size_ += count;
    return data_ + (size_ - count);
  }

 private:
  bool grow_to(std::size_t capacity) {
    void* data = std::realloc(data_, capacity * sizeof(T));
    if (data == nullptr) return false;
    data_ = static_cast<T*>(data);
    capacity_ = capacity;
    return true;
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace pottsbp::io
