#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace pottsbp {

// Items for each process, or from each: those of process r are [first[r], first[r + 1]).
template <typename T>
struct ItemsByRank {
  static_assert(std::is_trivially_copyable_v<T>);
  std::vector<std::uint64_t> first;
  std::vector<T> items;

  [[nodiscard]] std::span<const T> of(std::size_t rank) const {
    return std::span(items).subspan(first[rank], first[rank + 1] - first[rank]);
  }
};

}  // namespace pottsbp
