#include "io/names/sides.hpp"

#include "io/text.hpp"

namespace pottsbp::io {

std::optional<SidedName> split_side(std::string_view name) {
  for (const std::string_view prefix : {left_prefix, row_prefix}) {
    if (name.starts_with(prefix)) return SidedName{"left", name.substr(prefix.size())};
  }
  for (const std::string_view prefix : {right_prefix, column_prefix}) {
    if (name.starts_with(prefix)) return SidedName{"right", name.substr(prefix.size())};
  }
  return std::nullopt;
}

void require_sides(const NodeNames& names) {
  for (NodeId node = 0; node < names.size(); ++node) {
    if (split_side(names[node])) continue;
    throw OptionError(
        fmt::format("--sides needs --bipartite: the node {} has no side", excerpt(names[node])));
  }
}

}  // namespace pottsbp::io
