#include "solver/open_graph.hpp"

#include <algorithm>
#include <optional>

#include "machine/parallel.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

// Edges inside one group.
struct Inside {
  float edges = 0;
  float weight = 0;
};

struct OpenEdge {
  NodeId other;
  float weight;
};

class OpenGraphBuilder {
 public:
  OpenGraphBuilder(const Instance& instance, const BeliefRows& rows, const Labels& labels,
                   OpenGraph& graph)
      : context_(instance.context),
        network_(instance.network),
        rows_(rows),
        labels_(labels),
        graph_(graph),
        first_(context_.task_count() + 1),
        codes_(network_.row_count()) {}

  void number_nodes(std::span<const std::uint8_t> open) {
    context_.for_each_task([&](std::size_t task, NodeId first, NodeId last) {
      first_[task] = std::count(open.begin() + first, open.begin() + last, 1);
    });
    const std::uint64_t count = exclusive_prefix_sum(first_, context_.stop);
    const auto ghosts = open.subspan(network_.node_count());
    if (count + ghosts.size() + rows_.groups() > last_code) {
      throw MemoryError(
          "the groups and the nodes in doubt are more than 2^32 together; give a max_q");
    }
    graph_.nodes.resize(count);
    context_.for_each_task([&](std::size_t task, NodeId first, NodeId last) {
      auto index = static_cast<NodeId>(first_[task]);
      for (NodeId node = first; node < last; ++node) {
        if (index < first_[task + 1]) graph_.nodes[index] = node;
        codes_[node] = open[node] != 0 ? last_code - index : labels_[node];
        index += open[node];
      }
    });
    for (NodeId ghost = network_.node_count(); ghost < open.size(); ++ghost) {
      codes_[ghost] =
          open[ghost] != 0 ? last_code - static_cast<NodeId>(graph_.nodes.size()) : labels_[ghost];
      if (open[ghost] != 0) graph_.nodes.push_back(ghost);
    }
  }

  // Across processes a node must stay in its round, which is when its ghosts expect it.
  void cut_into_tasks() {
    if (context_.peers.alone()) {
      graph_.first_node = cut_tasks(graph_.offsets);
      return;
    }
    graph_.first_node.assign(first_.begin(), first_.end());
    graph_.boundary = network_.sharing().boundary->among([&](NodeId node) {
      return codes_[node] >= rows_.groups() ? std::optional(last_code - codes_[node])
                                            : std::nullopt;
    });
  }

  void link_nodes() {
    const std::size_t count = first_.back();
    graph_.offsets = Buffer<std::uint64_t>(count + 1);
    graph_.offsets[count] = 0;
    graph_.propensity = Buffer<float>(count);
    graph_.beliefs = Buffer<float>(graph_.nodes.size() * kernel::sparse_stride);
    graph_.settled_links = Buffer<kernel::SettledLinks>(count);
    insides_ = Buffer<Inside>(count);
    std::vector<std::vector<OpenEdge>> parts(context_.task_count());
    context_.for_each_task([&](std::size_t task, NodeId /*first*/, NodeId /*last*/) {
      std::uint64_t most = 0;
      for (std::size_t index = first_[task]; index < first_[task + 1]; ++index)
        most += network_.degree(graph_.nodes[index]);
      Buffer<OpenEdge> edges(most);
      OpenEdge* next = edges.data();
      for (std::size_t index = first_[task]; index < first_[task + 1]; ++index) {
        next += graph_.offsets[index] = read_node(index, next);
      }
      parts[task].assign(edges.data(), next);
    });
    store_edges(parts);
  }

  // Takes the open nodes and their edges out of the summary of all.
  void leave_settled(BlockSummary& summary) const {
    for (std::size_t index = 0; index < graph_.own_count(); ++index) {
      GroupSums own = GroupSums::of_node(graph_.propensity[index], 1);
      own += {.edges = insides_[index].edges, .weight = insides_[index].weight};
      summary[labels_[graph_.nodes[index]]] -= own;
    }
    sum_over_peers(context_.peers, summary);
    for (GroupSums& group : summary) {
      if (group.members == 0) group = {};
      if (group.edges == 0) group.weight = 0;
    }
  }

