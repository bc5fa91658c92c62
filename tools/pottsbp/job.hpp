#pragma once

#include <string>

#include "frontend/arguments.hpp"
#include "frontend/console.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp::cli {

struct GraphOutput {
  std::string path = "-";
  Format format = Format::automatic;
};

void add_graph_output_arguments(Command& command, GraphOutput& output);

// The one run of a subcommand that a process makes. From its start, all parallel work keeps to
// --threads.
class Job {
 public:
  explicit Job(const CommonArguments& arguments);

  [[nodiscard]] Console& console() { return console_; }

  // Reads a graph until interrupted, and says what was read.
  // `saved` is how the graph that this one replaces was read.
  GraphFile read(const std::string& path, ReadOptions options, const ReadOptions& saved = {});
  // The options of a solve that reports its progress here, with the features of `path`, if any.
  Options solver_options(Options options, const std::string& path, const NodeNames& names,
                         const ReadOptions& table);
  // Writes a graph, and warns of what the format cannot hold.
  void write(OutputFile& file, const Graph& graph, const NodeNames& names, Format format);

 private:
  Console console_;
  std::optional<std::uint32_t> threads_;
};

}  // namespace pottsbp::cli
