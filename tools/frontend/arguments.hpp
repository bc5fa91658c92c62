#pragma once

// The groups of flags that several commands share, in pottsbp and in pottsbp-mpi.

#include <cstdint>
#include <optional>
#include <string>

#include "frontend/command.hpp"
#include "pottsbp/io.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp::cli {

struct CommonArguments {
  std::optional<std::uint32_t> threads;
  bool quiet = false;
};

struct DetectArguments {
  std::string graph;
  std::string output = "-";
  std::string marginals;
  std::string levels;
  std::string summary;
  std::string report;
  std::string pin;
  std::string init;
  CommonArguments common;
  ReadOptions reading;
  Options options;  // All but `threads`, `pins`, `init`, `progress` and `stop`.
};

void add_common_arguments(Command& command, CommonArguments& arguments);
void add_graph_argument(Command& command, std::string& path);
void add_reading_arguments(Command& command, ReadOptions& options);
void add_numa_argument(Command& command, Numa& numa);
void add_detect_arguments(Command& command, DetectArguments& arguments);

// For label, pin and warm-start files: the other reading flags are about the graph's own layout.
ReadOptions table_options(const ReadOptions& graph_options);

// Throws OptionError for flags that no graph could make right, to spare a long read.
void check_detect_arguments(const DetectArguments& arguments);

}  // namespace pottsbp::cli
