#include "io/reading.hpp"

#include <poll.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "io/text.hpp"

namespace pottsbp::io {

Reading::Reading(const std::string& path, const ReadOptions& options)
    : options_(&options),
      name_(path == "-" ? "standard input" : path),
      extension_(content_extension(path)) {}

Reading::Reading(const Reading& outer, const std::string& member)
    : options_(outer.options_),
      name_(outer.name_ + ", member " + excerpt(member)),
      extension_(content_extension(member)),
      notes_(outer.notes_),
      earlier_(outer.earlier_),
      is_batch_(outer.is_batch_) {}

void Reading::check_stop() const {
  if (options_->stop.stop_requested()) throw Cancelled();
}

void Reading::throw_input_error(std::uint64_t line, const std::string& cause) const {
  throw InputError(line == 0 ? fmt::format("{}: {}", name_, cause)
                             : fmt::format("{}: line {}: {}", name_, line, cause));
}

void Reading::add_once(std::vector<std::string>& phrases, std::string phrase) {
  if (std::ranges::find(phrases, phrase) == phrases.end()) phrases.push_back(std::move(phrase));
}

void throw_io_error(std::string_view action, std::string_view name, int code) {
  throw IoError(
      fmt::format("cannot {} {}: {}", action, name, std::generic_category().message(code)));
}

void wait_until_ready(int descriptor, short events, const std::stop_token& stop) {
  constexpr int stop_check_milliseconds = 100;
  pollfd request{descriptor, events, 0};
  int ready = 0;
  do {
    if (stop.stop_requested()) throw Cancelled();
    ready = poll(&request, 1, stop_check_milliseconds);
  } while (ready == 0 || (ready < 0 && errno == EINTR));
}

}  // namespace pottsbp::io
