#include "mpi/solve.hpp"

#include <chrono>
#include <set>
#include <utility>

#include "detect/assembly.hpp"
#include "detect/check_options.hpp"
#include "detect/resolve.hpp"
#include "detect/warm_start.hpp"
#include "machine/page_pool.hpp"
#include "machine/random.hpp"
#include "mpi/checkpoint.hpp"
#include "mpi/mpi_peers.hpp"
#include "mpi/options.hpp"

namespace pottsbp::mpi {
namespace {

// resolve() numbers the groups as their assignments first appear. So on every rank the list begins
// with one for each community that any rank names, on a spare node.
std::vector<Assignment> with_all_communities(Peers& peers, std::span<const Assignment> own,
                                             NodeId& spare) {
  std::set<CommunityId> communities;
  for (const Assignment& assignment : own) communities.insert(assignment.community);
  const auto all = peers.gather(Labels(communities.begin(), communities.end())).items;
  communities.insert(all.begin(), all.end());
  std::vector<Assignment> list;
  for (const CommunityId community : communities) list.push_back({spare++, community});
  list.insert(list.end(), own.begin(), own.end());
  return list;
}

Request agree_on_request(const Sharing& sharing, Options options, const Priors& priors) {
  NodeId spare = sharing.own_nodes;
  options.pins = with_all_communities(*sharing.peers, priors.pins, spare);
  options.init = with_all_communities(*sharing.peers, priors.init, spare);
  check_options(options, spare);
  if (!sharing.has_positions()) refuse_what_needs_positions(options);
  return resolve(options, sharing.own_nodes, sharing.all_nodes);
}

// 0 for none.
std::uint64_t hash_of_assignments(const Sharing& sharing, std::span<const Assignment> own) {
  std::uint64_t sum = 0;
  for (const Assignment& one : own) {
    sum += mix_bits(mix_bits(sharing.first_position + one.node + 1) + one.community);
  }
  return sharing.peers->total(sum);
}

}  // namespace

void prepare_checkpoint(Communicator& comm, const std::string& folder) {
  if (comm.any(!folder.empty()) && folder.empty()) {
    throw OptionError("rank " + std::to_string(comm.rank()) +
                      " has no checkpoint folder, but another rank has one");
  }
  if (folder.empty()) return;
  if (comm.is_root()) CheckpointFolder(folder).prepare();
  comm.meet();
}

ResultPart solve(Communicator& comm, Workers& workers, const GraphShare& share,
                 const Options& options, const Priors& priors,
                 const std::string& checkpoint_folder) {
  const auto start = std::chrono::steady_clock::now();
  const std::uint64_t bytes_before = comm.bytes_received();
  const PagePool pool(workers);
  MpiPeers ranks(comm);
  const Adjacency graph = share.adjacency(ranks);
  const Request request = agree_on_request(graph.sharing, options, priors);
  Context context(workers, ranks, graph, options);

  std::optional<Checkpoint> checkpoint;
  if (!checkpoint_folder.empty()) {
    const std::uint64_t of_pins = hash_of_assignments(graph.sharing, priors.pins);
    const std::uint64_t of_init = hash_of_assignments(graph.sharing, priors.init);
    checkpoint.emplace(checkpoint_folder, comm, graph, context,
                       hash_of_model(options) + of_pins + 3 * of_init);
  }
  Network network(context, graph, ModelChoice::of(request));
  const Search search{context, request, network};
  const Instance instance = search.instance();
  Choice choice = search_and_choose(search, checkpoint ? checkpoint->resumption() : Resumption{});

  ResultPart part;
  part.bytes_per_sweep = static_cast<std::uint64_t>(choice.shown.lead().figures.bytes_per_sweep);
  part.result = assemble(instance, options, std::move(choice));
  explain_no_structure(graph, share.merged_repeats, options.stop, part.result);
  part.node_count = share.node_count;
  part.edge_count = share.edge_count;
  part.resumed_sweeps = checkpoint ? checkpoint->resumed_sweeps() : 0;
  part.bytes_sent = comm.total(comm.bytes_received() - bytes_before);
  part.bytes_per_contraction = std::move(context.spent.bytes_per_contraction);
  comm.sum(part.bytes_per_contraction);
  part.result.statistics.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return part;
}

}  // namespace pottsbp::mpi
