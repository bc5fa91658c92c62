#pragma once

#include "core/notes.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

// Adds a sentence for each note to the adjustments or the warnings of `result`.
void write_notes(const Notes& notes, Result& result);

}  // namespace pottsbp
