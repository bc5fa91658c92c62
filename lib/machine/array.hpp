#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "machine/buffer.hpp"
#include "machine/tasks.hpp"

namespace pottsbp {

// Takes large blocks from allocate_pages(), and leaves new items unwritten.
template <typename T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <typename Other>
  explicit PageAllocator(const PageAllocator<Other>& /*other*/) {}

  static T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    return static_cast<T*>(bytes < huge_page ? ::operator new(bytes) : allocate_pages(bytes));
  }
  static void deallocate(T* data, std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    bytes < huge_page ? ::operator delete(data) : release_pages(data, bytes);
  }
  static void construct(T* /*item*/) {}
  bool operator==(const PageAllocator&) const = default;
};

// Calls write(begin, end) for parts of `count` items, in parallel where that repays the tasks.
template <typename T, typename Write>
void write_in_blocks(std::size_t count, const Write& write) {
  constexpr std::size_t least = (std::size_t{1} << 15) / sizeof(T);
  if (count <= 8 * least) return write(0, count);
  run_blocks(count, std::max(least, count / 1024), {}, write);
}

// A vector that is filled and copied in parallel, so that no one thread touches all of its pages.
template <typename T>
class Array : public std::vector<T, PageAllocator<T>> {
  using Base = std::vector<T, PageAllocator<T>>;
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Array() = default;
  explicit Array(std::size_t count, T value = {}) { resize(count, value); }
  Array(std::initializer_list<T> values) : Base(values) {}
  template <std::input_iterator Iterator>
  Array(Iterator first, Iterator last) : Base(first, last) {}
  explicit Array(std::span<const T> values) : Base(values.size()) {
    write_in_blocks<T>(values.size(), [&](std::size_t begin, std::size_t end) {
      std::copy(values.data() + begin, values.data() + end, this->data() + begin);
    });
  }
  Array(const std::vector<T>& values) : Array(std::span(values)) {}  // NOLINT(*-explicit-*)
  Array(const Array& other) : Array(std::span<const T>(other)) {}
  Array(Array&&) noexcept = default;
  Array& operator=(const Array& other) {
    if (this != &other) *this = Array(other);
    return *this;
  }
  Array& operator=(Array&&) noexcept = default;
  ~Array() = default;

  // For a caller that writes every item.
  static Array unwritten(std::size_t count) {
    Array array;
    array.Base::resize(count);
    return array;
  }

  void resize(std::size_t count, T value = {}) {
    const std::size_t old = std::min(this->size(), count);
    Base::resize(count);
    write_in_blocks<T>(count - old,
                       [added = this->data() + old, value](std::size_t begin, std::size_t end) {
                         std::fill(added + begin, added + end, value);
                       });
  }
  void assign(std::size_t count, T value) {
    this->clear();
    resize(count, value);
  }
};

// For the plain vectors of a result: resizes an empty one, whose pages all threads touch first.
template <typename T>
void resize_in_parallel(std::vector<T>& values, std::size_t count) {
  values.reserve(count);
  touch_pages(values.data(), count * sizeof(T));
  values.resize(count);
}

template <typename T>
std::vector<T> to_vector(const Array<T>& values) {
  std::vector<T> copy;
  copy.reserve(values.size());
  touch_pages(copy.data(), values.size() * sizeof(T));
  copy.assign(values.data(), values.data() + values.size());
  return copy;
}

}  // namespace pottsbp
