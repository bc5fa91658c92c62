#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "io/names/names_access.hpp"
#include "pottsbp/io.hpp"

// What the writers of text share.

namespace pottsbp::io {

// Formats the text of each node in parallel, and writes it in order. `offsets`, unless empty, are
// those of a CSR array whose entries make up most of the text.
using NodeFormatter = std::function<void(std::string& text, NodeId node)>;
void write_by_node(OutputFile& file, NodeId count, std::span<const std::uint64_t> offsets,
                   const NodeFormatter& format);

// Calls `format(text, node, entry)` once for each edge, from the row of its smaller node.
template <typename Formatter>
void write_by_edge(OutputFile& file, const Graph& graph, const Formatter& format) {
  const auto offsets = graph.offsets();
  const auto neighbors = graph.neighbors();
  write_by_node(file, graph.node_count(), offsets, [&](std::string& text, NodeId node) {
    for (std::uint64_t entry = offsets[node]; entry < offsets[node + 1]; ++entry) {
      if (neighbors[entry] > node) format(text, node, entry);
    }
  });
}

enum class Quoting : std::uint8_t {
  tsv,           // Only where a name could not be read back otherwise.
  tsv_comments,  // In a file where # and % start comments.
  csv,           // Also guards against formulas.
  list,          // Between semicolons, within one field. Also guards against formulas.
  xml,           // For an attribute. Throws InputError for characters that XML cannot hold.
};

void append_quoted(std::string& text, std::string_view field);
void append_name(std::string& text, std::string_view name, Quoting quoting);
void append_name(std::string& text, const NodeNames& names, NodeId node, Quoting quoting);

// A comma for .csv, and otherwise a tab.
char delimiter_for(const OutputFile& file);
// Throws OptionError unless `count` is the number of names.
void require_node_count(const NodeNames& names, std::size_t count, std::string_view what);

// With each node's community and confidence, if `result` is given, and then perhaps its side.
void write_graphml(OutputFile& file, const Graph& graph, const NodeNames& names,
                   const Result* result, bool sides = false);

}  // namespace pottsbp::io
