#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/open_graph.hpp"
#include "solver/propagation.hpp"
#include "solver/task_groups.hpp"

namespace pottsbp {

// Propagation in which a node considers only a few candidate groups, taken from its neighbours.
// Sweeps cover only the nodes that have more than one.
//
// That also keeps hubs still. Under a mean field, a hub flees from the mass of the neighbours that
// follow it, which pull it back only as far as they do not follow. Here such followers are settled.
class SparsePropagation final : public Propagation {
 public:
  // `first` is empty, or has the labels that the rows are certain of.
  SparsePropagation(const Instance& instance, BeliefRows& rows, kernel::Storage storage,
                    SummarizedLabels first = {});

  // Lets each node trade its weakest candidates for better ones.
  void refresh_candidates(const BlockModel& model);

  // Refreshes the candidates first, for as long as that changes the choices of many nodes.
  double full_sweep(const BlockModel& model, double damping) override;
  [[nodiscard]] bool exploring() const override { return exploring_; }
  [[nodiscard]] double settling_work() const override;
  [[nodiscard]] std::size_t mass_additions() const override;

 private:
  struct MassChange {
    CommunityId group;
    std::int64_t units;
  };

  kernel::UpdateSums update_task(std::size_t task, std::uint32_t domain, const kernel::Block& block,
                                 kernel::Update update) override;
  void publish(std::size_t task, std::uint32_t domain) override;
  void share_masses(std::size_t round) override;
  [[nodiscard]] BlockSummary summarize_beyond_kernel() const override;

  void find_first_candidates(const BlockModel& model);
  void cover_open_nodes();
  void count_masses();
  // Of the nodes, since the candidates were last refreshed.
  [[nodiscard]] double share_that_changed() const;

  SummarizedLabels first_;
  Labels choices_;  // Of the open nodes, at the last refresh.
  Array<std::uint8_t> open_;
  OpenGraph graph_;
  TaskGroups groups_;
  float units_;
  Array<std::int64_t> masses_;  // Empty until there are candidates.

  std::vector<std::vector<MassChange>> to_publish_;  // Per task.
  Array<std::int64_t> unshared_;  // All 0, between the rounds of several processes.
  bool exploring_ = true;
  double last_changed_ = 1;
};

}  // namespace pottsbp
