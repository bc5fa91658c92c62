#pragma once

#include <span>

#include "detect/answer.hpp"
#include "machine/workers.hpp"

namespace pottsbp::track {

// Hard labels of a graph, as a search with these options would see them.
class Weighing {
 public:
  // All must outlive it. Call it inside workers.execute().
  Weighing(Workers& workers, const Graph& graph, const Options& options);

  // These take any numbers for labels.
  [[nodiscard]] Figures figures_of(std::span<const CommunityId> labels) const;
  [[nodiscard]] double misfit_of(std::span<const CommunityId> labels) const;

 private:
  [[nodiscard]] Partition partition_of(std::span<const CommunityId> labels) const;

  Peers alone_;
  Context context_;
  Network network_;
  std::uint64_t seed_;
};

}  // namespace pottsbp::track
