#pragma once

#include "io/input/source.hpp"
#include "io/reading.hpp"

namespace pottsbp::io {

bool is_npy(Source& source);

// A NumPy array of real numbers with one or two axes. The rows are named by their numbers.
PointFile read_npy(Source& source, const Reading& reading);

}  // namespace pottsbp::io
