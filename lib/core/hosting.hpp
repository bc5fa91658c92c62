#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/items_by_rank.hpp"
#include "core/labels.hpp"

namespace pottsbp {

// Deals the families of a shared graph's nodes to the processes, so that each family lies whole on
// one host, which can then work on it alone. The guests of a host keep their order.
class Hosting {
 public:
  // Nodes of the family no_group stay at home. `graph` must outlive it.
  Hosting(const Adjacency& graph, const Labels& families, const std::stop_token& stop);

  // The rows of the guests, with the edges inside their families.
  std::vector<std::uint64_t> offsets;
  std::vector<NodeId> neighbors;

  // value_of(node) for each guest, and value_of(edge) for each entry of their rows.
  template <typename ValueOf>
  [[nodiscard]] auto fetch_by_node(const ValueOf& value_of) const {
    return fetch(departed_, value_of).items;
  }
  template <typename ValueOf>
  [[nodiscard]] auto fetch_by_edge(const ValueOf& value_of) const {
    return fetch(departed_edges_, value_of).items;
  }

  // The own nodes that have a host, in the order in which their values come home.
  [[nodiscard]] std::span<const NodeId> departed() const { return departed_.items; }
  // From a value for each guest, and from a row of them that begins at starts[guest].
  template <typename T, typename Allocator>
  [[nodiscard]] std::vector<T> bring_home(const std::vector<T, Allocator>& values) const {
    return peers_.exchange<T>(values, first_guest_).items;
  }
  template <typename T>
  [[nodiscard]] std::vector<T> bring_home(const std::vector<T>& values,
                                          std::span<const std::uint64_t> starts) const {
    std::vector<std::uint64_t> first = first_guest_;
    for (std::uint64_t& guest : first) guest = starts[guest];
    return peers_.exchange<T>(values, first).items;
  }

 private:
  template <typename Key, typename ValueOf>
  auto fetch(const ItemsByRank<Key>& keys, const ValueOf& value_of) const {
    using Value = decltype(value_of(Key{}));
    std::vector<Value> values;
    values.reserve(keys.items.size());
    for (const Key key : keys.items) values.push_back(value_of(key));
    return peers_.exchange<Value>(values, keys.first);
  }

  Peers& peers_;
  ItemsByRank<NodeId> departed_;  // By host, as are their edges.
  ItemsByRank<std::uint64_t> departed_edges_;
  std::vector<std::uint64_t> first_guest_;  // From each process.
};

}  // namespace pottsbp
