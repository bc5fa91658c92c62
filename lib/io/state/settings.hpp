// The part of a saved state that is text: the options, and how the graph was read.
#pragma once

#include <string>
#include <string_view>

#include "io/reading.hpp"

namespace pottsbp::io {

struct StateSettings {
  Options options{};
  ReadOptions reading{};
  // Whether the program that saved it had whole numbers for names, and not their text.
  bool numeric_names = false;
};

// A line of name and value for each that is not at its default.
std::string settings_text(const StateSettings& settings);
// Throws InputError.
StateSettings parse_settings(std::string_view text, const Reading& reading);

}  // namespace pottsbp::io
