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

// Of a label, pin or warm-start file. What is empty is inferred.
struct LabelColumns {
  std::string node;
  std::string label;
};

struct DetectArguments {
  std::string graph;
  std::string output = "-";
  std::string marginals;
  std::string levels;
  std::string summary;
  std::string report;
  std::string communities;
  std::string save;
  std::string pin;
  std::string init;
  std::string features;
  bool sides = false;
  LabelColumns label_columns;
  CommonArguments common;
  ReadOptions reading;
  Options options;  // All but `threads`, `pins`, `init`, `features`, `progress` and `stop`.
};

void add_common_arguments(Command& command, CommonArguments& arguments);
void add_graph_argument(Command& command, std::string& path);
void add_reading_arguments(Command& command, ReadOptions& options);
// How the text of any table is spelled.
void add_text_arguments(Command& command, ReadOptions& options);
void add_features_argument(Command& command, std::string& path);
void add_sides_argument(Command& command, bool& sides);
void add_label_column_arguments(Command& command, LabelColumns& columns);
// The solver's options that classify() takes.
void add_classify_options(Command& command, Options& options);
void add_numa_argument(Command& command, Numa& numa);
void add_output_arguments(Command& command, DetectArguments& arguments);
void add_detect_arguments(Command& command, DetectArguments& arguments);

// For label, pin and warm-start files: the other reading flags are about the graph's own layout.
ReadOptions table_options(const ReadOptions& graph_options, const LabelColumns& columns);

// Checks the solver's options as detect() will, but its OptionError names the flags.
void check_flags(const Options& options, std::uint64_t node_count = 0);

}  // namespace pottsbp::cli
