// Known labels, features and points.

#include <span>

#include "bindings.hpp"
#include "pottsbp/io.hpp"
#include "pottsbp/neighbors.hpp"
#include "solving.hpp"

namespace pottsbp::python {
namespace {

using FloatRows = nb::ndarray<const float, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

std::uint32_t width_of(const FloatRows& rows) {
  if (rows.shape(1) > 0xffffffff) throw InputError("the array has too many columns");
  return static_cast<std::uint32_t>(rows.shape(1));
}

template <class Make>
void make_features(Options& options, const Make& make) {
  Features features;
  Call().run_parallel(options.threads, [&] { features = make(); });
  options.features = features;
}

void set_dense_features(Options& options, const FloatRows& rows,
                        const std::vector<std::string>& names) {
  make_features(options, [&] {
    return Features::from_dense(width_of(rows), {rows.data(), rows.size()}, names);
  });
}

void set_sparse_features(Options& options, std::uint32_t columns,
                         const Column<std::uint64_t>& offsets, const Column<std::uint32_t>& indices,
                         const Column<float>& values, const std::vector<std::string>& names) {
  make_features(options, [&] {
    return Features::from_csr(columns, span_of(offsets), span_of(indices), span_of(values), names);
  });
}

std::vector<std::string> set_features_from_file(Options& options, const nb::bytes& path,
                                                const std::vector<std::string>& nodes) {
  const std::string name(path.c_str(), path.size());
  Call call;
  FeatureFile file;
  call.run_parallel(options.threads,
                    [&] { file = read_features(name, NodeNames(nodes), {.stop = call.stop()}); });
  options.features = file.features;
  return file.warnings;
}

Classification run_classify(const Graph& graph, const Column<NodeId>& nodes,
                            const Column<std::uint32_t>& labels,
                            const Column<double>& probabilities, const Options& options,
                            nb::handle progress) {
  if (labels.size() != nodes.size() || probabilities.size() != nodes.size())
    throw InputError("each known node needs a label and a probability");
  std::vector<KnownLabel> known(nodes.size());
  for (std::size_t at = 0; at < known.size(); ++at)
    known[at] = {nodes(at), labels(at), probabilities(at)};
  return run_solver(options, progress,
                    [&](const Options& own) { return classify(graph, known, own); });
}

Graph run_neighbors(const FloatRows& points, std::uint32_t k, bool cosine, const Options& given) {
  return run_solver(given, nb::none(), [&](const Options& own) {
    return nearest_neighbors({points.data(), points.size()}, width_of(points),
                             {k, cosine ? Metric::cosine : Metric::euclidean, own.seed, own.threads,
                              own.deterministic, own.stop});
  });
}

}  // namespace

void bind_side_information(nb::module_& module) {
  nb::class_<Classification> type(module, "Classification");
  bind_node_arrays(type);
  type.def_ro("warnings", &Classification::warnings);
  module.def("set_dense_features", set_dense_features);
  module.def("set_sparse_features", set_sparse_features);
  module.def("set_features_from_file", set_features_from_file);
  module.def("classify", run_classify, nb::arg("graph"), nb::arg("nodes"), nb::arg("labels"),
             nb::arg("probabilities"), nb::arg("options"), nb::arg("progress").none());
  module.def("classification_json", classification_json);
  module.def("nearest_neighbors", run_neighbors);
}

}  // namespace pottsbp::python
