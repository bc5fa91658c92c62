#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "pottsbp/io.hpp"

namespace pottsbp::io {

// The columns that an earlier table of the same graph was read from, as ReadOptions would name
// them.
struct EarlierColumns {
  std::string source;
  std::string target;
  std::string weight;
};

// What all stages of reading one file share: its name for messages, the options and the notes.
class Reading {
 public:
  Reading(const std::string& path, const ReadOptions& options);
  // A member of the archive that `outer` reads.
  Reading(const Reading& outer, const std::string& member);

  [[nodiscard]] const ReadOptions& options() const { return *options_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& extension() const { return extension_; }
  [[nodiscard]] std::vector<std::string>& notes() { return notes_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  // Whether the file is one of several that hold a table together.
  [[nodiscard]] bool is_part() const { return is_part_; }
  void mark_as_part() { is_part_ = true; }
  // Whether the file holds only some edges of a graph.
  [[nodiscard]] bool is_batch() const { return is_batch_; }
  void mark_as_batch() { is_batch_ = true; }
  [[nodiscard]] const EarlierColumns& earlier() const { return earlier_; }
  void follow(EarlierColumns earlier) { earlier_ = std::move(earlier); }
  // Whether the file may be a NumPy array, which is no graph.
  [[nodiscard]] bool takes_arrays() const { return takes_arrays_; }
  void take_arrays() { takes_arrays_ = true; }

  template <typename... Args>
  [[noreturn]] void fail_at(std::uint64_t line, fmt::format_string<Args...> cause,
                            Args&&... args) const {
    throw_input_error(line, fmt::format(cause, std::forward<Args>(args)...));
  }

  template <typename... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> cause, Args&&... args) const {
    throw_input_error(0, fmt::format(cause, std::forward<Args>(args)...));
  }

  // Keeps each note once. Not for parallel stages.
  template <typename... Args>
  void note(fmt::format_string<Args...> phrase, Args&&... args) {
    add_once(notes_, fmt::format(phrase, std::forward<Args>(args)...));
  }

  // For a reading that may well be wrong: the cause, and what to do about it.
  template <typename... Args>
  void warn(fmt::format_string<Args...> phrase, Args&&... args) {
    add_once(warnings_, fmt::format(phrase, std::forward<Args>(args)...));
  }

  void check_stop() const;

 private:
  [[noreturn]] void throw_input_error(std::uint64_t line, const std::string& cause) const;
  static void add_once(std::vector<std::string>& phrases, std::string phrase);

  const ReadOptions* options_;
  std::string name_;
  std::string extension_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  EarlierColumns earlier_;
  bool is_part_ = false;
  bool is_batch_ = false;
  bool takes_arrays_ = false;
};

// "cannot ACTION NAME: " and the text of `code`, an errno.
[[noreturn]] void throw_io_error(std::string_view action, std::string_view name, int code);

// Waits until poll() reports `events` or an error. Throws Cancelled.
void wait_until_ready(int descriptor, short events, const std::stop_token& stop);

}  // namespace pottsbp::io