 private:
  // A node's code is its label if it is settled, and otherwise this less its place among the open.
  static constexpr NodeId last_code = no_group - 1;

  // Returns the number of its edges to open nodes.
  std::size_t read_node(std::size_t index, OpenEdge* const edges) {
    const NodeId node = graph_.nodes[index];
    graph_.propensity[index] = network_.propensity[node];
    std::copy_n(rows_.row(node), kernel::sparse_stride,
                &graph_.beliefs[index * kernel::sparse_stride]);
    std::array<CommunityId, kernel::candidates> groups{};
    for (std::uint32_t lane = 0; lane < groups.size(); ++lane)
      groups[lane] = rows_.candidate(node, lane);
    const CommunityId label = labels_[node];
    const NodeId group_count = rows_.groups();
    kernel::SettledLinks links{};
    Inside inside;
    OpenEdge* next = edges;
    for (std::uint64_t edge = network_.offsets[node]; edge < network_.offsets[node + 1]; ++edge) {
      const NodeId code = codes_[network_.neighbors[edge]];
      const float weight = network_.weight(edge);
      const float present = weight != 0 ? 1 : 0;
      *next = {last_code - code, weight};
      next += code >= group_count ? 1 : 0;
      for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
        const float matches = groups[lane] == code ? 1 : 0;
        links.edges[lane] += matches * present;
        links.weight[lane] += matches * weight;
      }
    }
    for (const OpenEdge* edge = edges; edge < next; ++edge) {
      const auto half = 0.5F * static_cast<float>(labels_[graph_.nodes[edge->other]] == label);
      inside = {inside.edges + (edge->weight != 0 ? half : 0), inside.weight + half * edge->weight};
    }
    const auto lane = std::find(groups.begin(), groups.end(), label) - groups.begin();
    const Inside settled = lane < kernel::candidates ? Inside{links.edges[lane], links.weight[lane]}
                                                     : links_to_settled(node, label);
    insides_[index] = {inside.edges + settled.edges, inside.weight + settled.weight};
    graph_.settled_links[index] = links;
    return static_cast<std::size_t>(next - edges);
  }

  [[nodiscard]] Inside links_to_settled(NodeId node, CommunityId group) const {
    Inside sum;
    for (std::uint64_t edge = network_.offsets[node]; edge < network_.offsets[node + 1]; ++edge) {
      if (codes_[network_.neighbors[edge]] != group || network_.weight(edge) == 0) continue;
      sum = {sum.edges + 1, sum.weight + network_.weight(edge)};
    }
    return sum;
  }

  void store_edges(std::vector<std::vector<OpenEdge>>& parts) {
    const std::uint64_t entries = exclusive_prefix_sum(graph_.offsets, context_.stop);
    graph_.neighbors = Buffer<NodeId>(entries);
    if (network_.weighted()) {
      graph_.weights = Buffer<float>(entries + weight_padding);
      std::fill(graph_.weights.begin() + entries, graph_.weights.end(), 0.F);
    }
    context_.for_each_task([&](std::size_t task, NodeId /*first*/, NodeId /*last*/) {
      std::uint64_t at = graph_.offsets[first_[task]];
      for (const OpenEdge edge : std::exchange(parts[task], {})) {
        if (network_.weighted()) graph_.weights[at] = edge.weight;
        graph_.neighbors[at++] = edge.other;
      }
    });
  }

  const Context& context_;
  const Network& network_;
  const BeliefRows& rows_;
  const Labels& labels_;
  OpenGraph& graph_;
  std::vector<std::uint64_t> first_;  // The first open node of each of the context's tasks.
  Buffer<NodeId> codes_;
  Buffer<Inside> insides_;  // Under the labels. An edge between open nodes is half each end's.
};

}  // namespace

OpenGraph::OpenGraph(const Instance& instance, const BeliefRows& rows,
                     std::span<const std::uint8_t> open, const SummarizedLabels& first)
    : settled(counted_once(instance.context.peers, first.summary)) {
  OpenGraphBuilder builder(instance, rows, first.labels, *this);
  builder.number_nodes(open);
  builder.link_nodes();
  builder.cut_into_tasks();
  builder.leave_settled(settled);
}

}  // namespace pottsbp
