#include <chrono>

#include "c/handles.hpp"
#include "detect/option_text.hpp"
#include "machine/parallel.hpp"
#include "machine/workers.hpp"
#include "pottsbp/neighbors.hpp"

namespace pottsbp::c {
namespace {

template <typename Build>
pottsbp_code create_graph(const pottsbp_options* options, pottsbp_graph** graph,
                          pottsbp_error** error, const Build& build) {
  return create(graph, "graph", error, [&] {
    const auto start = std::chrono::steady_clock::now();
    const pottsbp_options given = or_defaults(options);
    Graph built;
    Workers(given.solving.threads, Numa::off).execute([&] {
      built = build(BuildOptions{.duplicates = given.duplicates, .stop = given.solving.stop});
    });
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return pottsbp_graph{built, taken.count()};
  });
}

template <typename Weight>
std::span<const Weight> optional_weights(const Weight* weights, std::uint64_t count) {
  return {weights, weights != nullptr ? count : 0};
}

template <typename Weight>
pottsbp_code graph_of_edges(uint32_t node_count, uint64_t edge_count, const uint32_t* sources,
                            const uint32_t* targets, const Weight* weights,
                            const pottsbp_options* options, pottsbp_graph** graph,
                            pottsbp_error** error) {
  return create_graph(options, graph, error, [&](const BuildOptions& how) {
    required_array(sources, edge_count, "sources");
    required_array(targets, edge_count, "targets");
    Buffer<Edge> edges(edge_count);
    for_each_index(edge_count, how.stop, [&](std::size_t index) {
      edges[index] = {sources[index], targets[index]};
    });
    return Graph::from_edges(node_count, edges, optional_weights(weights, edge_count), how);
  });
}

template <typename Weight>
pottsbp_code graph_of_ids(uint64_t edge_count, const uint64_t* sources, const uint64_t* targets,
                          const Weight* weights, const pottsbp_options* options,
                          pottsbp_graph** graph, pottsbp_error** error) {
  return create_graph(options, graph, error, [&](const BuildOptions& how) {
    const auto from = required_array(sources, edge_count, "sources");
    return Graph::from_ids(from, required_array(targets, edge_count, "targets"),
                           optional_weights(weights, edge_count), how);
  });
}

enum class Rows : std::uint8_t { copied, borrowed };

template <typename Weight>
pottsbp_code graph_of_rows(Rows use, uint32_t node_count, const uint64_t* offsets,
                           const uint32_t* neighbors, const Weight* weights,
                           const pottsbp_options* options, pottsbp_graph** graph,
                           pottsbp_error** error) {
  return create_graph(options, graph, error, [&](const BuildOptions& how) {
    const auto rows = required_array(offsets, std::uint64_t{node_count} + 1, "offsets");
    const auto ends = required_array(neighbors, rows.back(), "neighbors");
    const auto values = optional_weights(weights, rows.back());
    return use == Rows::borrowed ? Graph::borrow_csr(rows, ends, values, how)
                                 : Graph::from_csr(rows, ends, values, how);
  });
}

}  // namespace
}  // namespace pottsbp::c

using namespace pottsbp::c;

pottsbp_code pottsbp_graph_from_edges(uint32_t node_count, uint64_t edge_count,
                                      const uint32_t* sources, const uint32_t* targets,
                                      const double* weights, const pottsbp_options* options,
                                      pottsbp_graph** graph, pottsbp_error** error) {
  return graph_of_edges(node_count, edge_count, sources, targets, weights, options, graph, error);
}

pottsbp_code pottsbp_graph_from_edges_float(uint32_t node_count, uint64_t edge_count,
                                            const uint32_t* sources, const uint32_t* targets,
                                            const float* weights, const pottsbp_options* options,
                                            pottsbp_graph** graph, pottsbp_error** error) {
  return graph_of_edges(node_count, edge_count, sources, targets, weights, options, graph, error);
}

pottsbp_code pottsbp_graph_from_csr(uint32_t node_count, const uint64_t* offsets,
                                    const uint32_t* neighbors, const double* weights,
                                    const pottsbp_options* options, pottsbp_graph** graph,
                                    pottsbp_error** error) {
  return graph_of_rows(Rows::copied, node_count, offsets, neighbors, weights, options, graph,
                       error);
}

