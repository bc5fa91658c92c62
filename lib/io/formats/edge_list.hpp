#pragma once

#include <cstdint>

#include "io/formats/edge_store.hpp"
#include "io/table/edge_rows.hpp"

namespace pottsbp::io {

// Reads an edge list from one text, or from several parts that have the layout of the first.
class EdgeListReader {
 public:
  EdgeListReader(const Chunk& head, Reading& reading);

  // False when the head has nothing but a header, and so tells little about the layout.
  [[nodiscard]] bool has_seen_rows() const { return !layout_.rows.empty(); }
  // The text that begins with the head.
  void read(TextReader& text);
  void read_further_part(TextReader& text, Reading& part);
  GraphFile finish();

 private:
  void add(std::span<const EdgeBatch> batches);
  [[nodiscard]] bool has_size_pair();
  void check_sizes(NodeId nodes);
  void add_notes();

  Reading& reading_;
  EdgeLayout layout_;
  std::uint64_t announced_edges_;
  EdgeStore store_;
  EndInterner ends_;
  std::uint64_t comments_ = 0;
  std::uint64_t missing_weights_ = 0;
};

}  // namespace pottsbp::io
