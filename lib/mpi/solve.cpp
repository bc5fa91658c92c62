#include "mpi/solve.hpp"

#include <chrono>
#include <set>
#include <utility>

#include "detect/check_options.hpp"
#include "detect/driver.hpp"
#include "detect/marginals.hpp"
#include "detect/numbering.hpp"
#include "detect/resolve.hpp"
#include "detect/sentences.hpp"
#include "machine/random.hpp"
#include "mpi/checkpoint.hpp"
#include "mpi/counts.hpp"
#include "mpi/options.hpp"
#include "mpi/pieces.hpp"

namespace pottsbp::mpi {
namespace {

// The communities that the pins of any rank name.
std::set<CommunityId> pinned_communities(Team& team, std::span<const Assignment> pins) {
  std::set<CommunityId> communities;
  const auto add = [&](CommunityId community) {
    communities.insert(community);
    if (communities.size() <= kernel::max_width) return;
    throw OptionError("pins in more than " + std::to_string(kernel::max_width) +
                      " communities are not supported across ranks");
  };
  for (const Assignment& pin : pins) add(pin.community);
  Parcels<CommunityId> own{{0}, {}};
  for (std::size_t rank = 0; rank < team.size(); ++rank) {
    own.items.insert(own.items.end(), communities.begin(), communities.end());
    own.first.push_back(own.items.size());
  }
  for (const CommunityId community : team.exchange(own).items) add(community);
  return communities;
}

// resolve() numbers the groups as their pins first appear. So on every rank the list begins with a
// pin for each pinned community, on a spare node.
Request agree_on_request(Team& team, const GraphShare& share, Options options,
                         std::span<const Assignment> pins) {
  NodeId spare = share.own_count();
  for (const CommunityId community : pinned_communities(team, pins)) {
    options.pins.push_back({spare++, community});
  }
  options.pins.insert(options.pins.end(), pins.begin(), pins.end());
  check_options(options, spare);
  return resolve(options, share.own_count(), share.node_count);
}

std::uint64_t hash_of_pins(Team& team, const GraphShare& share, std::span<const Assignment> pins) {
  std::uint64_t sum = 0;
  for (const Assignment& pin : pins) {
    sum += mix_bits(mix_bits(share.first_position + pin.node + 1) + pin.community);
  }
  return team.total(sum);
}

GraphFacts facts_of(Ranks& ranks, const std::stop_token& stop) {
  const GraphShare& share = ranks.share();
  return {.edges = share.edge_count,
          .components = count_pieces(ranks, Labels(share.row_count()), 1, stop)[0],
          .merged_repeats = share.merged_repeats,
          .weighted = share.weighted};
}

void write_result(const Instance& instance, const Options& options, Ranks& ranks, Finding& finding,
                  Result& result) {
  Context& context = instance.context;
  BeliefRows& rows = finding.solution.rows;
  ranks.exchange_rows(rows.row(0), rows.stride());
  const Labels groups = most_probable_labels(instance, rows);
  const PartitionCounts counts = count_partition(context, ranks.share(), groups, rows.groups());
  result.modularity = counts.modularity;
  for (const std::uint64_t pieces : count_pieces(ranks, groups, rows.groups(), context.stop)) {
    result.disconnected_communities += pieces > 1 ? 1 : 0;
  }
  result.labels.assign(groups.begin(), groups.begin() + instance.network.node_count());
  result.hierarchy.finest_groups = result.labels;
  const Labels numbers = number_communities(instance, finding, rows.groups(), result);
  result.hierarchy.levels = {{numbers, result.community_count, result.modularity}};
  result.hierarchy.level = 1;
  write_marginals(instance, rows, numbers, result);
  write_figures(instance, options, finding, result);
  write_likelihood(options, counts.pairs, result);
  if (finding.chose_count && !options.max_q && rows.groups() >= tuning::dense_limit) {
    context.notes.add(note::MoreGroupsPossible{tuning::dense_limit});
  }
  if (result.status == Status::no_structure) {
    note_causes_of_no_structure(facts_of(ranks, context.stop), context.notes);
  }
  write_notes(context.notes, result);
}

}  // namespace

void prepare_checkpoint(Team& team, const std::string& folder) {
  if (team.any(!folder.empty()) && folder.empty()) {
    throw OptionError("rank " + std::to_string(team.rank()) +
                      " has no checkpoint folder, but another rank has one");
  }
  if (folder.empty()) return;
  if (team.is_root()) CheckpointFolder(folder).prepare();
  team.meet();
}

ResultPart solve(Team& team, Workers& workers, const GraphShare& share, const Options& options,
                 std::span<const Assignment> pins, const std::string& checkpoint_folder) {
  const auto start = std::chrono::steady_clock::now();
  const Request request = agree_on_request(team, share, options, pins);
  Ranks ranks(team, share);
  Context context(workers, ranks, share.adjacency(), options);

  std::optional<Checkpoint> checkpoint;
  Resumption resumption;
  if (!checkpoint_folder.empty()) {
    checkpoint.emplace(checkpoint_folder, ranks, context,
                       hash_of_model(options) + hash_of_pins(team, share, pins));
    resumption = {[&](const Instance& instance) { return checkpoint->resume(instance); },
                  [&](const RunState& state) { checkpoint->save_if_due(state); }};
  }
  Outcome outcome =
      find_groups(context, request, Network(context, share.adjacency(), ModelChoice::of(request)),
                  std::move(resumption));
  const Solution& solution = outcome.finding.solution;
  if (checkpoint && outcome.finding.structure())
    checkpoint->save(solution.rows, solution.model, false);

  ResultPart part;
  write_result({context, request, outcome.network}, options, ranks, outcome.finding, part.result);
  part.node_count = share.node_count;
  part.edge_count = share.edge_count;
  part.bytes_per_sweep = share.ghost_count * solution.rows.stride() * sizeof(float);
  part.resumed_sweeps = checkpoint ? checkpoint->resumed_sweeps() : 0;
  part.result.statistics.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return part;
}

}  // namespace pottsbp::mpi
