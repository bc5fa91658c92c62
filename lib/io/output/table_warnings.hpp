#pragma once

// What the user of a written table would not expect of it.

#include <cstdint>
#include <optional>
#include <string>

#include "pottsbp/io.hpp"

namespace pottsbp::io {

// The names that a CSV file guards against being run as formulas.
std::uint64_t count_guarded_names(const NodeNames& names);

std::optional<std::string> guard_warning(const std::string& path, std::uint64_t guarded_names);

// For a path whose extension promises another format than a table.
std::optional<std::string> extension_warning(const std::string& path);

}  // namespace pottsbp::io
