#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/names/name_table.hpp"
#include "io/names/node_matcher.hpp"

namespace pottsbp::io {

// The features of a file, as its rows come. It keeps only values that are not 0.
class FeatureEntries {
 public:
  enum class Layout : bool { row_per_node, row_per_value };

  FeatureEntries(const NodeNames& names, Layout layout, Reading& reading)
      : names_(names), layout_(layout), reading_(reading), matcher_(names), lines_(names.size()) {}

  // Returns false for a node that the graph lacks, whose row must then be skipped.
  bool start_row(std::string_view node, std::uint64_t line);
  // The number of the column with this name.
  std::uint32_t column(std::string_view name) { return columns_.intern(name); }
  void add(std::uint32_t column, float value);
  // One for each of its words, in any letter case.
  void add_words(std::string_view prefix, std::string_view text);

  // A node without a row misses the values of the first `numeric` columns.
  FeatureFile finish(std::uint32_t numeric) &&;

 private:
  struct Entry {
    NodeId node;
    std::uint32_t column;
    float value;
  };

  const NodeNames& names_;
  Layout layout_;
  Reading& reading_;
  NodeMatcher matcher_;
  std::vector<std::uint64_t> lines_;  // Of each node's row, or 0.
  NodeId node_ = 0;
  NameTable columns_;
  std::deque<Entry> entries_;
};

}  // namespace pottsbp::io
