#include "frontend/outputs.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "frontend/console.hpp"
#include "frontend/interrupt.hpp"

namespace pottsbp::cli {
namespace {

namespace fs = std::filesystem;

// Unlike weakly_canonical() alone, this follows a link to a file that is not there yet.
fs::path destination(fs::path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

bool same_destination(const std::string& one, const std::string& other) {
  if (one == "-" && other == "-") return true;
  const fs::path first = one == "-" ? "/dev/stdout" : one;
  const fs::path second = other == "-" ? "/dev/stdout" : other;
  std::error_code ignored;
  if (!fs::exists(first, ignored)) return destination(first) == destination(second);
  return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
}

}  // namespace

void check_inputs(const std::vector<std::string>& paths) {
  if (std::count(paths.begin(), paths.end(), "-") > 1) {
    throw OptionError("only one input can be standard input");
  }
}

Outputs::Outputs(std::vector<std::string> inputs) : inputs_(std::move(inputs)) {
  std::erase(inputs_, "");
  check_inputs(inputs_);
}

void Outputs::add(const std::string& path, Writer writer, const std::string& replaces) {
  if (path.empty()) return;
  for (const Output& earlier : outputs_) {
    if (same_destination(earlier.file.path(), path)) {
      throw OptionError("two outputs would go to " + (path == "-" ? "standard output" : path) +
                        "; give each a file of its own");
    }
  }
  std::vector<std::string> kept = inputs_;
  std::erase(kept, replaces);
  outputs_.push_back({OutputFile(path, kept, interrupt_token()), std::move(writer)});
}

void Outputs::write() {
  const auto files_end = std::stable_partition(
      outputs_.begin(), outputs_.end(), [](const Output& one) { return one.file.path() != "-"; });
  for (auto output = outputs_.begin(); output != files_end; ++output) {
    output->writer(output->file);
    output->file.finish();
  }
  {
    const auto all_or_none = defer_interrupts();
    for (auto output = outputs_.begin(); output != files_end; ++output) output->file.commit();
  }
  clear_status_line();
  if (files_end != outputs_.end()) {
    files_end->writer(files_end->file);
    files_end->file.commit();
  }
}

void print_output(const std::string& text) {
  clear_status_line();
  OutputFile file("-");
  file.write(text);
  file.commit();
}

}  // namespace pottsbp::cli
