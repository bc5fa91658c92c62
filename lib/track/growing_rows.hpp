#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <span>
#include <vector>

#include "graph/rows.hpp"
#include "machine/buffer.hpp"

namespace pottsbp::track {

// With room for more, so that the first new node does not copy all that goes by node.
template <typename T>
std::vector<T> with_room(std::size_t count, const T& value = {}) {
  std::vector<T> values;
  values.reserve(2 * count);
  values.resize(count, value);
  return values;
}

// A row for each node. They start packed, and one that outgrows its place moves out alone.
template <typename T>
class GrowingRows {
 public:
  GrowingRows() = default;
  // value_of(entry) is called in parallel.
  template <typename ValueOf>
  GrowingRows(std::span<const std::uint64_t> offsets, const ValueOf& value_of)
      : packed_(offsets.back()), rows_(with_room<Row>(offsets.size() - 1)) {
    for_each_row(offsets, {}, [&](NodeId node) {
      const auto length = static_cast<std::uint32_t>(offsets[node + 1] - offsets[node]);
      rows_[node] = {packed_.data() + offsets[node], length, length};
      for (auto entry = offsets[node]; entry < offsets[node + 1]; ++entry)
        packed_[entry] = value_of(entry);
    });
  }

  [[nodiscard]] std::span<const T> operator[](NodeId node) const {
    return {rows_[node].items, rows_[node].length};
  }
  T& at(NodeId node, std::size_t place) { return rows_[node].items[place]; }

  void resize(NodeId count) { rows_.resize(count); }

  void insert(NodeId node, std::size_t place, const T& value) {
    Row& row = with_capacity(node, rows_[node].length + 1);
    std::copy_backward(row.items + place, row.items + row.length, row.items + row.length + 1);
    row.items[place] = value;
    ++row.length;
  }
  void erase(NodeId node, std::size_t place) {
    Row& row = rows_[node];
    std::copy(row.items + place + 1, row.items + row.length, row.items + place);
    --row.length;
  }
  void assign(NodeId node, std::span<const T> values) {
    Row& row = with_capacity(node, values.size());
    std::ranges::copy(values, row.items);
    row.length = static_cast<std::uint32_t>(values.size());
  }

 private:
  struct Row {
    T* items = nullptr;
    std::uint32_t length = 0;
    std::uint32_t capacity = 0;
  };

  Row& with_capacity(NodeId node, std::size_t length) {
    Row& row = rows_[node];
    if (length <= row.capacity) return row;
    const auto capacity =
        static_cast<std::uint32_t>(std::min<std::size_t>(length + length / 2 + 1, 0xffffffff));
    auto* items = static_cast<T*>(outgrown_->allocate(capacity * sizeof(T), alignof(T)));
    std::copy_n(row.items, row.length, items);
    return row = {items, row.length, capacity};
  }

  Buffer<T> packed_;
  std::vector<Row> rows_;
  std::unique_ptr<std::pmr::monotonic_buffer_resource> outgrown_ =
      std::make_unique<std::pmr::monotonic_buffer_resource>(std::pmr::new_delete_resource());
};

}  // namespace pottsbp::track
