#include <algorithm>
#include <tuple>
#include <utility>

#include "mpi/deal.hpp"
#include "mpi/options.hpp"
#include "mpi/solve.hpp"
#include "pottsbp/mpi.hpp"

namespace pottsbp::mpi {
namespace {

void sort_by_node(std::vector<GlobalAssignment>& pins) {
  std::sort(pins.begin(), pins.end(), [](GlobalAssignment one, GlobalAssignment other) {
    return std::tie(one.node, one.community) < std::tie(other.node, other.community);
  });
}

// Sends each assignment to the owner of its node, and returns those that came. Those for a node
// that no edge has go to unknown(node).
template <typename Unknown>
std::vector<Assignment> deal_assignments(Communicator& comm, const GraphShare& share,
                                         const std::string& name,
                                         std::span<const GlobalAssignment> given,
                                         const Unknown& unknown) {
  ItemsByRank<GlobalAssignment> sent{{}, {given.begin(), given.end()}};
  sort_by_node(sent.items);
  sent.first = share.owners.cut(sent.items, [](GlobalAssignment one) { return one.node; });
  std::vector<GlobalAssignment> received = comm.exchange(sent).items;
  sort_by_node(received);
  std::vector<Assignment> own;
  for (const GlobalAssignment& one : received) {
    const std::optional<NodeId> node = share.find_own(one.node);
    if (!node) {
      unknown(one.node);
      continue;
    }
    if (own.empty() || own.back().node != *node) own.push_back({*node, one.community});
    if (own.back().community == one.community) continue;
    throw OptionError(name + " put node " + std::to_string(one.node) + " in two communities, " +
                      std::to_string(own.back().community) + " and " +
                      std::to_string(one.community));
  }
  return own;
}

ResultPart solve_with_priors(Communicator& comm, Workers& workers, const GraphPart& graph,
                             const GraphShare& share, const Options& options,
                             const std::string& checkpoint) {
  const auto refuse = [](GlobalId node) {
    throw OptionError("the pins name node " + std::to_string(node) + ", which no edge has");
  };
  std::uint64_t skipped = 0;
  const Priors priors{deal_assignments(comm, share, "the pins", graph.pins, refuse),
                      deal_assignments(comm, share, "the labels of init", graph.init,
                                       [&](GlobalId /*node*/) { ++skipped; })};
  skipped = comm.total(skipped);
  ResultPart part = solve(comm, workers, share, options, priors, checkpoint);
  if (skipped > 0) {
    part.result.warnings.push_back(
        "The warm start names nodes that no edge has, which were skipped (" +
        std::to_string(skipped) + " of them).");
  }
  return part;
}

GraphShare share_graph(Communicator& comm, const GraphPart& graph, const std::stop_token& stop) {
  if (comm.gather(graph.duplicates)[0] != graph.duplicates) {
    throw OptionError("rank " + std::to_string(comm.rank()) +
                      " has another rule for duplicates than rank 0");
  }
  return build_share(comm, deal_edges(comm, graph.edges, graph.weights, stop),
                     {graph.duplicates, stop}, {});
}

}  // namespace

ResultPart detect(MPI_Comm communicator, const GraphPart& graph, const Options& options,
                  const std::string& checkpoint) {
  Communicator comm(communicator);
  ResultPart part;
  comm.run([&] {
    const Options agreed = agree_on_options(comm, options);
    prepare_checkpoint(comm, checkpoint);
    Workers workers(agreed.threads, agreed.numa);
    workers.execute([&] {
      GraphShare share = share_graph(comm, graph, agreed.stop);
      part = solve_with_priors(comm, workers, graph, share, agreed, checkpoint);
      part.nodes = std::move(share.ids);
    });
  });
  return part;
}

}  // namespace pottsbp::mpi
