#pragma once

#include <string>

#include "io/names/sides.hpp"
#include "io/output/rows.hpp"

namespace pottsbp::io {

// The columns of a table of results that describe the node: its name first, and with `sides` its
// side and its original id last, so that the other columns keep their places.
class NodeColumns {
 public:
  NodeColumns(const NodeNames& names, char delimiter, bool sides)
      : names_(names), delimiter_(delimiter), sides_(sides) {}

  [[nodiscard]] Quoting quoting() const { return delimiter_ == ',' ? Quoting::csv : Quoting::tsv; }

  // `others` are the titles of the other columns, each after a delimiter.
  [[nodiscard]] std::string header(const std::string& others) const {
    return "node" + others + (sides_ ? fmt::format("{0}side{0}original_id\n", delimiter_) : "\n");
  }

  void begin_row(std::string& text, NodeId node) const {
    append_name(text, names_, node, quoting());
  }

  void end_row(std::string& text, NodeId node) const {
    if (sides_) {
      const std::string name = names_[node];
      const SidedName parts = split_side(name).value_or(SidedName{});
      (text += delimiter_) += parts.side;
      append_name(text += delimiter_, parts.original_id, quoting());
    }
    text += '\n';
  }

 private:
  const NodeNames& names_;
  char delimiter_;
  bool sides_;
};

}  // namespace pottsbp::io
