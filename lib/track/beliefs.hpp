#pragma once

#include <span>
#include <vector>

#include "track/board.hpp"

namespace pottsbp::track {

// Each node's marginal at the shown level. It is the search's own until the node is reconsidered.
class Beliefs {
 public:
  explicit Beliefs(const Marginals& marginals);

  // One step of naive mean field for the nodes that were reconsidered, which have their numbers.
  void refresh(const Board& board);

  // The belief in a community that is gone passes to the node's own.
  [[nodiscard]] Marginals to_marginals(const Board& board) const;

 private:
  struct Belief {
    CommunityId community;
    float probability;
  };

  void gather_fields(const Board& board, NodeId node);
  [[nodiscard]] double most_confidence(const Board& board, NodeId node) const;
  void write_row(const Board& board, NodeId node);

  GrowingRows<Belief> rows_;  // The most probable first.
  // Groups of the search that were no node's first choice, in ascending order.
  std::vector<CommunityId> unchosen_;
  std::vector<Belief> fields_;  // Of one node, its own community first.
};

}  // namespace pottsbp::track
