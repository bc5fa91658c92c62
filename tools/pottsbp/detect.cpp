#include "pottsbp/detect.hpp"

#include "commands.hpp"
#include "detect/check_options.hpp"
#include "frontend/verdict.hpp"
#include "io/names/sides.hpp"
#include "io/read.hpp"
#include "io/state/by_name.hpp"
#include "job.hpp"
#include "run_outputs.hpp"

namespace pottsbp::cli {
namespace {

Options solver_options(const DetectArguments& arguments, const NodeNames& names, Job& job) {
  Console& console = job.console();
  const ReadOptions table = table_options(arguments.reading, arguments.label_columns);
  Options options = job.solver_options(arguments.options, arguments.features, names, table);
  if (!arguments.pin.empty()) {
    io::PinFile file = io::read_pin_file(arguments.pin, names, table);
    warn_about(console, arguments.pin, file.warnings);
    options.pins = std::move(file.pins);
    check_flags(options, names.size());
  }
  if (!arguments.init.empty()) {
    WarmStart start = read_warm_start(arguments.init, names, table);
    say_warm_start(console, arguments.init, start.assignments.size(), start);
    options.init = std::move(start.assignments);
  }
  return options;
}

void run_detect(const DetectArguments& arguments) {
  check_flags(arguments.options);  // Before a long read.
  if (!arguments.save.empty()) {
    if (!arguments.pin.empty() || !arguments.features.empty())
      throw OptionError(
          "--save cannot go with --pin or --features: updates follow the edges alone");
    check_tracker_options(arguments.options);
  }
  Job job(arguments.common);
  FinishedRun run;
  Outputs outputs({arguments.graph, arguments.pin, arguments.init, arguments.features});
  add_run_outputs(outputs, arguments, run);

  Stopwatch watch;
  const GraphFile input = job.read(arguments.graph, arguments.reading);
  run.graph = input.graph;
  run.names = input.names;
  if (arguments.sides) io::require_sides(run.names);
  run.options = solver_options(arguments, run.names, job);
  run.read_seconds = watch.lap();

  job.console().show_status("Solving");
  run.result = detect(run.graph, run.options);
  run.write_state = [&](OutputFile& file) {
    write_state(file, Tracker(run.graph, run.result, run.options), run.names,
                io::with_columns_of(input.report, arguments.reading));
  };

  job.console().show_status("Writing");
  outputs.write();
  say_outcome(job.console(), arguments, run);
}

}  // namespace

void add_detect(Command& parent) {
  Command command = parent.subcommand(
      "detect",
      "Find the communities of a graph. Writes a row of node, community and confidence for each "
      "node; communities are numbered from 0, largest first. Needs no options: the number of "
      "communities and the couplings are learned from the graph.");
  command.examples(
      "pottsbp detect edges.txt\n"
      "pottsbp detect edges.csv.gz -q 4 -o labels.tsv --summary summary.json\n"
      "pottsbp detect cells.tsv -o labels.tsv --levels levels.tsv\n"
      "pottsbp detect network.gml -o for-gephi.graphml --report report.html\n"
      "pottsbp detect citations.txt --features words.csv -o labels.tsv\n"
      "pottsbp detect edges.txt --max-size 50 --communities c.csv --save run.state");
  const auto arguments = std::make_shared<DetectArguments>();
  add_detect_arguments(command, *arguments);
  command.action([arguments] { run_detect(*arguments); });
}

}  // namespace pottsbp::cli
