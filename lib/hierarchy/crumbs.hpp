#pragma once

#include <span>
#include <stop_token>

#include "core/labels.hpp"
#include "model/network.hpp"

namespace pottsbp {

// Makes groups connected. Each keeps its largest piece, and any with a pin. The other pieces are
// crumbs: their nodes join the neighbouring group that they have the heaviest edge to, from the rim
// inward. A node with the label no_group is a crumb too, and one that no group reaches ends with
// that label. Unless `families` is null, nodes join only neighbours of their own family. Returns
// whether there were crumbs.
bool absorb_crumbs(const Network& network, const Labels* families,
                   std::span<const std::uint8_t> pinned, Labels& labels,
                   const std::stop_token& stop);

}  // namespace pottsbp
