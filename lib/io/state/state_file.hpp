// The saved state of a run; docs/formats.md specifies it.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "io/input/source.hpp"
#include "io/reading.hpp"

namespace pottsbp::io {

inline constexpr std::string_view state_magic = "\x89PBS\r\n\x1a\n";

struct StateHeader {
  std::array<char, 8> magic{};
  std::uint32_t version = 1;
  std::uint32_t reserved = 0;
  std::uint64_t body_bytes = 0;
  std::uint64_t body_checksum = 0;
  std::uint64_t checksum = 0;

  // Sets the last three fields.
  void seal(std::string_view body);
};
static_assert(sizeof(StateHeader) == 40);

struct LoadedState {
  StateFile file;
  bool numeric_names = false;  // See StateSettings.
};

LoadedState load_state(Source& source, Reading& reading);
LoadedState load_state(const std::string& path, const std::stop_token& stop);
void save_state(OutputFile& file, const Tracker& tracker, const NodeNames& names,
                const ReadOptions& reading, bool numeric_names);

}  // namespace pottsbp::io
