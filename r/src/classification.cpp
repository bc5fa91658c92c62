#include "call.hpp"
#include "routines.hpp"
#include "vectors.hpp"

namespace pottsbp::r {

cpp11::sexp classify_nodes(SEXP graph, SEXP known, SEXP settings) {
  const Call call(settings);
  const auto* const whole = from_pointer<pottsbp_graph>(graph);
  const cpp11::list columns(known);
  const auto nodes = from_zero(columns["nodes"]);
  const auto labels = from_zero(columns["labels"]);
  const double* probabilities = doubles_or_null(columns["probabilities"]);
  const auto found = call.make<pottsbp_classification>([&](auto classification, auto error) {
    return pottsbp_classify(whole, nodes.size(), nodes.data(), labels.data(), probabilities,
                            call.options(), classification, error);
  });
  const std::size_t count = pottsbp_graph_node_count(whole);
  return named_list(
      {"labels"_nm = from_one({pottsbp_classification_labels(found.get()), count}),
       "confidence"_nm = to_doubles({pottsbp_classification_confidence(found.get()), count}),
       "summary"_nm = pottsbp_classification_summary(found.get())});
}

}  // namespace pottsbp::r
