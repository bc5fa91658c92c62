#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/output/rows.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

// Formats the tables of labels, of levels and of marginals, whole or in parts.
class ResultTable {
 public:
  ResultTable(const NodeNames& names, char delimiter) : names_(names), delimiter_(delimiter) {}

  [[nodiscard]] std::string header(std::string_view third_column) const {
    std::string text = std::string("node") + delimiter_ + "community";
    if (!third_column.empty()) (text += delimiter_) += third_column;
    return text + '\n';
  }

  void append_row(std::string& text, NodeId node, CommunityId community,
                  std::optional<float> probability = std::nullopt) const {
    append_node(text, node);
    append_number(text += delimiter_, community);
    if (probability) append_real(text += delimiter_, *probability);
    text += '\n';
  }

  [[nodiscard]] std::string header(const Hierarchy& hierarchy) const {
    std::string text = "node";
    for (std::size_t level = 1; level <= hierarchy.levels.size(); ++level) {
      (text += delimiter_) += "level_" + std::to_string(level);
    }
    return text + '\n';
  }

  void append_levels(std::string& text, NodeId node, const Hierarchy& hierarchy) const {
    append_node(text, node);
    for (const Hierarchy::Level& level : hierarchy.levels) {
      append_number(text += delimiter_, level.communities.at(hierarchy.finest_groups[node]));
    }
    text += '\n';
  }

  void append_marginals(std::string& text, NodeId node, const Marginals& marginals) const {
    for (auto entry = marginals.offsets[node]; entry < marginals.offsets[node + 1]; ++entry) {
      append_row(text, node, marginals.communities.at(entry), marginals.probabilities.at(entry));
    }
  }

 private:
  void append_node(std::string& text, NodeId node) const {
    append_name(text, names_, node, delimiter_ == ',' ? Quoting::csv : Quoting::tsv);
  }

  const NodeNames& names_;
  char delimiter_;
};

}  // namespace pottsbp::io
