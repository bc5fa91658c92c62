#include "frontend/arguments.hpp"

#include <array>
#include <regex>
#include <string_view>
#include <type_traits>
#include <utility>

#include "detect/check_options.hpp"
#include "detect/option_table.hpp"
#include "frontend/interrupt.hpp"
#include "io/text.hpp"

namespace pottsbp::cli {
namespace {

constexpr std::uint32_t most_threads = 4096;

char parse_delimiter(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, char>, 5> named{
      {{"tab", '\t'}, {"\\t", '\t'}, {"space", ' '}, {"comma", ','}, {"semicolon", ';'}}};
  for (const auto& [name, character] : named) {
    if (text == name) return character;
  }
  if (text.size() != 1) {
    throw OptionError("expected one character, tab, space, comma or semicolon, not '" + text + "'");
  }
  return text.front();
}

template <typename Value>
void add_option(Command& command, const OptionInfo& info, Value& target) {
  const std::string value_name(info.value_name);
  const std::string help(info.help);
  if constexpr (std::is_enum_v<Value>) {
    command.choice(info.flag(), target, choices_of<Value>(), help);
  } else if constexpr (std::is_same_v<Value, bool>) {
    command.flag(info.flag(), target, help);
  } else if constexpr (std::is_arithmetic_v<Value>) {
    command.number(info.flag(), value_name, target, help);
  } else {
    const auto parse = [info, &target](const auto& text) { parse_option(info, text, target); };
    command.value(info.flag(), value_name, parse, help);
  }
}

void add_options(Command& command, Topic topic, Options& options) {
  for_each_option([&](auto field, const OptionInfo& info) {
    if (info.topic == topic) add_option(command, info, options.*field);
  });
}

void add_prior_arguments(Command& command, DetectArguments& arguments) {
  command.heading("Prior knowledge");
  command.file("--pin", arguments.pin,
               "Rows of node and community number, held fixed; numbering follows the pins");
  command.file("--init", arguments.init, "Start from an earlier output, and keep its numbers");
  add_features_argument(command, arguments.features);
  add_label_column_arguments(command, arguments.label_columns);
  add_options(command, Topic::knowledge, arguments.options);
}

// The library names options as Options does. A name that is also a plain word, such as "level", is
// taken for the option only as the subject of the message.
std::string with_flags(std::string message) {
  for_each_option([&](auto /*field*/, const OptionInfo& info) {
    const bool is_plain_word = info.name.size() > 1 && !io::contains(info.name, "_");
    const std::regex name(fmt::format("({}){}\\b", is_plain_word ? "^" : "^| ", info.name));
    message = std::regex_replace(message, name, "$1" + info.flag());
  });
  return message;
}

}  // namespace

void add_common_arguments(Command& command, CommonArguments& arguments) {
  command.heading("Options");
  command.value(
      "--threads", "T",
      [&arguments](const auto& text) {
        arguments.threads = static_cast<std::uint32_t>(parse_whole_number(text, 1, most_threads));
      },
      "Threads for all of the work", "all that the affinity mask and the CPU quota allow");
  command.flag("--quiet", arguments.quiet, "Print only warnings and errors to standard error");
}

void add_graph_argument(Command& command, std::string& path) {
  command.text("GRAPH", "GRAPH", path,
               "An edge list, an adjacency matrix or list, a folder of part files, or a Matrix "
               "Market, METIS, Pajek, GML, GraphML, GEXF, node-link JSON, DIMACS, SIF or .pbp "
               "file, compressed or not; - is standard input");
}

void add_reading_arguments(Command& command, ReadOptions& options) {
  command.heading("Reading the graph (inferred unless given)");
  command.choice(
      "--format", options.format,
      {Format::automatic, Format::edge_list, Format::matrix_market, Format::metis, Format::pajek,
       Format::gml, Format::graphml, Format::sif, Format::binary, Format::adjacency_matrix,
       Format::adjacency_list, Format::gexf, Format::node_link, Format::dimacs},
      "The format");
  command.text("--source-column", "COLUMN", options.source_column,
               "The column of an edge's first node: a name in the header, or a number from 1");
  command.text("--target-column", "COLUMN", options.target_column, "The column of its second node");
  command.text("--weight-column", "COLUMN", options.weight_column,
               "The column or attribute of its weight");
  command.flag("--bipartite", options.bipartite,
               "Sources and targets are different things, even where their names are the same");
  command.flag("--no-weights", options.no_weights, "Ignore any weights");
  command.exclusive("--weight-column", "--no-weights");
  command.choice(
      "--duplicates", words_for_duplicates(),
      [&options](std::size_t i) { options.duplicates = static_cast<Duplicates>(i); },
      "What becomes of a repeated edge; auto collapses unweighted ones and adds weights", "auto");
  add_text_arguments(command, options);
}

void add_text_arguments(Command& command, ReadOptions& options) {
  command.flag(
      "--header", [&options] { options.header = true; }, "The first row names the columns");
  command.flag(
      "--no-header", [&options] { options.header = false; }, "The first row is data");
  command.exclusive("--header", "--no-header");
  command.value(
      "--delimiter", "CHAR",
      [&options](const auto& text) { options.delimiter = parse_delimiter(text); },
      "One character, or tab, space, comma or semicolon");
  command.choice(
      "--decimal", {".", ","}, [&options](std::size_t i) { options.decimal = i == 0 ? '.' : ','; },
      "The decimal mark", "");
  command.text("--encoding", "NAME", options.encoding, "A name that iconv knows, as windows-1250");
  command.text("--member", "NAME", options.member, "The file or folder to read from a zip or tar");
}

void add_features_argument(Command& command, std::string& path) {
  command.file("--features", path,
               "A table with a column of nodes and one for each feature, or with the columns node, "
               "feature and value");
}

void add_sides_argument(Command& command, bool& sides) {
  command.flag(
      "--sides", sides,
      "For a bipartite graph: add the columns side and original_id to each table of nodes");
}

void add_label_column_arguments(Command& command, LabelColumns& columns) {
  command.text("--node-column", "COLUMN", columns.node,
               "The column of the nodes in those files: a name in the header, or a number from 1");
  command.text("--label-column", "COLUMN", columns.label, "The column of their groups");
}

void add_classify_options(Command& command, Options& options) {
  for_each_option([&](auto field, const OptionInfo& info) {
    if (info.serves_classify() && info.topic != Topic::threads)
      add_option(command, info, options.*field);
  });
}

ReadOptions table_options(const ReadOptions& graph_options, const LabelColumns& columns) {
  return {.source_column = columns.node,
          .encoding = graph_options.encoding,
          .stop = interrupt_token(),
          .label_column = columns.label};
}

void add_numa_argument(Command& command, Numa& numa) {
  for_each_option([&](auto /*field*/, const OptionInfo& info) {
    if (info.name == "numa") add_option(command, info, numa);
  });
}

void add_output_arguments(Command& command, DetectArguments& arguments) {
  command.heading("Output");
  command.file("-o,--output", arguments.output,
               "Each node's community and confidence, as TSV, or by the extension as .csv or "
               ".graphml (default: standard output)");
  command.file("--marginals", arguments.marginals, "Each node's probability for each community");
  command.file("--levels", arguments.levels,
               "Each node's community at each level of the hierarchy, coarsest first");
  command.file("--communities", arguments.communities,
               "A row for each community, with its size, its figures and its most central members");
  command.file("--summary", arguments.summary, "The status and figures of the run, as JSON");
  command.file("--report", arguments.report, "A page to look at, as self-contained HTML");
  command.text("--save", "STATE", arguments.save,
               "The graph and its communities, for pottsbp update");
  add_sides_argument(command, arguments.sides);
}

void add_detect_arguments(Command& command, DetectArguments& arguments) {
  add_graph_argument(command, arguments.graph);
  add_common_arguments(command, arguments.common);
  command.heading("Search");
  add_options(command, Topic::search, arguments.options);
  add_output_arguments(command, arguments);
  add_prior_arguments(command, arguments);
  command.heading("Model");
  add_options(command, Topic::model, arguments.options);
  command.heading("Solver");
  add_options(command, Topic::solver, arguments.options);
  command.heading("Machine");
  add_options(command, Topic::machine, arguments.options);
  add_reading_arguments(command, arguments.reading);
}

void check_flags(const Options& options, std::uint64_t node_count) {
  try {
    check_options(options, node_count);
  } catch (const OptionError& error) {
    throw OptionError(with_flags(error.what()));
  }
}

}  // namespace pottsbp::cli
