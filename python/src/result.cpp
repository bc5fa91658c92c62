#include "bindings.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/io.hpp"
#include "pottsbp/report.hpp"
#include "solving.hpp"

namespace pottsbp::python {
namespace {

Result run_detect(const Graph& graph, const Options& options, nb::handle progress) {
  return run_solver(options, progress, [&](const Options& own) { return detect(graph, own); });
}

Result run_cut(const Graph& graph, const Result& earlier, const Options& options) {
  return run_solver(options, nb::none(),
                    [&](const Options& own) { return cut(graph, earlier, own); });
}

void open_output(OutputFile* self, const nb::bytes& path, const nb::bytes& input) {
  std::vector<std::string> inputs;
  if (input.size() > 0) inputs.emplace_back(input.c_str(), input.size());
  new (self) OutputFile(std::string(path.c_str(), path.size()), inputs);
}

void write_report(OutputFile& file, const Graph& graph, const std::vector<std::string>& names,
                  Options options, const Result& result, const nb::bytes& title) {
  Call call;
  options.stop = call.stop();
  const std::string name(title.c_str(), title.size());
  call.run_parallel(options.threads, [&] {
    file.write(report_html(graph, NodeNames(names), options, result, name));
    file.commit();
  });
}

}  // namespace

void bind_result(nb::module_& module) {
  nb::class_<Result> type(module, "Result");
  bind_node_arrays(type);
  bind_array(
      type, "residuals", [](Result & r) -> auto& { return r.statistics.residuals; });
  bind_array(
      type, "finest_groups", [](Result & r) -> auto& { return r.hierarchy.finest_groups; });
  type.def_prop_ro("level_communities", [](const Result& r) {
    std::vector<std::vector<CommunityId>> tables;
    tables.reserve(r.hierarchy.levels.size());
    for (const Hierarchy::Level& level : r.hierarchy.levels) tables.push_back(level.communities);
    return tables;
  });
  type.def_prop_ro("level", [](const Result& r) { return r.hierarchy.level; });
  type.def_prop_ro("status", [](const Result& r) { return to_string(r.status); })
      .def_prop_ro("model", [](const Result& r) { return to_string(r.model); })
      .def_prop_ro("start", [](const Result& r) { return to_string(r.start); })
      .def_prop_ro("sweeps", [](const Result& r) { return r.statistics.sweeps; })
      .def_prop_ro("message_updates", [](const Result& r) { return r.statistics.message_updates; })
      .def_ro("community_count", &Result::community_count)
      .def_ro("disconnected_communities", &Result::disconnected_communities)
      .def_ro("evidence", &Result::evidence)
      .def_ro("j", &Result::j)
      .def_ro("j_prime", &Result::j_prime)
      .def_ro("modularity", &Result::modularity)
      .def_ro("log_likelihood", &Result::log_likelihood)
      .def_ro("p_in", &Result::p_in)
      .def_ro("p_out", &Result::p_out)
      .def_ro("free_energy", &Result::free_energy)
      .def_ro("adjustments", &Result::adjustments)
      .def_ro("warnings", &Result::warnings);

  nb::class_<OutputFile>(module, "OutputFile")
      .def("__init__", open_output)
      .def("close", [](OutputFile& self) { const OutputFile discarded(std::move(self)); });

  module.def("detect", run_detect, nb::arg("graph"), nb::arg("options"),
             nb::arg("progress").none());
  module.def("cut", run_cut);
  module.def("summary_json", summary_json);
  module.def("write_report", write_report);
}

}  // namespace pottsbp::python
