#pragma once

#include <span>
#include <stop_token>

#include "core/labels.hpp"
#include "model/network.hpp"

namespace pottsbp {

// Makes groups connected. Each keeps its largest piece, and any with a pin. The nodes of the other
// pieces, and those with the label no_group, are cut off. They join the neighbouring group that
// they have the heaviest edge to, from the rim inward, or end with no_group if none reaches them.
// Unless `families` is null, nodes join only neighbours of their own family. Returns whether any
// were cut off.
bool reattach_pieces(const Network& network, const Labels* families,
                     std::span<const std::uint8_t> pinned, Labels& labels,
                     const std::stop_token& stop);

}  // namespace pottsbp
