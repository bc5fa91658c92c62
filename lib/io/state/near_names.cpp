#include "io/state/near_names.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "io/names/sides.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

struct Spelling {
  explicit Spelling(std::string_view name) {
    while (const std::optional<SidedName> sided = split_side(name)) {
      name = sided->original_id;
      side = sided->side;
      ++prefixes;
    }
    if (name.ends_with(".0")) name.remove_suffix(2);
    while (name.size() > 1 && name[0] == '0' && is_digit(name[1])) name.remove_prefix(1);
    core = name;
  }

  std::string core;
  std::string_view side;
  int prefixes = 0;
};

// Empty where two such names are common.
std::string_view likely_cause(const Spelling& saved, const Spelling& given, bool knows_any) {
  if (given.prefixes < saved.prefixes) return "give --bipartite";
  if (given.prefixes > saved.prefixes) {
    return saved.prefixes > 0 ? "give the ids without left_ and right_" : "leave out --bipartite";
  }
  if (given.side == saved.side) return "spell it in the same way, since ids are text";
  return knows_any ? "" : "swap the source and the target column";
}

}  // namespace

std::optional<std::string> doubt_about_new_names(const NodeNames& saved, const NodeNames& names,
                                                 std::span<const NodeId> ids) {
  std::unordered_multimap<std::string, NodeId> by_core;
  for (NodeId node = 0; node < ids.size(); ++node) {
    if (ids[node] == new_node) by_core.emplace(Spelling(names[node]).core, node);
  }
  const bool knows_any = by_core.size() < ids.size();
  for (NodeId node = 0; !by_core.empty() && node < saved.size(); ++node) {
    const Spelling spelling(saved[node]);
    for (auto [twin, end] = by_core.equal_range(spelling.core); twin != end; ++twin) {
      const std::string name = names[twin->second];
      const std::string_view cause = likely_cause(spelling, Spelling(name), knows_any);
      if (cause.empty()) continue;
      return fmt::format("{} is not the saved node {}; if it should be, {}", excerpt(name),
                         excerpt(saved[node]), cause);
    }
  }
  return std::nullopt;
}

}  // namespace pottsbp::io
