#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/adjacency.hpp"
#include "core/node_lists.hpp"

namespace pottsbp {

// The nodes of one list and the edges between them, as a graph of their own. They keep their order,
// and where processes share the graph, their owners.
class Subgraph {
 public:
  Subgraph(const Adjacency& graph, const NodeLists& lists, CommunityId label,
           const std::stop_token& stop);
  Subgraph(const Subgraph&) = delete;
  Subgraph& operator=(const Subgraph&) = delete;

  [[nodiscard]] Adjacency adjacency() const {
    return {offsets_,
            {neighbors_.data(), offsets_[nodes_.size()]},
            {weights_.data(), weights_.empty() ? 0 : offsets_[nodes_.size()]},
            sharing_};
  }

 private:
  // number_of(row) is a row's new number, or no_group.
  template <typename NumberOf>
  void copy_rows(const Adjacency& graph, const NumberOf& number_of, const std::stop_token& stop);
  void drop_gaps(Buffer<std::uint64_t> lengths, const std::stop_token& stop);
  // Returns the new number of each row.
  Labels share(const Adjacency& graph);

  std::span<const NodeId> nodes_;
  Buffer<std::uint64_t> offsets_;
  Buffer<NodeId> neighbors_;
  Buffer<double> weights_;
  Sharing sharing_;
  Boundary boundary_;
  Owners owners_;
  std::vector<NodeId> ghost_positions_;
  std::vector<NodeId> first_node_;
};

}  // namespace pottsbp
