#include <utility>

#include "call.hpp"
#include "routines.hpp"
#include "vectors.hpp"

namespace pottsbp::r {
namespace {

cpp11::sexp describe_graph(Owned<pottsbp_graph> graph) {
  const auto self_loops = static_cast<double>(pottsbp_graph_self_loops_dropped(graph.get()));
  const auto repeats = static_cast<double>(pottsbp_graph_duplicates_merged(graph.get()));
  return named_list({"pointer"_nm = to_pointer(std::move(graph)), "self_loops"_nm = self_loops,
                     "repeats"_nm = repeats});
}

}  // namespace

cpp11::sexp graph_from_edges(SEXP node_count, SEXP edges, SEXP settings) {
  const Call call(settings);
  const auto nodes = cpp11::as_cpp<std::uint32_t>(node_count);
  const EdgeColumns given(edges);
  return describe_graph(call.make<pottsbp_graph>([&](auto graph, auto error) {
    return pottsbp_graph_from_edges(nodes, given.sources.size(), given.sources.data(),
                                    given.targets.data(), given.weights, call.options(), graph,
                                    error);
  }));
}

cpp11::sexp graph_from_rows(SEXP rows, SEXP settings) {
  const Call call(settings);
  const SparseRows given(rows);
  return describe_graph(call.make<pottsbp_graph>([&](auto graph, auto error) {
    return pottsbp_graph_from_csr(given.count(), given.offsets.data(), given.columns.data(),
                                  given.values, call.options(), graph, error);
  }));
}

cpp11::sexp free_graph(SEXP graph) {
  pottsbp_graph_free(from_pointer<pottsbp_graph>(graph));
  R_ClearExternalPtr(graph);
  return R_NilValue;
}

}  // namespace pottsbp::r
