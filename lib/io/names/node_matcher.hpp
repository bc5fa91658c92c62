#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/reading.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

// Looks up the nodes of a table's rows, and keeps count of those that the graph lacks.
class NodeMatcher {
 public:
  explicit NodeMatcher(const NodeNames& names) : names_(names) {}

  std::optional<NodeId> find(std::string_view name, std::uint64_t line) {
    const std::optional<NodeId> node = names_.find(name);
    any_known_ |= node.has_value();
    if (!node && unknown_++ == 0) {
      first_unknown_ = name;
      first_line_ = line;
    }
    return node;
  }

  // Warns of unknown nodes. Throws InputError if there were no others.
  void conclude(Reading& reading) const {
    if (unknown_ == 0) return;
    if (!any_known_) {
      reading.fail_at(first_line_,
                      "the graph has no node {}, nor any other of this file (see --node-column)",
                      excerpt(first_unknown_));
    }
    reading.warn("skipped {} whose node is not in the graph, such as {} on line {}",
                 counted(unknown_, "row"), excerpt(first_unknown_), first_line_);
  }

 private:
  const NodeNames& names_;
  std::string first_unknown_;
  std::uint64_t first_line_ = 0;
  std::uint64_t unknown_ = 0;
  bool any_known_ = false;
};

}  // namespace pottsbp::io
