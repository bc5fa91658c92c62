// The connected pieces into which groups fall. `pieces` has the name of each node's piece, which is
// one of its nodes.
#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/labels.hpp"

namespace pottsbp {

struct Piece {
  NodeId name = 0;
  NodeId size = 0;
  bool pinned = false;
  bool largest = false;  // Of its group. Among equals, that with the lowest name is.
};

// By name. `pinned` is empty, or has a flag for each node. The label no_group has no largest piece.
std::vector<Piece> list_pieces(const Labels& pieces, const Labels& labels,
                               std::span<const std::uint8_t> pinned, const std::stop_token& stop);

// The nodes of some of the pieces, in ascending order.
std::vector<NodeId> nodes_of(std::span<const Piece> chosen, const Labels& pieces,
                             const std::stop_token& stop);

}  // namespace pottsbp
