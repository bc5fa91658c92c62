#include <nlohmann/json.hpp>
#include <numeric>

#include "pottsbp/io.hpp"

namespace pottsbp {

std::string summary_json(const Graph& graph, const Options& options, const Result& result,
                         double read_seconds) {
  const Statistics& statistics = result.statistics;
  nlohmann::ordered_json summary;
  summary["nodes"] = graph.node_count();
  summary["edges"] = graph.edge_count();
  summary["weighted"] = graph.weighted();
  summary["communities"] = result.community_count;
  summary["disconnected_communities"] = result.disconnected_communities;
  summary["level"] = result.hierarchy.level;
  summary["levels"] = nlohmann::ordered_json::array();
  for (const Hierarchy::Level& level : result.hierarchy.levels) {
    summary["levels"].push_back(
        {{"communities", level.community_count}, {"modularity", level.modularity}});
  }
  summary["status"] = to_string(result.status);
  summary["evidence"] = result.evidence;
  summary["mean_confidence"] =
      std::accumulate(result.confidence.begin(), result.confidence.end(), 0.0) /
      static_cast<double>(std::max<std::size_t>(result.confidence.size(), 1));
  summary["modularity"] = result.modularity;
  summary["log_likelihood"] = result.log_likelihood;
  summary["free_energy"] = result.free_energy;
  summary["j"] = result.j;
  summary["j_prime"] = result.j_prime;
  summary["p_in"] = result.p_in;
  summary["p_out"] = result.p_out;
  summary["model"] = to_string(result.model);
  summary["method"] = to_string(options.method);
  summary["schedule"] = to_string(options.schedule);
  summary["start"] = to_string(result.start);
  summary["plan"] = to_string(result.plan);
  summary["regions"] = statistics.regions;
  summary["sweeps"] = statistics.sweeps;
  summary["message_updates"] = statistics.message_updates;
  summary["damping"] = statistics.damping;
  summary["threads"] = statistics.threads;
  summary["simd"] = to_string(statistics.simd);
  summary["seed"] = options.seed;
  summary["seconds"]["read"] = read_seconds;
  summary["seconds"]["solve"] = statistics.seconds;
  for (const auto& [name, seconds] : statistics.phases) summary["seconds"][name] = seconds;
  summary["adjustments"] = result.adjustments;
  summary["warnings"] = result.warnings;
  summary["residuals"] = statistics.residuals;
  return summary.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace pottsbp
