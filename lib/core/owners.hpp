#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pottsbp {

// Each process owns a range of ids, which may be empty.
struct Owners {
  std::vector<std::uint64_t> first;  // Of each process, ascending from 0.

  // Shuffled ids would defeat a search that branches.
  [[nodiscard]] std::size_t of(std::uint64_t id) const {
    std::size_t rank = 0;
    for (std::size_t left = first.size(); left > 1; left -= left / 2) {
      rank += first[rank + left / 2] <= id ? left / 2 : 0;
    }
    return rank;
  }

  // ItemsByRank::first, for items whose ids ascend.
  template <typename T, typename IdOf>
  [[nodiscard]] std::vector<std::uint64_t> cut(const std::vector<T>& items, IdOf id_of) const {
    std::vector<std::uint64_t> starts;
    for (const std::uint64_t bound : first) {
      const auto start = std::partition_point(items.begin(), items.end(),
                                              [&](const T& item) { return id_of(item) < bound; });
      starts.push_back(static_cast<std::uint64_t>(start - items.begin()));
    }
    starts.push_back(items.size());
    return starts;
  }
};

}  // namespace pottsbp
