#include <utility>
#include <vector>

#include "c/handles.hpp"
#include "pottsbp/io.hpp"

struct pottsbp_classification {
  pottsbp::Classification found;
  std::string summary;
};

using namespace pottsbp::c;

pottsbp_code pottsbp_classify(const pottsbp_graph* graph, uint64_t count, const uint32_t* nodes,
                              const uint32_t* labels, const double* probabilities,
                              const pottsbp_options* options,
                              pottsbp_classification** classification, pottsbp_error** error) {
  return create(classification, "classification", error, [&] {
    required_array(nodes, count, "nodes");
    required_array(labels, count, "labels");
    std::vector<pottsbp::KnownLabel> known(count);
    for (std::uint64_t at = 0; at < count; ++at)
      known[at] = {nodes[at], labels[at], probabilities != nullptr ? probabilities[at] : 1};
    const pottsbp::Options given = or_defaults(options).solving;
    pottsbp::Classification found = classify(required(graph, "graph").graph, known, given);
    std::string summary = classification_json(graph->graph, given, found, graph->build_seconds);
    return pottsbp_classification{std::move(found), std::move(summary)};
  });
}

void pottsbp_classification_free(pottsbp_classification* classification) { delete classification; }

const uint32_t* pottsbp_classification_labels(const pottsbp_classification* classification) {
  return classification != nullptr ? classification->found.labels.data() : nullptr;
}

const float* pottsbp_classification_confidence(const pottsbp_classification* classification) {
  return classification != nullptr ? classification->found.confidence.data() : nullptr;
}

const uint64_t* pottsbp_classification_marginal_offsets(
    const pottsbp_classification* classification) {
  return classification != nullptr ? classification->found.marginals.offsets.data() : nullptr;
}

const uint32_t* pottsbp_classification_marginal_labels(
    const pottsbp_classification* classification) {
  return classification != nullptr ? classification->found.marginals.communities.data() : nullptr;
}

const float* pottsbp_classification_marginal_probabilities(
    const pottsbp_classification* classification) {
  return classification != nullptr ? classification->found.marginals.probabilities.data() : nullptr;
}

const char* pottsbp_classification_warning(const pottsbp_classification* classification,
                                           uint32_t index) {
  if (classification == nullptr || index >= classification->found.warnings.size()) return nullptr;
  return classification->found.warnings[index].c_str();
}

const char* pottsbp_classification_summary(const pottsbp_classification* classification) {
  return classification != nullptr ? classification->summary.c_str() : "";
}
