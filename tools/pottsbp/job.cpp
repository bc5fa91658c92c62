#include "job.hpp"

#include <malloc.h>
#include <tbb/global_control.h>

#include <algorithm>

#include "frontend/interrupt.hpp"
#include "frontend/verdict.hpp"
#include "io/state/by_name.hpp"
#include "machine/workers.hpp"

namespace pottsbp::cli {
namespace {

// The solver itself starts any threads beyond the CPUs, and its default knows the CPU quota.
std::size_t tbb_threads(std::optional<std::uint32_t> threads) {
  if (!threads) return Workers(std::nullopt, Numa::off).thread_count();
  return std::min(*threads, Topology::flat().cpu_count());
}

}  // namespace

void add_graph_output_arguments(Command& command, GraphOutput& output) {
  command.heading("Output");
  command.file("-o,--output", output.path,
               "The graph, by the extension as .csv, .mtx, .graph (METIS), .graphml or .pbp, and "
               "otherwise as an edge list; a further .gz, .bz2, .xz or .zst compresses (default: "
               "standard output)");
  command.choice("--to", output.format,
                 {Format::automatic, Format::edge_list, Format::matrix_market, Format::metis,
                  Format::graphml, Format::binary},
                 "The format, whatever the extension");
}

Job::Job(const CommonArguments& arguments)
    : console_(arguments.quiet), threads_(arguments.threads) {
  // Never destroyed: lifting the limit would start the threads that it has held back.
  [[maybe_unused]] static const auto* const limit =
      new tbb::global_control(tbb::global_control::max_allowed_parallelism, tbb_threads(threads_));
}

GraphFile Job::read(const std::string& path, ReadOptions options, const ReadOptions& saved) {
  console_.show_status("Reading " + input_name(path));
  options.stop = interrupt_token();
  GraphFile file = io::read_next_graph(path, std::move(options), saved);
#ifdef __GLIBC__
  malloc_trim(0);  // The heaps of many threads would keep what they have parsed.
#endif
  say_what_was_read(console_, path, file.graph.node_count(), file.graph.edge_count(), file.report);
  return file;
}

Options Job::solver_options(Options options, const std::string& path, const NodeNames& names,
                            const ReadOptions& table) {
  options.threads = threads_;
  options.stop = interrupt_token();
  options.progress = [this, tolerance = options.tolerance](const Progress& progress) {
    console_.show_progress(progress, tolerance);
  };
  if (path.empty()) return options;
  console_.show_status("Reading " + input_name(path));
  const FeatureFile file = read_features(path, names, table);
  say_read(console_, counted(file.features.column_count(), "feature"), path, file.notes,
           file.warnings);
  options.features = file.features;
  return options;
}

void Job::write(OutputFile& file, const Graph& graph, const NodeNames& names, Format format) {
  if (file.path() != "-") console_.show_status("Writing " + file.path());
  for (const std::string& loss : write_graph(file, graph, names, format)) console_.warn(loss);
}

}  // namespace pottsbp::cli
