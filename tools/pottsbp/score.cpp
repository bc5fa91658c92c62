#include "pottsbp/score.hpp"

#include <algorithm>

#include "commands.hpp"
#include "degrees.hpp"
#include "fields.hpp"
#include "frontend/outputs.hpp"
#include "frontend/verdict.hpp"
#include "job.hpp"

namespace pottsbp::cli {
namespace {

struct ScoreArguments {
  std::string found;
  std::string truth;
  std::string graph;
  LabelColumns found_columns;
  LabelColumns truth_columns;
  bool json = false;
  CommonArguments common;
  ReadOptions reading;
};

struct SharedNodes {
  std::vector<CommunityId> found;
  std::vector<CommunityId> truth;
};

SharedNodes join_by_name(const LabelFile& found, const LabelFile& truth) {
  SharedNodes shared;
  for (NodeId node = 0; node < found.nodes.size(); ++node) {
    if (const auto match = truth.nodes.find(found.nodes[node])) {
      shared.found.push_back(found.labels[node]);
      shared.truth.push_back(truth.labels[*match]);
    }
  }
  return shared;
}

std::uint64_t count_distinct(std::span<const CommunityId> labels, const LabelFile& file) {
  std::vector<bool> used(file.label_names.size());
  for (const CommunityId label : labels) used[label] = true;
  return static_cast<std::uint64_t>(std::count(used.begin(), used.end(), true));
}

std::vector<CommunityId> labels_of(const GraphFile& input, const LabelFile& found,
                                   const std::string& path) {
  std::vector<CommunityId> labels(input.names.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (const auto match = found.nodes.find(input.names[node])) {
      labels[node] = found.labels[*match];
    } else if (degree_of(input.graph, node) > 0) {  // An isolated node's label counts for nothing.
      throw InputError(input_name(path) + " has no row for node '" + input.names[node] +
                       "' of the graph, which modularity needs");
    }
  }
  return labels;
}

Fields compare(const LabelFile& found, const LabelFile& truth, const ScoreArguments& arguments,
               const Console& console) {
  const SharedNodes shared = join_by_name(found, truth);
  const std::uint64_t nodes = shared.found.size();
  if (nodes == 0) {
    throw InputError(input_name(arguments.found) + " and " + input_name(arguments.truth) +
                     " have no node in common: their first are " + io::excerpt(found.nodes[0]) +
                     " and " + io::excerpt(truth.nodes[0]) + " (see --node-column)");
  }
  const auto left_out = [&](const LabelFile& file, const std::string& path) {
    const std::uint64_t count = file.nodes.size() - nodes;
    if (count > 0) {
      console.warn("the scores leave out " + counted(count, "node") + " that only " +
                   input_name(path) + " has");
    }
    return count;
  };
  return {{"nodes", nodes},
          {"only_in_found", left_out(found, arguments.found)},
          {"only_in_truth", left_out(truth, arguments.truth)},
          {"found_communities", count_distinct(shared.found, found)},
          {"true_communities", count_distinct(shared.truth, truth)},
          {"ami", adjusted_mutual_information(shared.found, shared.truth)},
          {"nmi", normalized_mutual_information(shared.found, shared.truth)},
          {"ari", adjusted_rand_index(shared.found, shared.truth)},
          {"accuracy", best_match_accuracy(shared.found, shared.truth)},
          {"newman_accuracy", newman_accuracy(shared.found, shared.truth)}};
}

void run_score(const ScoreArguments& arguments) {
  Job job(arguments.common);
  check_inputs({arguments.found, arguments.truth, arguments.graph});
  const LabelFile found =
      read_labels(arguments.found, table_options(arguments.reading, arguments.found_columns));
  const LabelFile truth =
      read_labels(arguments.truth, table_options(arguments.reading, arguments.truth_columns));
  warn_about(job.console(), arguments.found, found.warnings);
  warn_about(job.console(), arguments.truth, truth.warnings);
  Fields fields = compare(found, truth, arguments, job.console());
  if (!arguments.graph.empty()) {
    const GraphFile input = job.read(arguments.graph, arguments.reading);
    fields.emplace_back("modularity",
                        modularity(input.graph, labels_of(input, found, arguments.found)));
  }
  print_fields(fields, arguments.json);
}

// Given once, the flag serves both files. A second value is the truth's.
void add_column_flag(Command& command, const std::string& flag, std::string& found,
                     std::string& truth, const std::string& help) {
  const auto add = [&found, &truth, count = 0](const std::string& column) mutable {
    if (column.empty()) throw OptionError("the value is empty");
    if (++count > 2) throw OptionError("give it once for both files, or once for each");
    if (count == 1) found = column;
    truth = column;
  };
  command.value(flag, "COLUMN", add, help);
  command.repeatable(flag);
}

}  // namespace

void add_score(Command& parent) {
  Command command = parent.subcommand(
      "score",
      "Compare found communities with true ones. Gives adjusted and normalised mutual information, "
      "the adjusted Rand index, best-match accuracy and Newman's accuracy. Nodes are matched by "
      "name; those that only one file has are counted and left out.");
  command.examples(
      "pottsbp score labels.tsv truth.tsv\n"
      "pottsbp score levels.tsv staff.csv --label-column level_2 --label-column team\n"
      "pottsbp detect edges.txt | pottsbp score - truth.tsv --graph edges.txt --json");
  const auto arguments = std::make_shared<ScoreArguments>();
  command.text("FOUND", "FOUND", arguments->found,
               "Rows of node and community, as detect writes them; - is standard input");
  command.text("TRUTH", "TRUTH", arguments->truth, "Rows of node and true label");
  add_common_arguments(command, arguments->common);
  command.text("--graph", "GRAPH", arguments->graph, "Also give FOUND's modularity on this graph");
  add_column_flag(command, "--node-column", arguments->found_columns.node,
                  arguments->truth_columns.node,
                  "The column of the nodes: a name in the header, or a number from 1. Given twice, "
                  "the first is FOUND's and the second TRUTH's");
  add_column_flag(command, "--label-column", arguments->found_columns.label,
                  arguments->truth_columns.label, "The column of the groups, in the same way");
  command.flag("--json", arguments->json, "Write JSON");
  add_reading_arguments(command, arguments->reading);
  command.action([arguments] { run_score(*arguments); });
}

}  // namespace pottsbp::cli
