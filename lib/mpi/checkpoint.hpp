#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "mpi/checkpoint_file.hpp"
#include "mpi/ranks.hpp"
#include "solver/run.hpp"

namespace pottsbp::mpi {

// Saves a run's state, and resumes from it. All ranks make the same calls.
class Checkpoint {
 public:
  // Throws InputError if the folder has the checkpoint of another graph or model.
  Checkpoint(const std::string& folder, Ranks& ranks, const Context& context,
             std::uint64_t model_hash);

  [[nodiscard]] std::optional<RunState> resume(const Instance& instance) const;
  [[nodiscard]] std::uint64_t resumed_sweeps() const { return found_ ? found_->header.sweeps : 0; }

  void save(const BeliefRows& rows, const BlockModel& model, bool growing);
  // Saves at the first call, and then as often as takes a twentieth of the time.
  void save_if_due(const RunState& state);

 private:
  using Clock = std::chrono::steady_clock;

  CheckpointFolder folder_;
  Team& team_;
  const GraphShare& share_;
  const Context& context_;
  CheckpointHeader header_;
  std::optional<Manifest> found_;
  Clock::time_point due_ = Clock::now();
};

}  // namespace pottsbp::mpi
