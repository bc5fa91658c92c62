#include <algorithm>
#include <utility>
#include <vector>

#include "c/handles.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp::c {
namespace {

UpdateOptions update_options(const pottsbp_options* options) {
  if (options == nullptr) return {};
  return {options->duplicates, options->solving.threads, options->solving.stop};
}

std::vector<Edge> edges_of_batch(std::uint64_t count, std::span<const NodeId> sources,
                                 std::span<const NodeId> targets) {
  std::vector<Edge> edges(count);
  for (std::size_t index = 0; index < count; ++index)
    edges[index] = {sources[index], targets[index]};
  return edges;
}

void keep_changes(pottsbp_tracker& tracker, std::vector<Change> changes) {
  tracker.rows.clear();
  tracker.changes = std::move(changes);
  for (const Change& change : tracker.changes) {
    // The names are literals, and so end in a null.
    tracker.rows.push_back({change.level, change.community, to_string(change.kind).data(),
                            change.size, change.joined, change.left,
                            static_cast<uint32_t>(change.others.size()), change.others.data()});
  }
}

}  // namespace
}  // namespace pottsbp::c

using namespace pottsbp::c;

pottsbp_code pottsbp_tracker_new(const pottsbp_graph* graph, const pottsbp_result* result,
                                 const pottsbp_options* options, pottsbp_tracker** tracker,
                                 pottsbp_error** error) {
  return create(tracker, "tracker", error, [&] {
    return pottsbp_tracker{{required(graph, "graph").graph, required(result, "result").result,
                            or_defaults(options).solving}};
  });
}

void pottsbp_tracker_free(pottsbp_tracker* tracker) { delete tracker; }

pottsbp_code pottsbp_tracker_update(pottsbp_tracker* tracker, uint32_t new_nodes,
                                    uint64_t added_count, const uint32_t* added_sources,
                                    const uint32_t* added_targets, const double* weights,
                                    uint64_t removed_count, const uint32_t* removed_sources,
                                    const uint32_t* removed_targets, const pottsbp_options* options,
                                    pottsbp_error** error) {
  return guarded(error, [&] {
    pottsbp_tracker& own = required(tracker, "tracker");
    const auto added =
        edges_of_batch(added_count, required_array(added_sources, added_count, "added_sources"),
                       required_array(added_targets, added_count, "added_targets"));
    const auto removed = edges_of_batch(
        removed_count, required_array(removed_sources, removed_count, "removed_sources"),
        required_array(removed_targets, removed_count, "removed_targets"));
    const pottsbp::Batch batch{
        added, {weights, weights != nullptr ? added_count : 0}, removed, new_nodes};
    keep_changes(own, own.tracker.update(batch, update_options(options)));
  });
}

pottsbp_code pottsbp_tracker_update_to(pottsbp_tracker* tracker, const pottsbp_graph* graph,
                                       const uint32_t* earlier_ids, const pottsbp_options* options,
                                       pottsbp_error** error) {
  return guarded(error, [&] {
    pottsbp_tracker& own = required(tracker, "tracker");
    const pottsbp::Graph& next = required(graph, "graph").graph;
    const std::span<const uint32_t> ids(earlier_ids,
                                        earlier_ids != nullptr ? next.node_count() : 0);
    keep_changes(own, own.tracker.update_to(next, ids, update_options(options)));
  });
}

const pottsbp_change* pottsbp_tracker_change(const pottsbp_tracker* tracker, uint64_t index) {
  return tracker != nullptr && index < tracker->rows.size() ? &tracker->rows[index] : nullptr;
}

uint32_t pottsbp_tracker_node_count(const pottsbp_tracker* tracker) {
  return tracker != nullptr ? tracker->tracker.node_count() : 0;
}

uint32_t pottsbp_tracker_community_of(const pottsbp_tracker* tracker, uint32_t node,
                                      uint32_t level) {
  uint32_t community = POTTSBP_NO_COMMUNITY;
  guarded(nullptr, [&] {
    community = required(tracker, "tracker").tracker.community_of(node, given_level(level));
  });
  return community;
}

pottsbp_code pottsbp_tracker_members(const pottsbp_tracker* tracker, uint32_t community,
                                     uint32_t level, uint32_t room, uint32_t* members,
                                     uint32_t* count, pottsbp_error** error) {
  return guarded(error, [&] {
    const auto nodes = required(tracker, "tracker").tracker.members(community, given_level(level));
    const auto written =
        required_array(members, std::min<std::size_t>(room, nodes.size()), "members");
    required(count, "count") = static_cast<uint32_t>(nodes.size());
    std::copy_n(nodes.begin(), written.size(), written.begin());
  });
}

pottsbp_code pottsbp_tracker_graph(const pottsbp_tracker* tracker, pottsbp_graph** graph,
                                   pottsbp_error** error) {
  return create(graph, "graph", error,
                [&] { return pottsbp_graph{required(tracker, "tracker").tracker.graph()}; });
}

pottsbp_code pottsbp_tracker_result(const pottsbp_tracker* tracker, const pottsbp_options* options,
                                    pottsbp_result** result, pottsbp_error** error) {
  return create(result, "result", error, [&] {
    const pottsbp::Tracker& own = required(tracker, "tracker").tracker;
    pottsbp::Result found = own.result(update_options(options));
    std::string summary = pottsbp::summary_json(own.graph(), own.options(), found, 0);
    return pottsbp_result{std::move(found), std::move(summary)};
  });
}
