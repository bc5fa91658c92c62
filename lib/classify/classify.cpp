#include "pottsbp/classify.hpp"

#include <algorithm>
#include <chrono>
#include <string>
#include <utility>

#include "classify/setting.hpp"
#include "core/pieces.hpp"
#include "core/tuning.hpp"
#include "detect/check_options.hpp"
#include "detect/marginals.hpp"
#include "features/profiles.hpp"
#include "machine/page_pool.hpp"
#include "walk/beliefs.hpp"

namespace pottsbp {
namespace {

std::vector<FeatureView> views_of(const GraphWalk& walk, const Options& options,
                                  std::vector<std::string>& warnings) {
  std::vector<FeatureView> views;
  std::optional<Tall> points = embed(walk, options.features, options.seed, warnings);
  if (!points) return views;
  const double step_weight = measure_likeness(walk, *points, options.seed).step_weight;
  views.push_back({std::move(*points), 1});
  if (step_weight == 0) return views;
  Profiles profiles = make_profiles(walk, views[0].points, step_weight, options.seed);
  views.push_back({std::move(profiles.points), profiles.trust.features});
  return views;
}

// Writes each node's classes, the most probable first. Features reach every node.
void write_classes(const Setting& setting, const Tall& beliefs, Classification& result) {
  const std::stop_token& stop = setting.walk.context().stop;
  const std::uint32_t classes = setting.known.class_count();
  const std::size_t nodes = beliefs.rows();
  Array<std::uint8_t> reached(label_bound(setting.components), setting.views.empty() ? 0 : 1);
  for (const Source& source : setting.known.sources) reached[setting.components[source.node]] = 1;
  Marginals& marginals = result.marginals = list_beliefs(
      beliefs, classes, [&](std::size_t node) { return reached[setting.components[node]] == 0; },
      stop);
  relabel(marginals.communities, setting.known.numbers, stop);
  resize_in_parallel(result.labels, nodes);
  resize_in_parallel(result.confidence, nodes);
  for_each_index(nodes, stop, [&](std::size_t node) {
    const bool has_class = row_length(marginals, node) > 0;
    result.labels[node] = has_class ? marginals.communities[marginals.offsets[node]] : no_class;
    result.confidence[node] = has_class ? marginals.probabilities[marginals.offsets[node]] : 0;
  });
}

void add_class_warnings(const Setting& setting, Classification& result) {
  if (const std::uint64_t repulsive = setting.walk.repulsive_edges(); repulsive > 0) {
    result.warnings.push_back(
        "Edges of negative weight are left out: " + std::to_string(repulsive) + " in all.");
  }
  if (const auto unreached = std::ranges::count(result.labels, no_class); unreached > 0) {
    result.warnings.push_back("Nodes with no path to a known node have no label: " +
                              std::to_string(unreached) + " in all.");
  }
}

Classification classify_on(Workers& workers, const Graph& graph, const KnownNodes& known,
                           const Options& options) {
  const PagePool pool(workers);
  Peers alone;
  Context context(workers, alone, Adjacency::of(graph), options);
  // Four matrices for the diffusion, or one and the marginals.
  const double floats =
      4.0 * static_cast<double>(std::max<std::size_t>(Tall::width_for(known.class_count()), 8)) +
      (options.features.empty() ? 0 : 2 * point_width);
  context.require_memory((4 * floats + 32) * graph.node_count(),
                         "give fewer classes, or raise the memory limit");
  context.report(Phase::preparing);
  const GraphWalk walk(context, graph, options.simd);
  Classification result;
  Setting setting{walk, known, connected_pieces(Adjacency::of(graph), nullptr, context.stop),
                  views_of(walk, options, result.warnings)};
  close_gaps(setting.components, graph.node_count(), context.stop);
  context.report(Phase::refining, {.q = known.class_count()});
  const ClassBeliefs beliefs =
      known.class_count() > 1 ? weigh_classes(setting) : rank_by_one_class(setting, options.seed);
  context.report(Phase::results);
  write_classes(setting, beliefs.rows, result);
  add_class_warnings(setting, result);
  result.class_count = known.class_count();
  result.known_nodes = static_cast<NodeId>(known.sources.size());
  result.held_out_nodes = beliefs.held_out;
  if (beliefs.held_out > 0)
    result.held_out_accuracy = static_cast<double>(beliefs.right) / beliefs.held_out;
  result.trust = beliefs.trust;
  result.threads = workers.thread_count();
  return result;
}

}  // namespace

Classification classify(const Graph& graph, std::span<const KnownLabel> known,
                        const Options& options) {
  const auto start = std::chrono::steady_clock::now();
  check_classify_options(options, graph.node_count());
  const KnownNodes checked(known, graph.node_count(), options.seed);
  Workers workers(options.threads,
                  graph.edge_count() < tuning::numa_edges ? Numa::off : options.numa);
  Classification result;
  workers.execute([&] { result = classify_on(workers, graph, checked, options); });
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace pottsbp
