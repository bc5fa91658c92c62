#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string_view>
#include <vector>

#include "core/adjacency.hpp"
#include "core/notes.hpp"
#include "core/peers.hpp"
#include "core/phases.hpp"
#include "machine/workers.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp {

enum class Extent : bool { whole_graph, shared_graph };

// Where each task begins, and then the node count. Tasks are balanced by nodes plus edges, and do
// not depend on the thread count. A small graph is one task, which waits for no thread; otherwise
// their number is a multiple of 64, which divides evenly into rounds. A part of a shared graph
// always has rounds.
std::vector<NodeId> cut_tasks(std::span<const std::uint64_t> offsets,
                              Extent extent = Extent::whole_graph);

// Those of the own nodes of a graph.
std::vector<NodeId> tasks_of(const Adjacency& graph);

// With the model's own copy of the weights and its propensities.
double bytes_of(const Adjacency& graph);

struct Spending {
  Spending& operator+=(const Spending& other) {
    searches += other.searches;
    sweeps += other.sweeps;
    message_updates += other.message_updates;
    if (bytes_per_contraction.empty()) bytes_per_contraction = other.bytes_per_contraction;
    return *this;
  }

  std::uint32_t searches = 0;
  std::uint64_t sweeps = 0;
  std::uint64_t message_updates = 0;
  // What reached this process while each level of the first multilevel start was made.
  std::vector<std::uint64_t> bytes_per_contraction{};
};

// The means of the search of one graph, and the account of what it has spent.
class Context {
 public:
  // Takes the stop token, the progress callback and the memory limit from `options`. `beside` is
  // the bytes that the solve holds beside this graph.
  Context(Workers& threads, Peers& others, const Adjacency& graph, const Options& options,
          double beside = 0);
  // For a copy of a part of the graph. On other threads than the parent's it reports no progress.
  Context(const Context& parent, Workers& threads, const Adjacency& graph);

  [[nodiscard]] std::size_t task_count() const { return first_node.size() - 1; }

  // Runs body(task, first node, last node) for each task, on the domain that owns it.
  template <typename Body>
  void for_each_task(const Body& body) const {
    workers.for_each_task(task_count(), [&](std::size_t task, std::uint32_t /*domain*/) {
      check_stop();
      body(task, first_node[task], first_node[task + 1]);
    });
  }

  void check_stop() const;
  // Enters the phase, if it is a new one, and fills it into `progress`.
  void report(Phase phase, Progress progress = {}) const;
  // A further step of the same phase is done.
  void report_step() const;
  [[nodiscard]] std::vector<PhaseTime> phase_times() const { return clock_->times(); }

  // Throws MemoryError unless `bytes` fit beside the graph. `remedy` says what to change.
  void require_memory(double bytes, std::string_view remedy);
  // On all processes. A caller that changes its method for want of memory must add a note.
  [[nodiscard]] bool fits_in_memory(double bytes);

  Workers& workers;
  Peers& peers;
  const std::stop_token stop;
  const bool deterministic;
  const std::vector<NodeId> first_node;  // Of each task.

  Notes notes;
  Spending spent;
  // So far, in updates of one lane of one message, or what takes about as long. Unlike a clock, it
  // gives the same result for the same seed. It is the same on all processes.
  double work = 0;

 private:
  double memory_limit();
  [[nodiscard]] bool fits_here(double bytes);

  const std::function<void(const Progress&)>* progress_;  // May be null.
  std::shared_ptr<PhaseClock> clock_;
  double graph_bytes_;
  std::optional<double> memory_limit_;
  bool limit_given_;
};

}  // namespace pottsbp
