#include "pottsbp/detect.hpp"

#include <chrono>
#include <filesystem>

#include "commands.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/outputs.hpp"
#include "frontend/verdict.hpp"
#include "io/names/sides.hpp"
#include "io/output/write_result.hpp"
#include "io/read.hpp"
#include "job.hpp"
#include "pottsbp/report.hpp"

namespace pottsbp::cli {
namespace {

struct Detection {
  GraphFile input;
  double read_seconds = 0;
  Options options;
  Result result;
};

// The writers run after `run` has been filled in.
Outputs open_outputs(const DetectArguments& arguments, const Detection& run) {
  Outputs outputs({arguments.graph, arguments.pin, arguments.init, arguments.features});
  outputs.add(arguments.output, [&](OutputFile& file) {
    io::write_labels(file, run.input.graph, run.input.names, run.result, arguments.sides);
  });
  outputs.add(arguments.marginals, [&](OutputFile& file) {
    io::write_marginals(file, run.input.names, run.result, arguments.sides);
  });
  outputs.add(arguments.levels, [&](OutputFile& file) {
    io::write_levels(file, run.input.names, run.result, arguments.sides);
  });
  outputs.add(arguments.summary, [&run](OutputFile& file) {
    file.write(summary_json(run.input.graph, run.options, run.result, run.read_seconds));
  });
  outputs.add(arguments.report, [&run, &arguments](OutputFile& file) {
    // A page is passed around, so it names the graph without the user's folders.
    const std::string title = std::filesystem::path(input_name(arguments.graph)).filename();
    file.write(report_html(run.input.graph, run.input.names, run.options, run.result, title));
  });
  return outputs;
}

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
  using Clock = std::chrono::steady_clock;
  check_flags(arguments.options);  // Before a long read.
  Job job(arguments.common);
  Detection run;
  Outputs outputs = open_outputs(arguments, run);

  const auto start = Clock::now();
  run.input = job.read(arguments.graph, arguments.reading);
  if (arguments.sides) io::require_sides(run.input.names);
  run.options = solver_options(arguments, run.input.names, job);
  run.read_seconds = std::chrono::duration<double>(Clock::now() - start).count();

  job.console().show_status("Solving");
  run.result = detect(run.input.graph, run.options);

  job.console().show_status("Writing");
  outputs.write();
  say_what_was_found(job.console(), run.options, run.result,
                     tally(run.result.labels, run.result.confidence));
  warn_about_outputs(job.console(), arguments, count_guarded_names(arguments, run.input.names));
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
      "pottsbp detect today.txt --init yesterday.tsv -o today.tsv");
  const auto arguments = std::make_shared<DetectArguments>();
  add_detect_arguments(command, *arguments);
  command.action([arguments] { run_detect(*arguments); });
}

}  // namespace pottsbp::cli
