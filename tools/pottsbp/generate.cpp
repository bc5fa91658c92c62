#include "pottsbp/generate.hpp"

#include <functional>

#include "commands.hpp"
#include "degrees.hpp"
#include "frontend/interrupt.hpp"
#include "frontend/outputs.hpp"
#include "frontend/verdict.hpp"
#include "job.hpp"

namespace pottsbp::cli {
namespace {

struct GenerateArguments {
  GraphOutput output;
  std::string labels;
  CommonArguments common;
};

void write_labels_of_linked_nodes(OutputFile& file, const LabeledGraph& made,
                                  const NodeNames& names) {
  std::vector<std::string> linked;
  std::vector<CommunityId> labels;
  for (NodeId node = 0; node < names.size(); ++node) {
    if (degree_of(made.graph, node) == 0) continue;
    linked.push_back(names[node]);
    labels.push_back(made.labels[node]);
  }
  write_labels(file, NodeNames(linked), labels);
}

// The labels name exactly the nodes that reading the graph's file gives: an edge list has no
// isolated nodes, and two formats number from 1.
void run_generate(const GenerateArguments& arguments, const std::function<LabeledGraph()>& make) {
  Job job(arguments.common);
  const GraphOutput& output = arguments.output;
  const Format format =
      output.format == Format::automatic ? format_by_extension(output.path) : output.format;
  LabeledGraph made;
  NodeNames names;
  Outputs outputs({});
  outputs.add(output.path,
              [&](OutputFile& file) { job.write(file, made.graph, names, output.format); });
  outputs.add(arguments.labels, [&](OutputFile& file) {
    if (format == Format::edge_list && count_isolated(made.graph) > 0) {
      write_labels_of_linked_nodes(file, made, names);
    } else {
      write_labels(file, names, made.labels);
    }
  });

  job.console().show_status("Generating");
  made = make();
  const bool from_one = format == Format::matrix_market || format == Format::metis;
  names = NodeNames::numbered(made.graph.node_count(), from_one ? 1 : 0);
  outputs.write();
  job.console().say("Made " + counted(names.size(), "node") + " and " +
                    counted(made.graph.edge_count(), "edge") + ".");
  warn_about_table(job.console(), arguments.labels, 0);
}

// Adds a generator whose own flags `define` binds to the options of `make`.
template <typename Parameters>
void add_generator(Command command, void (*define)(Command&, Parameters&),
                   LabeledGraph (*make)(const Parameters&)) {
  const auto arguments = std::make_shared<GenerateArguments>();
  const auto parameters = std::make_shared<Parameters>();
  add_common_arguments(command, arguments->common);
  add_graph_output_arguments(command, arguments->output);
  command.file("--labels", arguments->labels,
               "The true community of each node in the graph's file");
  command.heading("Graph");
  define(command, *parameters);
  command.action([=] { run_generate(*arguments, [&] { return make(*parameters); }); });
}

template <typename Parameters>
void define_randomness(Command& command, Parameters& options) {
  options.stop = interrupt_token();
  command.flag(
      "--no-shuffle", [&options] { options.shuffle = false; }, "Sort the node ids by group");
  command.number("--seed", "S", options.seed, "The seed");
}

void define_planted(Command& command, PlantedOptions& options) {
  command.number("-n,--nodes", "N", options.nodes, "The number of nodes");
  command.number("-q,--groups", "N", options.q, "The number of groups");
  command.number("--mean-degree", "X", options.mean_degree, "A node's expected degree");
  command.number("--ratio", "X", options.ratio, "p_out / p_in; 1 gives a random graph");
  define_randomness(command, options);
  command.examples(
      "pottsbp generate planted -n 100000 -q 4 --mean-degree 6 --ratio 0.22 \\\n"
      "    -o graph.txt --labels truth.tsv");
}

void define_four_groups(Command& command, FourGroupsOptions& options) {
  command.number("--z", "X", options.z, "A node's expected degree");
  command.number("--z-in", "X", options.z_in, "The part of it that stays in the node's group");
  command.number("--seed", "S", options.seed, "The seed");
  command.examples("pottsbp generate four-groups --z-in 9 -o graph.txt --labels truth.tsv");
}

struct LineOptions {
  NodeId nodes = 100;
};

void define_line(Command& command, LineOptions& options) {
  command.number("-n,--nodes", "N", options.nodes, "The number of nodes");
  command.examples("pottsbp generate line -n 40 -o graph.txt --labels truth.tsv");
}

void define_lfr(Command& command, LfrOptions& options) {
  command.number("-n,--nodes", "N", options.nodes, "The number of nodes");
  command.number("--mean-degree", "X", options.mean_degree, "The mean degree");
  command.number("--mixing", "X", options.mixing,
                 "The share of a node's edges that leave its group");
  command.number("--degree-exponent", "X", options.degree_exponent, "The degrees' power law");
  command.number("--max-degree", "N", options.max_degree,
                 "The largest degree (default: ten times the mean)");
  command.number("--size-exponent", "X", options.size_exponent, "The group sizes' power law");
  command.number("--min-group-size", "N", options.min_group_size, "The smallest group");
  command.number("--max-group-size", "N", options.max_group_size, "The largest group");
  define_randomness(command, options);
  command.examples("pottsbp generate lfr -n 20000 --mixing 0.5 -o graph.txt --labels truth.tsv");
}

}  // namespace

void add_generate(Command& parent) {
  Command command = parent.subcommand(
      "generate",
      "Make a graph with known communities. The same options give the same graph at any thread "
      "count.");
  command.examples("pottsbp generate planted -n 100000 -q 4 -o graph.txt --labels truth.tsv");
  add_generator(command.subcommand("planted", "Equal groups with independent edges."),
                define_planted, generate_planted);
  add_generator(command.subcommand("four-groups", "Girvan and Newman's four groups of 32 nodes."),
                define_four_groups, generate_four_groups);
  add_generator(
      command.subcommand("line", "A path, whose two halves are the groups."), define_line,
      +[](const LineOptions& options) { return generate_line(options.nodes); });
  add_generator(command.subcommand("lfr",
                                   "Power-law degrees and group sizes. After Lancichinetti, "
                                   "Fortunato and Radicchi (2008)."),
                define_lfr, generate_lfr);
}

}  // namespace pottsbp::cli
