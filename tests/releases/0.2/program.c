/* A program for pottsbp 0.2. It calls every function, through that release's own header. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pottsbp.h"

#define REQUIRE(condition) require((condition), #condition)

enum { clique_size = 8, nodes = 4 * clique_size, edges = 4 * (28 + 1) };

static void require(int holds, const char* condition) {
  if (holds) return;
  fprintf(stderr, "not so: %s\n", condition);
  exit(1);
}

static pottsbp_graph* ring_of_cliques(void) {
  uint32_t sources[edges + 2];
  uint32_t targets[edges + 2];
  uint64_t count = 0;
  pottsbp_graph* graph = NULL;
  for (uint32_t node = 0; node < nodes; ++node) {
    const uint32_t end = node - node % clique_size + clique_size;
    for (uint32_t other = node + 1; other < end || other == node + 1; ++other) {
      sources[count] = node;
      targets[count++] = other % nodes;
    }
  }
  sources[count] = targets[count] = sources[count + 1] = 1; /* A self-loop, and a repeat. */
  targets[count + 1] = 0;
  REQUIRE(!pottsbp_graph_from_edges(nodes, count + 2, sources, targets, NULL, NULL, &graph, NULL));
  REQUIRE(pottsbp_graph_node_count(graph) == nodes && pottsbp_graph_edge_count(graph) == edges);
  REQUIRE(pottsbp_graph_self_loops_dropped(graph) == 1);
  REQUIRE(pottsbp_graph_duplicates_merged(graph) == 1);
  return graph;
}

static int count_sweeps(const pottsbp_progress* progress, void* calls) {
  REQUIRE(progress->phase != NULL && progress->sweep <= progress->max_sweeps);
  ++*(int*)calls;
  return 0;
}

static void check_result(const pottsbp_result* result) {
  const uint32_t* labels = pottsbp_result_labels(result);
  const uint64_t* offsets = pottsbp_result_marginal_offsets(result);
  uint32_t at_level[nodes];
  REQUIRE(pottsbp_result_status(result) == POTTSBP_STATUS_CONVERGED);
  REQUIRE(pottsbp_result_node_count(result) == nodes);
  REQUIRE(pottsbp_result_community_count(result) == 4);
  REQUIRE(pottsbp_result_evidence(result) > 0 && pottsbp_result_modularity(result) > 0.7);
  REQUIRE(pottsbp_result_level(result) <= pottsbp_result_level_count(result));
  REQUIRE(!pottsbp_result_level_labels(result, pottsbp_result_level(result), at_level, NULL));
  for (uint32_t node = 0; node < nodes; ++node) {
    REQUIRE(labels[node] == labels[node - node % clique_size] && labels[node] == at_level[node]);
    REQUIRE(pottsbp_result_confidence(result)[node] > 0.9);
    REQUIRE(pottsbp_result_marginal_communities(result)[offsets[node]] == labels[node]);
    REQUIRE(pottsbp_result_marginal_probabilities(result)[offsets[node]] > 0.9);
  }
  REQUIRE(pottsbp_result_warning(result, 0) == NULL);
  REQUIRE(strstr(pottsbp_result_summary(result), "\"modularity\"") != NULL);
}

static void check_failures(const pottsbp_graph* graph, pottsbp_options* options) {
  const uint64_t offsets[] = {0, 1, 1};
  const uint32_t no_node[] = {2};
  pottsbp_error* error = NULL;
  pottsbp_graph* broken = NULL;
  pottsbp_result* result = NULL;
  pottsbp_stop* stop = NULL;
  REQUIRE(pottsbp_options_set(options, "colour", "red", &error) == POTTSBP_ERROR_OPTION);
  REQUIRE(strstr(pottsbp_error_message(error), "colour") != NULL);
  pottsbp_error_free(error);
  REQUIRE(pottsbp_graph_from_csr(2, offsets, no_node, NULL, NULL, &broken, NULL) ==
          POTTSBP_ERROR_INPUT);
  REQUIRE(pottsbp_detect(NULL, NULL, &result, NULL) == POTTSBP_ERROR_ARGUMENT);
  REQUIRE(!pottsbp_stop_new(&stop, NULL) && !pottsbp_options_set_stop(options, stop, NULL));
  pottsbp_stop_request(stop);
  REQUIRE(pottsbp_detect(graph, options, &result, NULL) == POTTSBP_ERROR_CANCELLED);
  pottsbp_stop_free(stop);
}

int main(void) {
  const uint32_t first_node[] = {0};
  const uint32_t last_community[] = {3};
  int calls = 0;
  pottsbp_graph* graph = ring_of_cliques();
  pottsbp_options* options = NULL;
  pottsbp_result* result = NULL;
  pottsbp_result* other = NULL;
  REQUIRE(strcmp(pottsbp_version(), "0.2.0") >= 0);
  REQUIRE(!pottsbp_options_new(&options, NULL));
  REQUIRE(!pottsbp_options_set(options, "deterministic", "true", NULL));
  REQUIRE(!pottsbp_options_set_progress(options, count_sweeps, &calls, NULL));
  REQUIRE(!pottsbp_detect(graph, options, &result, NULL) && calls > 0);
  check_result(result);

  REQUIRE(!pottsbp_options_set_number(options, "q", 2, NULL));
  REQUIRE(!pottsbp_cut(graph, result, options, &other, NULL));
  REQUIRE(pottsbp_result_community_count(other) == 2);
  pottsbp_result_free(other);

  REQUIRE(!pottsbp_options_set(options, "q", "4", NULL));
  REQUIRE(!pottsbp_options_set_pins(options, 1, first_node, last_community, NULL));
  REQUIRE(!pottsbp_options_set_init(options, 1, first_node, last_community, NULL));
  REQUIRE(!pottsbp_detect(graph, options, &other, NULL) && pottsbp_result_labels(other)[1] == 3);
  pottsbp_result_free(other);

  check_failures(graph, options);
  pottsbp_result_free(result);
  pottsbp_options_free(options);
  pottsbp_graph_free(graph);
  return 0;
}
