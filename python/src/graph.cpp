#include "pottsbp/graph.hpp"

#include <span>

#include "bindings.hpp"
#include "call.hpp"
#include "io/state/by_name.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp::python {
namespace {

using EdgeArray = nb::ndarray<const NodeId, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

template <class Builder>
Graph build(std::string_view duplicates, Threads threads, Builder builder) {
  Call call;
  const BuildOptions options{.duplicates = parse_duplicates(duplicates), .stop = call.stop()};
  Graph graph;
  call.run_parallel(threads, [&] { graph = builder(options); });
  return graph;
}

Graph from_edges(NodeId node_count, const EdgeArray& ends, const Column<double>& weights,
                 std::string_view duplicates, Threads threads) {
  static_assert(sizeof(Edge) == 2 * sizeof(NodeId), "a row of the array is an Edge");
  const std::span edges(reinterpret_cast<const Edge*>(ends.data()), ends.shape(0));
  return build(duplicates, threads, [&](const BuildOptions& options) {
    return Graph::from_edges(node_count, edges, span_of(weights), options);
  });
}

Graph from_csr(const Column<std::uint64_t>& offsets, const Column<NodeId>& neighbors,
               const Column<double>& weights, std::string_view duplicates, Threads threads) {
  return build(duplicates, threads, [&](const BuildOptions& options) {
    return Graph::from_csr(span_of(offsets), span_of(neighbors), span_of(weights), options);
  });
}

nb::tuple read_file(const nb::bytes& path, ReadOptions options, std::string_view duplicates,
                    Threads threads, const std::optional<ReadOptions>& saved, bool batch) {
  Call call;
  options.duplicates = parse_duplicates(duplicates);
  options.stop = call.stop();
  const std::string name(path.c_str(), path.size());
  GraphFile file;
  call.run_parallel(threads, [&] {
    file = saved ? (batch ? io::read_batch : io::read_next_graph)(name, options, *saved)
                 : read_graph(name, options);
  });
  const ReadReport& report = file.report;
  return nb::make_tuple(
      file.graph, file.names, report.notes, report.warnings,
      nb::make_tuple(report.source_column, report.target_column, report.weight_column));
}

nb::list list_of(const NodeNames& names) {
  nb::list list;
  for (NodeId node = 0; node < names.size(); ++node) list.append(names[node]);
  return list;
}

nb::list bytes_of(const NodeNames& names) {
  nb::list list;
  for (NodeId node = 0; node < names.size(); ++node) {
    const std::string name = names[node];
    list.append(nb::bytes(name.data(), name.size()));
  }
  return list;
}

}  // namespace

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("node_count", &Graph::node_count)
      .def_prop_ro("edge_count", &Graph::edge_count)
      .def_prop_ro("weighted", &Graph::weighted)
      .def_prop_ro("self_loops_dropped", &Graph::self_loops_dropped)
      .def_prop_ro("duplicates_merged", &Graph::duplicates_merged);
  nb::class_<NodeNames>(module, "NodeNames")
      .def("__len__", &NodeNames::size)
      .def("tolist", list_of)
      .def("tobytes", bytes_of);

  const auto threads = nb::arg("threads").none();
  module.def("from_edges", from_edges, nb::arg("node_count"), nb::arg("ends").noconvert(),
             nb::arg("weights").noconvert(), nb::arg("duplicates"), threads);
  module.def("from_csr", from_csr, nb::arg("offsets").noconvert(), nb::arg("neighbors").noconvert(),
             nb::arg("weights").noconvert(), nb::arg("duplicates"), threads);
  module.def("read_file", read_file, nb::arg("path"), nb::arg("options"), nb::arg("duplicates"),
             threads, nb::arg("saved").none(), nb::arg("batch"));
}

}  // namespace pottsbp::python
