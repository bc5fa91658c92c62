#include "totals.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

namespace pottsbp::cli {

Tally gather_tally(mpi::Communicator& comm, const Result& result) {
  struct Size {
    CommunityId community;
    std::uint64_t nodes;
  };
  const Tally own = tally(result.labels, result.confidence);
  ItemsByRank<Size> sent{std::vector<std::uint64_t>(comm.size() + 1, own.sizes.size()), {}};
  sent.first[0] = 0;
  for (const auto& [community, nodes] : own.sizes) sent.items.push_back({community, nodes});
  Tally all = own;
  std::map<CommunityId, std::uint64_t> sizes;
  for (const Size& size : comm.exchange(sent).items) sizes[size.community] += size.nodes;
  all.sizes.assign(sizes.begin(), sizes.end());
  comm.sum(std::span(&all.confidence_sum, 1));
  comm.sum(std::span(&all.uncertain_nodes, 1));
  return all;
}

std::string shared_summary(const Options& options, const mpi::ResultPart& part,
                           const RunTotals& totals) {
  auto summary = nlohmann::ordered_json::parse(
      summary_json(Graph(), options, part.result, totals.read_seconds));
  summary.at("nodes") = part.node_count;
  summary.at("edges") = part.edge_count;
  summary.at("weighted") = totals.weighted;
  summary.at("mean_confidence") = totals.tally.confidence_sum /
                                  static_cast<double>(std::max<std::uint64_t>(part.node_count, 1));
  summary["ranks"] = totals.ranks;
  summary["bytes_per_sweep"] = part.bytes_per_sweep;
  summary["resumed_sweeps"] = part.resumed_sweeps;
  summary["bytes_per_contraction"] = part.bytes_per_contraction;
  summary["bytes_sent"] = part.bytes_sent;
  return summary.dump(2) + '\n';
}

}  // namespace pottsbp::cli
