#pragma once

#include "detect/locality.hpp"

namespace pottsbp {

// Pins make the graph one region, whose groups may be tiles. This joins those that lie in one
// community of the natural level without pins, but never two that are pinned apart.
Answer natural_level_with_pins(const Search& search, Grouping grouping);

}  // namespace pottsbp
