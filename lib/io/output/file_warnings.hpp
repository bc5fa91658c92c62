#pragma once

// What the user of a written file would not expect of it.

#include <cstdint>
#include <optional>
#include <string>

#include "pottsbp/io.hpp"

namespace pottsbp::io {

// The names that a CSV file guards against being run as formulas.
std::uint64_t count_guarded_names(const NodeNames& names, bool sides = false);

std::optional<std::string> guard_warning(const std::string& path, std::uint64_t guarded_names);

enum class Written : std::uint8_t { table, json, html };

// For a path whose extension promises another format than the written one.
std::optional<std::string> extension_warning(const std::string& path,
                                             Written written = Written::table);

}  // namespace pottsbp::io
