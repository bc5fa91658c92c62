#pragma once

#include "pottsbp/io.hpp"

namespace pottsbp::io {

// Adds a warning if `options` say something that the report's format has no use for.
void warn_of_idle_options(const ReadOptions& options, ReadReport& report);

}  // namespace pottsbp::io
