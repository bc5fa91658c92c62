// The connected pieces into which groups fall. `pieces` has the name of each node's piece, which is
// the position of one of its nodes.
#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/labels.hpp"

namespace pottsbp {

// The connected parts of each group, each named after its lowest node. With null for `labels`,
// those of the graph.
Labels connected_pieces(const Adjacency& graph, const Labels* labels, const std::stop_token& stop);

// How many pieces each of `bound` labels has. Only the first needs no positions.
std::vector<std::uint64_t> count_pieces(const Adjacency& graph, const Labels* labels,
                                        std::uint32_t bound, const std::stop_token& stop);
std::vector<std::uint64_t> count_pieces(const Sharing& sharing, const Labels& pieces,
                                        const Labels& labels, std::uint32_t bound,
                                        const std::stop_token& stop);

struct Piece {
  NodeId name = 0;
  CommunityId group = 0;
  NodeId size = 0;
  bool pinned = false;
  bool largest = false;  // Of its group. Among equals, that with the lowest name is.
};

// Those of all processes, by name. `pinned` is empty, or has a flag for each node. The label
// no_group has no largest piece.
std::vector<Piece> list_pieces(const Sharing& sharing, const Labels& pieces, const Labels& labels,
                               std::span<const std::uint8_t> pinned, const std::stop_token& stop);

// The own nodes of some of the pieces, in ascending order.
Array<NodeId> nodes_of(const Sharing& sharing, std::span<const Piece> chosen, const Labels& pieces,
                       const std::stop_token& stop);

// Where a name stands in a list by name.
std::size_t place_in(std::span<const Piece> list, NodeId name);

}  // namespace pottsbp
