#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/tally.hpp"
#include "solver/propagation.hpp"

namespace pottsbp {

// Propagation in which a node considers only a few candidate groups, taken from its neighbours.
class SparsePropagation final : public Propagation {
 public:
  SparsePropagation(const Instance& instance, BeliefRows& rows, kernel::Storage storage);

  // Lets each node trade its weakest candidates for better ones, and wakes it.
  void refresh_candidates(const BlockModel& model);

  // Over the nodes that have a choice. Refreshes the candidates for as long as that moves many.
  double full_sweep(const BlockModel& model, double damping) override;
  [[nodiscard]] bool exploring() const override { return exploring_; }
  [[nodiscard]] double settling_work() const override;

 private:
  // A node's two most probable groups, and the pull of each along an edge of weight 1. Under own
  // densities on a weighted graph, pulls are probabilities, which multiply the edge's coupling.
  struct Offer {
    CommunityId first;
    CommunityId second;
    float first_pull;
    float second_pull;
  };
  struct GroupScore {
    float gain;  // Along an edge of weight 1.
    GroupCouplings couplings;
    float log_prior;
    float repulsion;  // Per unit of propensity.
  };
  struct Changes {
    std::vector<std::int64_t> by_group;
    std::vector<std::uint32_t> touched;
  };

  kernel::UpdateSums update_task(std::size_t task, std::uint32_t domain, const kernel::Block& block,
                                 kernel::Update update) override;
  void publish(std::size_t task, std::uint32_t domain) override;

  [[nodiscard]] std::vector<GroupScore> score_groups(const BlockModel& model) const;
  [[nodiscard]] Offer offer_of(NodeId node, std::span<const GroupScore> scores) const;
  void tally_pulls(NodeId node, std::span<const Offer> offers, std::span<const GroupScore> scores,
                   Tally<>& pulls) const;
  void choose_candidates(NodeId node, const Tally<>& pulls, std::span<const GroupScore> scores,
                         float* messages);
  void replace_candidate(NodeId node, std::uint32_t lane, CommunityId group, float* messages);
  void count_masses();
  void wake();

  float units_;
  std::vector<std::int64_t> masses_;
  tbb::enumerable_thread_specific<Changes> changes_;
  std::vector<std::vector<std::pair<CommunityId, std::int64_t>>> unpublished_;  // Per task.
  bool pulls_are_probabilities_ = false;
  bool exploring_ = true;
  double last_refresh_moved_ = 1;
};

}  // namespace pottsbp
