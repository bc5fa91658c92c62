#include "model/probe.hpp"

#include <algorithm>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Calls answer(begin, end, answers) for blocks of the questions, which leaves 0 for those about the
// nodes of others.
template <typename Answer>
std::vector<NodeId> ask_owners(const Network& network, std::size_t questions,
                               std::size_t answer_count, const Answer& answer) {
  std::vector<NodeId> answers(answer_count);
  run_blocks(questions, probes_per_task(network), {},
             [&](std::size_t begin, std::size_t end) { answer(begin, end, answers); });
  network.peers().sum(answers);
  return answers;
}

// One answer for each question, from the own node that it is about.
template <typename PositionOf, typename Answer>
std::vector<NodeId> ask_each(const Network& network, std::size_t questions,
                             const PositionOf& position_of, const Answer& answer) {
  return ask_owners(network, questions, questions,
                    [&](std::size_t begin, std::size_t end, auto& answers) {
                      for (std::size_t at = begin; at < end; ++at) {
                        if (const auto node = network.sharing().own_node_at(position_of(at)))
                          answers[at] = answer(at, *node);
                      }
                    });
}

}  // namespace

std::size_t probes_per_task(const Network& network) {
  // Only reads that miss the cache repay a task.
  return network.neighbors.size() < tuning::shuffle_below_entries ? default_block_size
                                                                  : tuning::probes_per_task;
}

std::vector<Edge> probe_edges(const Network& network, std::span<const std::uint64_t> entries) {
  const Sharing& sharing = network.sharing();
  const std::vector<NodeId> ends = ask_owners(
      network, entries.size(), 2 * entries.size(),
      [&](std::size_t begin, std::size_t end, auto& answers) {
        NodeId source = 0;
        for (std::size_t at = begin; at < end; ++at) {
          const std::uint64_t entry = entries[at] - sharing.first_entry;
          if (entry >= network.neighbors.size()) continue;
          source = network.source_of(entry, network.offsets[source] <= entry ? source : 0);
          answers[2 * at] = sharing.position_of(source);
          answers[2 * at + 1] = sharing.position_of(network.neighbors[entry]);
        }
      });
  std::vector<Edge> edges(entries.size());
  for (std::size_t at = 0; at < edges.size(); ++at) edges[at] = {ends[2 * at], ends[2 * at + 1]};
  return edges;
}

std::vector<NodeId> probe_degrees(const Network& network, std::span<const NodeId> nodes) {
  return ask_each(
      network, nodes.size(), [&](std::size_t at) { return nodes[at]; },
      [&](std::size_t /*at*/, NodeId node) { return static_cast<NodeId>(network.degree(node)); });
}

Labels probe_labels(const Network& network, const Labels& labels, std::span<const NodeId> nodes) {
  return ask_each(
      network, nodes.size(), [&](std::size_t at) { return nodes[at]; },
      [&](std::size_t /*at*/, NodeId node) { return labels[node]; });
}

std::vector<NodeId> probe_neighbors(const Network& network, std::span<const RowSample> samples) {
  std::vector<std::size_t> first{0};
  for (const RowSample& sample : samples) first.push_back(first.back() + sample.count);
  return ask_owners(network, samples.size(), first.back(),
                    [&](std::size_t begin, std::size_t end, auto& answers) {
                      for (std::size_t at = begin; at < end; ++at) {
                        const auto node = network.sharing().own_node_at(samples[at].node);
                        if (!node) continue;
                        std::uint64_t entry = network.offsets[*node] + samples[at].first;
                        for (std::size_t place = first[at]; place < first[at + 1];
                             ++place, entry += samples[at].step)
                          answers[place] = network.sharing().position_of(network.neighbors[entry]);
                      }
                    });
}

std::vector<NodeId> probe_links(const Network& network, std::span<const Edge> pairs) {
  const Sharing& sharing = network.sharing();
  return ask_each(
      network, pairs.size(), [&](std::size_t at) { return pairs[at].source; },
      [&](std::size_t at, NodeId node) -> NodeId {
        const auto row = network.neighbors.subspan(network.offsets[node], network.degree(node));
        const auto position_of = [&](NodeId other) { return sharing.position_of(other); };
        const std::size_t below = count_below(row, pairs[at].target, position_of);
        return position_of(row[std::min(below, row.size() - 1)]) == pairs[at].target ? 1 : 0;
      });
}

}  // namespace pottsbp
