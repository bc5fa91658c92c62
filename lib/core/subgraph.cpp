#include "core/subgraph.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/context.hpp"
#include "graph/rows.hpp"

namespace pottsbp {

Subgraph::Subgraph(const Adjacency& graph, const NodeLists& lists, CommunityId label,
                   const std::stop_token& stop)
    : nodes_(lists.of(label)), offsets_(nodes_.size() + 1) {
  const auto count = static_cast<NodeId>(nodes_.size());
  if (graph.sharing.alone()) {
    const auto number_of = [places = lists.places.data(),
                            first = static_cast<NodeId>(lists.first[label]), count](NodeId row) {
      return places[row] - first < count ? places[row] - first : no_group;
    };
    copy_rows(graph, number_of, stop);
    sharing_ = Sharing::whole(count, offsets_[count]);
    return;
  }
  const Labels numbers = share(graph);
  copy_rows(
      graph, [&](NodeId row) { return numbers[row]; }, stop);
  const std::vector<std::uint64_t> first_entries = sharing_.peers->first_items(offsets_[count]);
  sharing_.first_entry = first_entries[sharing_.peers->rank()];
  sharing_.all_entries = first_entries.back();
}

// Each row first gets room for all of its edges, so their far ends are looked up only once.
template <typename NumberOf>
void Subgraph::copy_rows(const Adjacency& graph, const NumberOf& number_of,
                         const std::stop_token& stop) {
  for_each_index(nodes_.size(), stop, [&](std::size_t node) {
    offsets_[node] = graph.offsets[nodes_[node] + 1] - graph.offsets[nodes_[node]];
  });
  offsets_[nodes_.size()] = 0;
  const std::uint64_t room = exclusive_prefix_sum(offsets_, stop);
  neighbors_ = Buffer<NodeId>(room);
  if (!graph.weights.empty()) weights_ = Buffer<double>(room);
  Buffer<std::uint64_t> lengths(offsets_.size());
  const auto kept = sum_over_rows<std::uint64_t>(offsets_, stop, [&](NodeId node) {
    std::uint64_t at = offsets_[node];
    const std::uint64_t end = graph.offsets[nodes_[node] + 1];
    for (std::uint64_t edge = graph.offsets[nodes_[node]]; edge < end; ++edge) {
      const NodeId other = number_of(graph.neighbors[edge]);
      neighbors_[at] = other;
      if (!weights_.empty()) weights_[at] = graph.weights[edge];
      at += other != no_group ? 1 : 0;
    }
    return lengths[node] = at - offsets_[node];
  });
  if (kept < room) drop_gaps(std::move(lengths), stop);
}

void Subgraph::drop_gaps(Buffer<std::uint64_t> lengths, const std::stop_token& stop) {
  lengths[nodes_.size()] = 0;
  const std::uint64_t entries = exclusive_prefix_sum(lengths, stop);
  const Buffer<std::uint64_t> before = std::exchange(offsets_, std::move(lengths));
  const auto pack = [&]<typename T>(Buffer<T>& values) {
    Buffer<T> packed(entries);
    for_each_row(offsets_, stop, [&](NodeId node) {
      std::copy_n(values.data() + before[node], offsets_[node + 1] - offsets_[node],
                  packed.data() + offsets_[node]);
    });
    values = std::move(packed);
  };
  pack(neighbors_);
  if (!weights_.empty()) pack(weights_);
}

Labels Subgraph::share(const Adjacency& graph) {
  const Sharing& whole = graph.sharing;
  Peers& peers = *whole.peers;
  owners_.first = peers.first_items(nodes_.size());
  sharing_ = {.peers = &peers,
              .boundary = &boundary_,
              .owners = &owners_,
              .own_nodes = static_cast<NodeId>(nodes_.size()),
              .first_position = owners_.first[peers.rank()],
              .all_nodes = owners_.first.back()};
  owners_.first.pop_back();

  Labels numbers(whole.row_count(), no_group);
  for (NodeId node = 0; node < nodes_.size(); ++node)
    numbers[nodes_[node]] = sharing_.position_of(node);
  whole.update_ghosts(numbers.data());
  for (NodeId node = 0; node < nodes_.size(); ++node) numbers[nodes_[node]] = node;
  for (NodeId& number : std::span(numbers).subspan(whole.own_nodes)) {
    if (number == no_group) continue;
    sharing_.lower_ghosts += number < sharing_.first_position ? 1 : 0;
    ghost_positions_.push_back(std::exchange(number, sharing_.own_nodes + sharing_.ghosts++));
  }
  sharing_.ghost_positions = ghost_positions_;
  boundary_ = whole.boundary->among([&](NodeId row) {
    return numbers[row] != no_group ? std::optional(numbers[row]) : std::nullopt;
  });
  // The nodes keep their tasks, since those decide in which round a row is sent.
  for (const NodeId first : tasks_of(graph)) {
    first_node_.push_back(
        static_cast<NodeId>(std::ranges::lower_bound(nodes_, first) - nodes_.begin()));
  }
  sharing_.first_node = first_node_;
  return numbers;
}

}  // namespace pottsbp
