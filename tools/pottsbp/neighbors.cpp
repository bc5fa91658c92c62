#include "pottsbp/neighbors.hpp"

#include "commands.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/outputs.hpp"
#include "frontend/verdict.hpp"
#include "job.hpp"

namespace pottsbp::cli {
namespace {

struct NeighborsArguments {
  std::string points;
  GraphOutput output;
  CommonArguments common;
  ReadOptions reading;
  NeighborOptions options;
};

void run_neighbors(NeighborsArguments arguments) {
  if (arguments.options.k == 0) throw OptionError("-k must be at least 1, but is 0");
  Job job(arguments.common);
  const Console& console = job.console();
  PointFile points;
  Graph graph;
  Outputs outputs({arguments.points});
  outputs.add(arguments.output.path, [&](OutputFile& file) {
    job.write(file, graph, points.names, arguments.output.format);
  });
  arguments.reading.stop = arguments.options.stop = interrupt_token();
  arguments.options.threads = arguments.common.threads;
  console.show_status("Reading " + input_name(arguments.points));
  points = read_points(arguments.points, arguments.reading);
  say_read(console,
           counted(points.names.size(), "point") + " of " + counted(points.dimensions, "dimension"),
           arguments.points, points.notes, points.warnings);
  console.show_status("Searching");
  graph = nearest_neighbors(points.values, points.dimensions, arguments.options);
  outputs.write();
  console.say("Wrote " + counted(graph.edge_count(), "edge") + ".");
  if (arguments.options.k >= points.names.size())
    console.warn("-k is no less than the number of points, so each is joined to all others.");
}

}  // namespace

void add_neighbors(Command& parent) {
  Command command =
      parent.subcommand("neighbors",
                        "Make the nearest-neighbour graph of some points. Each is joined to its k "
                        "nearest others by an "
                        "edge without weight. Rows without names are numbered from 0.");
  command.examples(
      "pottsbp neighbors cells.csv -o cells.pbp\n"
      "pottsbp neighbors embeddings.npy -k 30 --metric cosine | pottsbp detect -");
  const auto arguments = std::make_shared<NeighborsArguments>();
  NeighborOptions& options = arguments->options;
  command.text("POINTS", "POINTS", arguments->points,
               "A NumPy .npy file, or a table with a row for each point; - is standard input");
  add_common_arguments(command, arguments->common);
  command.number("-k", "K", options.k, "The neighbours of each point");
  command.choice(
      "--metric", {"euclidean", "cosine"},
      [&options](std::size_t index) { options.metric = static_cast<Metric>(index); },
      "The distance", "euclidean");
  command.number("--seed", "S", options.seed, "The seed of all random choices");
  command.flag("--deterministic", options.deterministic,
               "Give the same graph for the same seed at any thread count");
  add_graph_output_arguments(command, arguments->output);
  command.heading("Reading a table (inferred unless given)");
  command.text("--node-column", "COLUMN", arguments->reading.source_column,
               "The column of the names: a name in the header, or a number from 1");
  add_text_arguments(command, arguments->reading);
  command.action([arguments] { run_neighbors(*arguments); });
}

}  // namespace pottsbp::cli
