#include "frontend/console.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace pottsbp::cli {
namespace {

constexpr std::chrono::milliseconds redraw_interval{100};
constexpr std::size_t bar_width = 20;
constexpr const char* erase_line = "\r\x1b[K";

std::atomic<bool> status_line_shown{false};

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// A phase ends at its last sweep or when its residual, which falls geometrically, is small enough.
double share_done(const Progress& progress, double tolerance) {
  double share = progress.sweep / std::max<double>(progress.max_sweeps, 1);
  if (progress.residual > 0 && tolerance > 0 && tolerance < 1) {
    share = std::max(share, std::log(progress.residual) / std::log(tolerance));
  }
  return std::min(share, 1.0);
}

void print_line(const std::string& line) {
  clear_status_line();
  std::fputs((line + '\n').c_str(), stderr);
}

}  // namespace

Console::Console(bool quiet) : quiet_(quiet), has_status_line_(!quiet && can_redraw()) {}

Console::~Console() { clear_status_line(); }

void Console::mute() {
  quiet_ = muted_ = true;
  has_status_line_ = false;
}

void Console::say(const std::string& line) const {
  if (!quiet_) print_line(line);
}

void Console::warn(const std::string& line) const {
  if (!muted_) print_line("Warning: " + line);
}

void Console::show_status(const std::string& line) const {
  if (!has_status_line_) return;
  status_line_shown = true;
  // A line that wraps could not be erased.
  std::fputs((erase_line + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
}

void Console::show_progress(const Progress& progress, double tolerance) {
  const auto now = std::chrono::steady_clock::now();
  if (!has_status_line_ || now < next_redraw_) return;
  next_redraw_ = now + redraw_interval;
  const auto filled = static_cast<std::size_t>(share_done(progress, tolerance) * bar_width);
  std::string line =
      fmt::format("[{:<{}}] {}", std::string(filled, '#'), bar_width, progress.phase);
  if (progress.q > 0) line += fmt::format(", q = {}", progress.q);
  if (progress.sweep > 0) line += fmt::format(", sweep {}", progress.sweep);
  show_status(line);
}

void hold_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It gets the lowest free descriptor.
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
  }
}

void clear_status_line() {
  if (status_line_shown.exchange(false)) std::fputs(erase_line, stderr);
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

}  // namespace pottsbp::cli
