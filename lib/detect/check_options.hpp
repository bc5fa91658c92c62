#pragma once

#include <cstdint>

#include "pottsbp/options.hpp"

namespace pottsbp {

// Throws OptionError for the first value that is out of range or contradicts another.
void check_options(const Options& options, std::uint64_t node_count);

// The same for classify(), which takes few of the options.
void check_classify_options(const Options& options, std::uint64_t node_count);

// The same for what cut() does not take.
void check_cut_options(const Options& options);

// The same for what updates cannot keep to.
void check_tracker_options(const Options& options);

}  // namespace pottsbp
