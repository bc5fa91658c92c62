#include "core/context.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "core/tuning.hpp"
#include "graph/rows.hpp"
#include "machine/memory.hpp"
#include "machine/page_pool.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

std::string in_units(double bytes) {
  const bool large = bytes >= 1e9;
  std::ostringstream text;
  text << std::fixed << std::setprecision(bytes < 1e6 ? 3 : 1) << bytes / (large ? 1e9 : 1e6)
       << (large ? " GB" : " MB");
  return text.str();
}

}  // namespace

double bytes_of(const Adjacency& graph) {
  const double per_edge = graph.weights.empty() ? 4 : 16;
  return per_edge * static_cast<double>(graph.neighbors.size()) + 12.0 * graph.node_count();
}

std::vector<NodeId> cut_tasks(std::span<const std::uint64_t> offsets, Extent extent) {
  const std::uint64_t work = offsets.back() + offsets.size() - 1;
  std::uint64_t count = 1;
  if (work > tuning::largest_task || extent == Extent::shared_graph) {
    count = std::max(std::min(work / tuning::smallest_task, tuning::enough_tasks),
                     work / tuning::largest_task);
    count = (std::max<std::uint64_t>(count, 1) + 63) / 64 * 64;
  }
  std::vector<NodeId> first(count + 1);
  for_each_index(count + 1, 16, {}, [&](std::size_t task) {
    first[task] = first_node_after(
        offsets, static_cast<std::uint64_t>(static_cast<__uint128_t>(work) * task / count));
  });
  return first;
}

std::vector<NodeId> tasks_of(const Adjacency& graph) {
  const Sharing& sharing = graph.sharing;
  if (!sharing.first_node.empty()) return {sharing.first_node.begin(), sharing.first_node.end()};
  return cut_tasks(graph.offsets, sharing.alone() ? Extent::whole_graph : Extent::shared_graph);
}

Context::Context(Workers& threads, Peers& others, const Adjacency& graph, const Options& options,
                 double beside)
    : workers(threads),
      peers(others),
      stop(options.stop),
      deterministic(options.deterministic),
      first_node(tasks_of(graph)),
      progress_(options.progress ? &options.progress : nullptr),
      clock_(std::make_shared<PhaseClock>()),
      graph_bytes_(beside + bytes_of(graph)),
      memory_limit_(options.memory_limit),
      limit_given_(options.memory_limit) {}

Context::Context(const Context& parent, Workers& threads, const Adjacency& graph)
    : workers(threads),
      peers(*graph.sharing.peers),
      stop(parent.stop),
      deterministic(parent.deterministic),
      first_node(tasks_of(graph)),
      progress_(&threads == &parent.workers ? parent.progress_ : nullptr),
      clock_(&threads == &parent.workers ? parent.clock_ : std::make_shared<PhaseClock>()),
      graph_bytes_(parent.graph_bytes_ + bytes_of(graph)),
      memory_limit_(parent.memory_limit_),
      limit_given_(parent.limit_given_) {}

void Context::check_stop() const {
  if (stop.stop_requested()) throw Cancelled();
}

void Context::report(Phase phase, Progress progress) const {
  check_stop();
  if (phase != clock_->current()) clock_->enter(phase);
  progress.phase = words_for(phase);
  if (progress_ != nullptr) (*progress_)(progress);
  check_stop();
}

void Context::report_step() const { report(clock_->current()); }

double Context::memory_limit() {
  if (!memory_limit_) {
    const PagePool* const pool = PagePool::current();
    memory_limit_ =
        static_cast<double>(available_memory() + (pool != nullptr ? pool->idle_bytes() : 0)) +
        graph_bytes_;
  }
  return *memory_limit_;
}

bool Context::fits_in_memory(double bytes) { return !peers.any(!fits_here(bytes)); }

bool Context::fits_here(double bytes) {
  const bool trivial = !limit_given_ && bytes < tuning::trivial_bytes;
  return trivial || graph_bytes_ + bytes <= memory_limit();
}

void Context::require_memory(double bytes, std::string_view remedy) {
  if (fits_here(bytes)) return;
  throw MemoryError("this run needs about " + in_units(graph_bytes_ + bytes) +
                    " of memory, but the limit is " + in_units(memory_limit()) + "; " +
                    std::string(remedy));
}

}  // namespace pottsbp
