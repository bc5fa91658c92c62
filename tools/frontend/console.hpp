#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "io/text.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp::cli {

// What a command tells its user, on standard error. A terminal also gets a status line, which
// each message replaces.
class Console {
 public:
  // A quiet console shows only warnings.
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  // Ends all messages, warnings too: another process speaks for this one.
  void mute();

  void say(const std::string& line) const;
  void warn(const std::string& line) const;
  void show_status(const std::string& line) const;
  void show_progress(const Progress& progress, double tolerance);

 private:
  bool quiet_;
  bool muted_ = false;
  bool has_status_line_;
  std::chrono::steady_clock::time_point next_redraw_;
};

// Call it first. A file that is opened later would take the descriptor of a closed standard stream,
// and get what is meant for that. Input and output that are closed still fail.
void hold_closed_streams();

void clear_status_line();

using io::counted;

// The path, or "standard input" for "-".
std::string input_name(const std::string& path);

}  // namespace pottsbp::cli
