#include "pottsbp/classify.hpp"

#include <algorithm>
#include <chrono>
#include <numeric>

#include "commands.hpp"
#include "frontend/outputs.hpp"
#include "frontend/verdict.hpp"
#include "io/names/sides.hpp"
#include "io/output/file_warnings.hpp"
#include "io/output/write_result.hpp"
#include "job.hpp"

namespace pottsbp::cli {
namespace {

struct ClassifyArguments {
  std::string graph;
  std::string known;
  std::string features;
  std::string output = "-";
  std::string marginals;
  std::string summary;
  bool sides = false;
  LabelColumns label_columns;
  CommonArguments common;
  ReadOptions reading;
  Options options;
};

void say_what_was_classified(const Console& console, const Options& options,
                             const Classification& result) {
  const std::size_t labelled = result.labels.size() - std::ranges::count(result.labels, no_class);
  if (result.class_count == 1) {
    console.say(
        fmt::format("Ranked {} in {:.2f} s: with one class, a higher confidence means more like "
                    "the known ones.",
                    counted(labelled, "node"), result.seconds));
  } else {
    console.say(fmt::format(
        "Gave {} one of {} in {:.2f} s; mean confidence {:.3f}.", counted(labelled, "node"),
        counted(result.class_count, "class", "classes"), result.seconds,
        std::accumulate(result.confidence.begin(), result.confidence.end(), 0.0) /
            static_cast<double>(labelled)));
  }
  if (result.held_out_accuracy) {
    console.say(fmt::format(
        "Accuracy {:.3f} on {} left out in turn.", *result.held_out_accuracy,
        counted(result.held_out_nodes, "known node that was", "known nodes that were")));
  }
  say_trust(console, options, result.trust);
  for (const std::string& warning : result.warnings) console.warn(warning);
}

void run_classify(const ClassifyArguments& arguments) {
  using Clock = std::chrono::steady_clock;
  if (arguments.known.empty()) throw OptionError("--known is required");
  Job job(arguments.common);
  GraphFile input;
  KnownFile known;
  Options options;
  Classification result;
  std::chrono::duration<double> reading{};
  Outputs outputs({arguments.graph, arguments.known, arguments.features});
  outputs.add(arguments.output, [&](OutputFile& file) {
    io::write_classes(file, input.names, known.class_names, result, arguments.sides);
  });
  outputs.add(arguments.marginals, [&](OutputFile& file) {
    io::write_class_marginals(file, input.names, known.class_names, result, arguments.sides);
  });
  outputs.add(arguments.summary, [&](OutputFile& file) {
    file.write(classification_json(input.graph, options, result, reading.count()));
  });

  const auto start = Clock::now();
  const Console& console = job.console();
  input = job.read(arguments.graph, arguments.reading);
  if (arguments.sides) io::require_sides(input.names);
  const ReadOptions table = table_options(arguments.reading, arguments.label_columns);
  known = read_known(arguments.known, input.names, table);
  say_read(console, counted(known.labels.size(), "known label"), arguments.known, {},
           known.warnings);
  options = job.solver_options(arguments.options, arguments.features, input.names, table);
  reading = Clock::now() - start;

  console.show_status("Solving");
  result = classify(input.graph, known.labels, options);
  console.show_status("Writing");
  outputs.write();
  say_what_was_classified(console, options, result);
  for (const std::string& path : {arguments.output, arguments.marginals}) {
    warn_about_table(console, path,
                     io::is_csv(path) ? io::count_guarded_names(input.names, arguments.sides) +
                                            io::count_guarded_names(known.class_names)
                                      : 0);
  }
}

}  // namespace

void add_classify(Command& parent) {
  Command command = parent.subcommand(
      "classify",
      "Give every node one of the classes that some are known to have. Writes a row of node, label "
      "and confidence for each node. A node that no known one can reach gets an empty label. With "
      "one class, the confidence ranks the nodes.");
  command.examples(
      "pottsbp classify edges.txt --known some.csv -o all.tsv\n"
      "pottsbp classify edges.txt --known some.csv --features words.csv -o all.tsv");
  const auto arguments = std::make_shared<ClassifyArguments>();
  add_graph_argument(command, arguments->graph);
  add_common_arguments(command, arguments->common);
  command.heading("What is known");
  command.file("--known", arguments->known,
               "Rows of node and label, and perhaps the probability of a label that is unsure "
               "(required)");
  add_features_argument(command, arguments->features);
  add_label_column_arguments(command, arguments->label_columns);
  command.heading("Output");
  command.file("-o,--output", arguments->output,
               "Each node's label and confidence, as TSV, or as CSV for .csv (default: standard "
               "output)");
  command.file("--marginals", arguments->marginals, "Each node's probability for each class");
  command.file("--summary", arguments->summary, "The accuracy and other figures, as JSON");
  add_sides_argument(command, arguments->sides);
  command.heading("Machine");
  add_classify_options(command, arguments->options);
  add_reading_arguments(command, arguments->reading);
  command.action([arguments] { run_classify(*arguments); });
}

}  // namespace pottsbp::cli