pottsbp_code pottsbp_graph_from_csr_float(uint32_t node_count, const uint64_t* offsets,
                                          const uint32_t* neighbors, const float* weights,
                                          const pottsbp_options* options, pottsbp_graph** graph,
                                          pottsbp_error** error) {
  return graph_of_rows(Rows::copied, node_count, offsets, neighbors, weights, options, graph,
                       error);
}

pottsbp_code pottsbp_graph_borrow_csr(uint32_t node_count, const uint64_t* offsets,
                                      const uint32_t* neighbors, const double* weights,
                                      const pottsbp_options* options, pottsbp_graph** graph,
                                      pottsbp_error** error) {
  return graph_of_rows(Rows::borrowed, node_count, offsets, neighbors, weights, options, graph,
                       error);
}

pottsbp_code pottsbp_graph_borrow_csr_float(uint32_t node_count, const uint64_t* offsets,
                                            const uint32_t* neighbors, const float* weights,
                                            const pottsbp_options* options, pottsbp_graph** graph,
                                            pottsbp_error** error) {
  return graph_of_rows(Rows::borrowed, node_count, offsets, neighbors, weights, options, graph,
                       error);
}

pottsbp_code pottsbp_graph_from_ids(uint64_t edge_count, const uint64_t* sources,
                                    const uint64_t* targets, const double* weights,
                                    const pottsbp_options* options, pottsbp_graph** graph,
                                    pottsbp_error** error) {
  return graph_of_ids(edge_count, sources, targets, weights, options, graph, error);
}

pottsbp_code pottsbp_graph_from_ids_float(uint64_t edge_count, const uint64_t* sources,
                                          const uint64_t* targets, const float* weights,
                                          const pottsbp_options* options, pottsbp_graph** graph,
                                          pottsbp_error** error) {
  return graph_of_ids(edge_count, sources, targets, weights, options, graph, error);
}

pottsbp_code pottsbp_graph_from_points(uint32_t point_count, uint32_t dimensions,
                                       const float* points, uint32_t k, const char* metric,
                                       const pottsbp_options* options, pottsbp_graph** graph,
                                       pottsbp_error** error) {
  return create_graph(
      options, graph, error, [&](const pottsbp::BuildOptions& how) -> pottsbp::Graph {
        const pottsbp::Options given = or_defaults(options).solving;
        const std::size_t word =
            pottsbp::parse_word(&required(metric, "metric"), {"euclidean", "cosine"});
        [[maybe_unused]] const auto values =
            required_array(points, std::uint64_t{point_count} * dimensions, "points");
        [[maybe_unused]] const pottsbp::NeighborOptions search{k,
                                                               static_cast<pottsbp::Metric>(word),
                                                               given.seed,
                                                               given.threads,
                                                               given.deterministic,
                                                               how.stop};
#ifdef POTTSBP_HAS_NEIGHBORS
        return nearest_neighbors(values, dimensions, search);
#else
    throw pottsbp::Error("this library was built without hnswlib");
#endif
      });
}

void pottsbp_graph_free(pottsbp_graph* graph) { delete graph; }

uint32_t pottsbp_graph_node_count(const pottsbp_graph* graph) {
  return graph != nullptr ? graph->graph.node_count() : 0;
}

uint64_t pottsbp_graph_edge_count(const pottsbp_graph* graph) {
  return graph != nullptr ? graph->graph.edge_count() : 0;
}

uint64_t pottsbp_graph_self_loops_dropped(const pottsbp_graph* graph) {
  return graph != nullptr ? graph->graph.self_loops_dropped() : 0;
}

uint64_t pottsbp_graph_duplicates_merged(const pottsbp_graph* graph) {
  return graph != nullptr ? graph->graph.duplicates_merged() : 0;
}

const uint64_t* pottsbp_graph_ids(const pottsbp_graph* graph) {
  return graph != nullptr && !graph->graph.ids().empty() ? graph->graph.ids().data() : nullptr;
}
