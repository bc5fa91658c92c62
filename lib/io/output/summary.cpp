#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "pottsbp/io.hpp"

namespace pottsbp {
namespace {

nlohmann::ordered_json summary_of_graph(const Graph& graph) {
  return {
      {"nodes", graph.node_count()}, {"edges", graph.edge_count()}, {"weighted", graph.weighted()}};
}

void add_trust(const Options& options, const Trust& trust, nlohmann::ordered_json& summary) {
  summary["features"] = options.features.column_count();
  summary["trust"] = {{"edges", trust.edges}, {"features", trust.features}};
}

std::string text_of_summary(const nlohmann::ordered_json& summary) {
  return summary.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string summary_json(const Graph& graph, const Options& options, const Result& result,
                         double read_seconds) {
  const Statistics& statistics = result.statistics;
  nlohmann::ordered_json summary = summary_of_graph(graph);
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
  add_trust(options, result.trust, summary);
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
  return text_of_summary(summary);
}

std::string classification_json(const Graph& graph, const Options& options,
                                const Classification& result, double read_seconds) {
  const auto unlabelled = static_cast<std::size_t>(std::ranges::count(result.labels, no_class));
  nlohmann::ordered_json summary = summary_of_graph(graph);
  summary["classes"] = result.class_count;
  summary["known_nodes"] = result.known_nodes;
  summary["unlabelled_nodes"] = unlabelled;
  summary["held_out_nodes"] = result.held_out_nodes;
  summary["held_out_accuracy"] = nullptr;
  if (result.held_out_accuracy) summary["held_out_accuracy"] = *result.held_out_accuracy;
  summary["mean_confidence"] =
      std::accumulate(result.confidence.begin(), result.confidence.end(), 0.0) /
      static_cast<double>(std::max<std::size_t>(result.labels.size() - unlabelled, 1));
  add_trust(options, result.trust, summary);
  summary["threads"] = result.threads;
  summary["seed"] = options.seed;
  summary["seconds"] = {{"read", read_seconds}, {"solve", result.seconds}};
  summary["warnings"] = result.warnings;
  return text_of_summary(summary);
}

}  // namespace pottsbp
