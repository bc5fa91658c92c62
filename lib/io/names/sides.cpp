#include "io/names/sides.hpp"

#include "io/text.hpp"

namespace pottsbp::io {
namespace {

std::optional<NodeId> first_without_side(const NodeNames& names) {
  for (NodeId node = 0; node < names.size(); ++node) {
    if (!split_side(names[node])) return node;
  }
  return std::nullopt;
}

}  // namespace

std::optional<SidedName> split_side(std::string_view name) {
  for (const std::string_view prefix : {left_prefix, row_prefix}) {
    if (name.starts_with(prefix)) return SidedName{"left", name.substr(prefix.size())};
  }
  for (const std::string_view prefix : {right_prefix, column_prefix}) {
    if (name.starts_with(prefix)) return SidedName{"right", name.substr(prefix.size())};
  }
  return std::nullopt;
}

bool has_sides(const NodeNames& names) { return !first_without_side(names); }

void require_sides(const NodeNames& names) {
  if (const std::optional<NodeId> node = first_without_side(names)) {
    throw OptionError(
        fmt::format("--sides needs --bipartite: the node {} has no side", excerpt(names[*node])));
  }
}

}  // namespace pottsbp::io
