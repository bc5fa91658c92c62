#include "mpi/files/write.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "io/output/result_table.hpp"
#include "machine/parallel.hpp"

namespace pottsbp::mpi {

void TableWriter::write(OutputFile& file, Table table) {
  const Order order{table, io::delimiter_for(file)};
  const io::ResultTable rows(names_, order.delimiter);
  file.write(table == Table::levels
                 ? rows.header(result_.hierarchy)
                 : rows.header(table == Table::labels ? "confidence" : "probability"));
  pass_rows(comm_.gather(order)[0], &file);
}

void TableWriter::finish() {
  for (Order order; (order = comm_.gather(Order())[0]).table != Table::none;) {
    pass_rows(order, nullptr);
  }
}

void TableWriter::pass_rows(Order order, OutputFile* file) {
  NodeId next = 0;
  std::string text = format_block(order, next);  // All ranks at once; later blocks in turn.
  for (std::size_t sender = 0; sender < comm_.size(); ++sender) {
    while (comm_.send_to_root(sender, text) > 0) {
      if (file != nullptr) file->write(text);
      if (sender == comm_.rank()) text = format_block(order, next);
    }
  }
}

// Empty once `next` has passed the last node.
std::string TableWriter::format_block(Order order, NodeId& next) const {
  constexpr std::uint64_t rows_per_block = 1 << 20;
  constexpr std::size_t nodes_per_task = 1 << 12;
  const NodeId first = next;
  for (std::uint64_t rows = 0; rows < rows_per_block && next < names_.size(); ++next) {
    const std::vector<std::uint64_t>& offsets = result_.marginals.offsets;
    rows += order.table == Table::marginals ? offsets[next + 1] - offsets[next] : 1;
  }
  const io::ResultTable table(names_, order.delimiter);
  std::vector<std::string> parts(block_count(next - first, nodes_per_task));
  run_blocks(next - first, nodes_per_task, {}, [&](std::size_t begin, std::size_t end) {
    std::string text;
    for (auto node = static_cast<NodeId>(first + begin); node < first + end; ++node) {
      if (order.table == Table::labels) {
        table.append_row(text, node, result_.labels[node], result_.confidence[node]);
      } else if (order.table == Table::levels) {
        table.append_levels(text, node, result_.hierarchy);
      } else {
        table.append_marginals(text, node, result_.marginals);
      }
    }
    parts[begin / nodes_per_task] = std::move(text);
  });
  std::string text;
  for (const std::string& part : parts) text += part;
  return text;
}

}  // namespace pottsbp::mpi
