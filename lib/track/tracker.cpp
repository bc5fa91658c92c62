#include "pottsbp/tracker.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <utility>

#include "core/change_tuning.hpp"
#include "core/phases.hpp"
#include "track/edits.hpp"
#include "track/renumbering.hpp"
#include "track/snapshot.hpp"
#include "track/storing.hpp"
#include "track/update.hpp"

namespace pottsbp {
namespace {

using UpdateClock = std::chrono::steady_clock;

double seconds_from(UpdateClock::time_point start) {
  return std::chrono::duration<double>(UpdateClock::now() - start).count();
}

bool has_drifted(double typical_weight, double unit) {
  return std::abs(std::log(typical_weight) - std::log(unit)) > std::log(tuning::weight_drift);
}

}  // namespace

struct Tracker::State {
  explicit State(const track::Stored& stored) : work(stored), beliefs(stored.marginals) {
    for (const track::StoredLevel& level : stored.levels) next_numbers.push_back(level.next_number);
  }

  [[nodiscard]] track::Stored store(Graph graph, std::span<const NodeId> ids = {}) const {
    return track::stored_from_workspace(work, beliefs, next_numbers, std::move(graph), ids);
  }

  std::vector<Change> follow(std::vector<track::Edit> edits, NodeId new_nodes,
                             std::span<const NodeId> dropped, const UpdateOptions& options,
                             track::LazyWorkers& workers) {
    const std::size_t count = edits.size();
    // No batch makes more communities than there are nodes.
    if (std::ranges::max(next_numbers) + std::uint64_t{work.graph.node_count()} + new_nodes >=
        no_group)
      throw InputError("the numbers for communities are used up; start again from a new search");
    work.stop = options.stop;
    track::follow_edits(work, std::move(edits), new_nodes, dropped, workers);
    std::vector<Change> changes = track::renumber(work, next_numbers);
    beliefs.refresh(work);
    work.end_batch();
    work.fitted.edits_left -= static_cast<double>(count);
    return changes;
  }

  [[nodiscard]] bool needs_new_fit(double typical_weight) const {
    return work.fitted.edits_left < 0 || has_drifted(typical_weight, work.fitted.typical_weight);
  }

  [[nodiscard]] std::unique_ptr<State> rebuilt(const std::function<Graph()>& graph,
                                               std::span<const NodeId> ids,
                                               Workers& workers) const {
    std::unique_ptr<State> next;
    workers.execute([&] {
      track::Stored stored = store(graph(), ids);
      if (needs_new_fit(track::typical_weight(stored.graph))) track::fit_to_graph(workers, stored);
      next = std::make_unique<State>(stored);
    });
    return next;
  }

  [[nodiscard]] track::Depth depth_of(std::optional<std::uint32_t> level) const {
    if (!level) return work.tree.shown();
    if (*level == finest_level) return work.tree.finest();
    if (*level > 0 && *level <= work.tree.depths()) return *level - 1;
    throw OptionError("there is no level " + std::to_string(*level) + "; the hierarchy has " +
                      std::to_string(work.tree.depths()));
  }

