#pragma once

#include <span>
#include <vector>

#include "track/workspace.hpp"

namespace pottsbp::track {

// Each node's marginal at the shown level. It is the search's own until the node is reconsidered.
class Beliefs {
 public:
  explicit Beliefs(const Marginals& marginals);

  // One step of naive mean field for the nodes that were reconsidered, which have their numbers.
  void refresh(const Workspace& work);

  // The belief in a community that is gone passes to the node's own.
  [[nodiscard]] Marginals to_marginals(const Workspace& work) const;

 private:
  struct Belief {
    CommunityId community;
    float probability;
  };

  void gather_fields(const Workspace& work, NodeId node);
  [[nodiscard]] double most_confidence(const Workspace& work, NodeId node) const;
  void write_row(const Workspace& work, NodeId node);

  GrowingRows<Belief> rows_;  // The most probable first.
  // Groups of the search that were no node's first choice, in ascending order.
  std::vector<CommunityId> unchosen_;
  std::vector<Belief> fields_;  // Of one node, its own community first.
};

}  // namespace pottsbp::track
