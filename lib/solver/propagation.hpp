#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernel/kernel.hpp"
#include "model/block_model.hpp"
#include "solver/belief_rows.hpp"
#include "solver/instance.hpp"
#include "solver/message_store.hpp"

namespace pottsbp {

struct Measurement {
  BlockSummary summary;
  BeliefTerms terms;
};

// What a sweep over all nodes has seen on its way.
struct SweepSummary {
  PooledSums inside;  // The weight needs two sweeps to be right.
  std::vector<double> sizes;
  // The variance of the beliefs between nodes: 0 while the groups' symmetry is unbroken.
  double order = 0;
};

// Messages that still move take longer to measure.
enum class Messages : bool { moving, settled };

// The storage that suits a run of dense rows from this model, and one of sparse rows.
kernel::Storage dense_storage(const Instance& instance, std::uint32_t width,
                              const BlockModel& model);
kernel::Storage sparse_storage(const Instance& instance, const BlockModel& model);

// Bytes of rows and messages for one run.
double run_bytes(const Instance& instance, const kernel::Layout& layout);

// The nodes that a sweep updates. A node falls asleep when its updates no longer move it, and does
// not notice what its neighbours do meanwhile, so only a sweep over all can show convergence.
enum class Reach : bool { all, awake };

// The messages of one run, and the schedule on which tasks update them. Subclasses keep the masses
// of the groups, which every update reads and changes.
class Propagation {
 public:
  Propagation(const Instance& instance, BeliefRows& rows, kernel::Storage storage);
  Propagation(const Propagation&) = delete;
  Propagation& operator=(const Propagation&) = delete;
  virtual ~Propagation() = default;

  // Updates the nodes once. Returns the mean distance that a node's beliefs moved, in total
  // variation, as if there were no damping.
  double sweep(const BlockModel& model, double damping, Reach reach = Reach::all);

  // A sweep whose result speaks for all nodes.
  virtual double full_sweep(const BlockModel& model, double damping) {
    return sweep(model, damping, Reach::all);
  }
  // Of the last full sweep, where it comes for free.
  [[nodiscard]] virtual std::optional<SweepSummary> sweep_summary() const { return std::nullopt; }
  // Whether the next full sweep will offer the nodes groups that they could not take before.
  [[nodiscard]] virtual bool exploring() const { return false; }
  // How much may go into the nodes that are awake before the next full sweep, in full sweeps.
  [[nodiscard]] virtual double settling_work() const = 0;

  // From now on, a node that keeps jumping much further than most takes ever shorter steps, and so
  // comes to rest near its mean. The mean field makes a hub flee from the neighbours that follow
  // it, too violently for any damping that the other nodes could afford.
  void calm_restless_nodes();
  [[nodiscard]] double calmed_nodes() const;

  // Lets nodes fall asleep from now on. Watching for that slows a sweep a little.
  void allow_sleep() { may_sleep_ = true; }

  // The share of the edges whose nodes are awake.
  [[nodiscard]] double awake_share() const;

  // Of the current beliefs.
  [[nodiscard]] Measurement measure(const BlockModel& model, Messages messages);

  // Of the beliefs that all processes together send in a sweep.
  [[nodiscard]] double bytes_per_sweep() const {
    return ghosts_ * static_cast<double>(row_bytes());
  }

  // How many rounds a sweep has. Tasks of one round may run at once.
  [[nodiscard]] std::size_t round_count() const { return rounds_; }
  [[nodiscard]] const SweptNodes& region() const { return region_; }
  // The atomic additions to the masses in the last sweep.
  [[nodiscard]] virtual std::size_t mass_additions() const {
    return region_.task_count() * rows_.groups();
  }

 protected:
  // Makes room for the messages of a region, which as yet say nothing. All its nodes are awake.
  void cover(SweptNodes region);
  // All of the summary but for the region's edges, over all processes.
  [[nodiscard]] virtual BlockSummary summarize_beyond_kernel() const = 0;
  // Runs the kernel on a task, with the masses as they are, but leaves the masses unchanged.
  virtual kernel::UpdateSums update_task(std::size_t task, std::uint32_t domain,
                                         const kernel::Block& block, kernel::Update update) = 0;
  // Adds the task's changes to the masses.
  virtual void publish(std::size_t task, std::uint32_t domain) = 0;
  // Learns how the other processes have changed the masses in a round.
  virtual void share_masses(std::size_t round) = 0;

  [[nodiscard]] const kernel::UpdateSums& sweep_sums() const { return sweep_sums_; }
  [[nodiscard]] const kernel::Layout& layout() const { return layout_; }
  // The directed edges of all processes' regions.
  [[nodiscard]] double entries() const { return entries_; }
  // A power of two by which masses become 64-bit integers.
  [[nodiscard]] double units_per_mass() const;

  const Instance instance_;
  BeliefRows& rows_;
  SweptNodes region_;
  MessageStore messages_;
  bool fresh_ = true;  // Whether the messages are yet to be written.

 private:
  // All that the tasks' blocks have in common.
  [[nodiscard]] kernel::Block common_block(const BlockModel& model);
  [[nodiscard]] kernel::Block block_of(std::size_t task, kernel::Block common);
  void run_round(std::size_t round, const kernel::Block& common, const kernel::Update& update);
  void add_up_tasks();
  void trade_with_peers(std::size_t round);
  [[nodiscard]] std::size_t row_bytes() const { return rows_.stride() * sizeof(float); }

  kernel::Layout layout_;
  double entries_ = 0;
  double ghosts_ = 0;
  Buffer<std::uint8_t> awake_;
  std::vector<float> steps_;  // Empty until nodes are calmed.
  bool calming_ = false;
  bool may_sleep_ = false;
  bool staging_ = false;
  std::size_t rounds_ = 1;
  std::vector<Buffer<float>> staged_;  // Per task of a round.
  std::vector<kernel::UpdateSums> task_sums_;
  kernel::UpdateSums sweep_sums_;
};

// What one directed edge adds to Context::work in a sweep.
double work_per_update(const BeliefRows& rows);

}  // namespace pottsbp