  track::Workspace work;
  track::Beliefs beliefs;
  std::vector<CommunityId> next_numbers;
  double seconds = 0;  // Of the last update.
};

std::string_view to_string(Change::Kind kind) {
  constexpr std::array<std::string_view, 5> names{"new", "gone", "merged", "split", "changed"};
  const auto index = static_cast<std::size_t>(kind);
  return index < names.size() ? names[index] : "unknown";
}

Tracker::Tracker(const Graph& graph, const Result& result, const Options& options) {
  Workers workers(options.threads, Numa::off);
  workers.execute([&] {
    state_ = std::make_unique<State>(track::stored_from_result(workers, graph, result, options));
  });
}

Tracker::Tracker(std::unique_ptr<State> state) : state_(std::move(state)) {}
Tracker::Tracker(Tracker&& other) noexcept = default;
Tracker& Tracker::operator=(Tracker&& other) noexcept = default;
Tracker::~Tracker() = default;

std::vector<Change> Tracker::update(const Batch& batch, const UpdateOptions& options) {
  const auto start = UpdateClock::now();
  track::Workspace& work = state_->work;
  const bool was_weighted = weighted();
  const bool counts = options.duplicates == Duplicates::sum;
  if (!was_weighted && (counts || !batch.weights.empty())) {
    if (edge_count() > 0 && !counts)
      throw InputError("the added edges have weights, but the graph has none");
    work.graph.set_weighted(true);
  }
  track::LazyWorkers workers(options.threads);
  std::vector<Change> changes;
  try {
    changes = state_->follow(
        track::edits_of(work.graph, work.fitted.typical_weight, batch, options.duplicates),
        batch.new_nodes, {}, options, workers);
  } catch (...) {
    if (weighted() != was_weighted) work.graph.set_weighted(was_weighted);
    throw;
  }
  if (state_->needs_new_fit(work.graph.typical_weight()))
    state_ = state_->rebuilt([&] { return graph(); }, {}, workers.get());
  state_->seconds = seconds_from(start);
  return changes;
}

std::vector<Change> Tracker::update_to(const Graph& graph, std::span<const NodeId> earlier_ids,
                                       const UpdateOptions& options) {
  const auto start = UpdateClock::now();
  track::LazyWorkers workers(options.threads);
  // Weights in a new unit are the same weights.
  double unit = 1;
  workers.get().execute([&] { unit = track::typical_weight(graph); });
  track::Fitted& fitted = state_->work.fitted;
  if (!has_drifted(unit, fitted.typical_weight)) unit = fitted.typical_weight;
  track::Difference difference = track::difference_to(state_->work.graph, unit, graph, earlier_ids);
  const double old_unit = std::exchange(fitted.typical_weight, unit);
  std::vector<Change> changes;
  try {
    changes = state_->follow(std::move(difference.edits), difference.new_nodes, difference.dropped,
                             options, workers);
  } catch (...) {
    fitted.typical_weight = old_unit;
    throw;
  }
  state_ = state_->rebuilt([&] { return graph; }, difference.ids, workers.get());
  state_->seconds = seconds_from(start);
  return changes;
}

NodeId Tracker::node_count() const noexcept { return state_->work.graph.node_count(); }
std::uint64_t Tracker::edge_count() const noexcept { return state_->work.graph.edge_count(); }
bool Tracker::weighted() const noexcept { return state_->work.graph.weighted(); }
bool Tracker::has_edge(NodeId one, NodeId other) const noexcept {
  return state_->work.graph.find(one, other).weight.has_value();
}
const Options& Tracker::options() const noexcept { return state_->work.options; }
std::uint32_t Tracker::level_count() const noexcept { return state_->work.tree.depths(); }
std::uint32_t Tracker::level() const noexcept { return state_->work.tree.shown() + 1; }

CommunityId Tracker::community_of(NodeId node, std::optional<std::uint32_t> level) const {
  if (node >= node_count()) {
    throw OptionError("there is no node " + std::to_string(node) + "; the graph has " +
                      std::to_string(node_count()));
  }
  const track::CommunityTree& tree = state_->work.tree;
  return tree[tree.slot_of(node, state_->depth_of(level))].number;
}

std::vector<NodeId> Tracker::members(CommunityId community,
                                     std::optional<std::uint32_t> level) const {
  const track::Depth depth = state_->depth_of(level);
  if (const std::optional<track::Slot> slot = state_->work.tree.find(depth, community))
    return state_->work.tree.members(*slot);
  throw OptionError("level " + std::to_string(depth + 1) + " has no community " +
                    std::to_string(community));
}

Graph Tracker::graph() const { return state_->work.graph.to_graph(); }

Result Tracker::result(const UpdateOptions& options) const {
  Workers workers(options.threads, Numa::off);
  Result result;
  workers.execute([&] {
    track::Stored stored = state_->store(graph());
    stored.options.stop = options.stop;
    result = track::result_of(workers, std::move(stored));
  });
  result.statistics.seconds = state_->seconds;
  result.statistics.phases = PhaseClock::all_in(Phase::split_and_merge, state_->seconds);
  return result;
}

track::Stored TrackerAccess::store(const Tracker& tracker) {
  return tracker.state_->store(tracker.graph());
}

Tracker TrackerAccess::restore(const track::Stored& stored) {
  track::check_stored(stored);
  return Tracker(std::make_unique<Tracker::State>(stored));
}

}  // namespace pottsbp
