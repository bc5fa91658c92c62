#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/output/node_columns.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

// Formats the tables of labels, of levels and of marginals, whole or in parts.
class ResultTable {
 public:
  ResultTable(const NodeNames& names, char delimiter, bool sides = false)
      : nodes_(names, delimiter, sides), delimiter_(delimiter) {}

  [[nodiscard]] std::string header(std::string_view third_column) const {
    std::string text = delimiter_ + std::string("community");
    if (!third_column.empty()) (text += delimiter_) += third_column;
    return nodes_.header(text);
  }

  void append_row(std::string& text, NodeId node, CommunityId community,
                  std::optional<float> probability = std::nullopt) const {
    nodes_.begin_row(text, node);
    append_number(text += delimiter_, community);
    if (probability) append_real(text += delimiter_, *probability);
    nodes_.end_row(text, node);
  }

  [[nodiscard]] std::string header(const Hierarchy& hierarchy) const {
    std::string text;
    for (std::size_t level = 1; level <= hierarchy.levels.size(); ++level) {
      (text += delimiter_) += "level_" + std::to_string(level);
    }
    return nodes_.header(text);
  }

  void append_levels(std::string& text, NodeId node, const Hierarchy& hierarchy) const {
    nodes_.begin_row(text, node);
    for (const Hierarchy::Level& level : hierarchy.levels) {
      append_number(text += delimiter_, level.communities.at(hierarchy.finest_groups[node]));
    }
    nodes_.end_row(text, node);
  }

  void append_marginals(std::string& text, NodeId node, const Marginals& marginals) const {
    for (auto entry = marginals.offsets[node]; entry < marginals.offsets[node + 1]; ++entry) {
      append_row(text, node, marginals.communities.at(entry), marginals.probabilities.at(entry));
    }
  }

 private:
  NodeColumns nodes_;
  char delimiter_;
};

}  // namespace pottsbp::io
