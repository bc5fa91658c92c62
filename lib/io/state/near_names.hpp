#pragma once

#include <optional>
#include <span>
#include <string>

#include "pottsbp/io.hpp"

namespace pottsbp::io {

// A doubt for the user if a new node is spelled nearly as a saved one is: but for leading zeros, or
// for the prefix of a side. `ids` has each name's saved id, or new_node.
std::optional<std::string> doubt_about_new_names(const NodeNames& saved, const NodeNames& names,
                                                 std::span<const NodeId> ids);

}  // namespace pottsbp::io
