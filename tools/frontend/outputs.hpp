#pragma once

#include <functional>
#include <string>
#include <vector>

#include "pottsbp/io.hpp"

namespace pottsbp::cli {

// Throws OptionError if more than one path is "-".
void check_inputs(const std::vector<std::string>& paths);

// The files that one command writes: all are checked before the work, and named after it.
class Outputs {
 public:
  using Writer = std::function<void(OutputFile&)>;

  // Empty paths are skipped, here and in add(). Throws as check_inputs() does.
  explicit Outputs(std::vector<std::string> inputs);

  // Throws IoError if `path` cannot be written or is an input, and OptionError if it is an output
  // already. It may be the input that it `replaces`.
  void add(const std::string& path, Writer writer, const std::string& replaces = "");

  // No file is replaced until all are on the disk. Standard output comes last, so that a reader
  // who stops early costs no file.
  void write();

 private:
  struct Output {
    OutputFile file;
    Writer writer;
  };

  std::vector<std::string> inputs_;
  std::vector<Output> outputs_;
};

// Writes to standard output. Throws IoError.
void print_output(const std::string& text);

}  // namespace pottsbp::cli
