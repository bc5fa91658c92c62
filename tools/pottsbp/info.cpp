#include <algorithm>

#include "commands.hpp"
#include "degrees.hpp"
#include "fields.hpp"
#include "job.hpp"

namespace pottsbp::cli {
namespace {

struct InfoArguments {
  std::string graph;
  bool json = false;
  CommonArguments common;
  ReadOptions reading;
};

Fields describe_file(const GraphFile& file) {
  const Graph& graph = file.graph;
  const std::uint64_t nodes = graph.node_count();
  std::uint64_t max_degree = 0;
  for (NodeId node = 0; node < nodes; ++node) {
    max_degree = std::max(max_degree, degree_of(graph, node));
  }
  const auto ends = static_cast<double>(graph.neighbors().size());
  Fields fields{{"format", std::string(to_string(file.report.format))},
                {"nodes", nodes},
                {"edges", graph.edge_count()},
                {"isolated_nodes", count_isolated(graph)},
                {"mean_degree", ends / std::max(static_cast<double>(nodes), 1.0)},
                {"max_degree", max_degree},
                {"weighted", graph.weighted()}};
  if (!graph.weights().empty()) {
    const auto [least, most] = std::minmax_element(graph.weights().begin(), graph.weights().end());
    fields.insert(fields.end(), {{"min_weight", *least}, {"max_weight", *most}});
  }
  fields.insert(fields.end(), {{"edge_records", file.report.edge_records},
                               {"self_loops_dropped", file.report.self_loops_dropped},
                               {"duplicates_merged", file.report.duplicates_merged},
                               {"notes", file.report.notes},
                               {"warnings", file.report.warnings}});
  return fields;
}

void run_info(const InfoArguments& arguments) {
  Job job(arguments.common);
  print_fields(describe_file(job.read(arguments.graph, arguments.reading)), arguments.json);
}

}  // namespace

void add_info(Command& parent) {
  Command command = parent.subcommand(
      "info",
      "Show how a graph file is read. Gives its size, what was inferred, and how many edges were "
      "merged or dropped.");
  command.examples(
      "pottsbp info edges.csv\n"
      "pottsbp info edges.csv --weight-column score --json");
  const auto arguments = std::make_shared<InfoArguments>();
  add_graph_argument(command, arguments->graph);
  add_common_arguments(command, arguments->common);
  command.flag("--json", arguments->json, "Write JSON");
  add_reading_arguments(command, arguments->reading);
  command.action([arguments] { run_info(*arguments); });
}

}  // namespace pottsbp::cli
