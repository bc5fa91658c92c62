#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "mpi/checkpoint_file.hpp"
#include "mpi/communicator.hpp"
#include "search/race.hpp"

namespace pottsbp::mpi {

// Saves a search's state, and resumes from it. All ranks make the same calls.
class Checkpoint {
 public:
  // Throws InputError if the folder has the checkpoint of another graph or model.
  Checkpoint(const std::string& folder, Communicator& comm, const Adjacency& graph,
             const Context& context, std::uint64_t model_hash);

  // It loads what the folder had, once. It saves after the first sweep, and then as often as takes
  // a twentieth of the time.
  [[nodiscard]] Resumption resumption();
  [[nodiscard]] std::uint64_t resumed_sweeps() const { return found_ ? found_->header.sweeps : 0; }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool may_load(CheckpointContent content) const;
  std::optional<RunState> load_beliefs(const Instance& instance);
  std::optional<Labels> load_labels();
  void save(const Instance& instance, const Solution& solution);
  void narrow_to(std::optional<std::span<const NodeId>> nodes);
  // In the rows of the search, or no_group.
  [[nodiscard]] NodeId row_of(NodeId node) const { return rows_ ? (*rows_)[node] : node; }
  [[nodiscard]] std::uint64_t sweeps_of(const Instance& instance) const;
  void save_if_due(const Instance& instance, Start start, const RunState& state);
  void save_rows(const Instance& instance, Start start, const BeliefRows& rows,
                 const BlockModel& model);

  CheckpointFolder folder_;
  Communicator& comm_;
  Sharing sharing_;
  const Context& context_;
  CheckpointHeader header_;
  std::optional<Manifest> found_;
  std::optional<Labels> rows_;  // Set where the search is that of the largest component.
  std::size_t row_count_;
  bool may_load_ = true;  // A save removes the parts that were found.
  Clock::time_point due_ = Clock::now();
};

}  // namespace pottsbp::mpi
