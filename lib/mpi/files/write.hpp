#pragma once

#include <cstdint>

#include "mpi/communicator.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp::mpi {

// Writes the tables of a result that ranks share. Each rank formats its own rows, and they pass
// through the root a block at a time, so that an output is what it is on one machine: whole or
// absent, compressed, or a pipe.
class TableWriter {
 public:
  enum class Table : std::uint8_t { none, labels, marginals, levels };

  TableWriter(Communicator& comm, const NodeNames& names, const Result& result)
      : comm_(comm), names_(names), result_(result) {}

  // The root calls write() any number of times, and the other ranks serve it until it calls this.
  void finish();
  void write(OutputFile& file, Table table);

 private:
  struct Order {
    Table table = Table::none;
    char delimiter = '\t';
  };

  void pass_rows(Order order, OutputFile* file);
  [[nodiscard]] std::string format_block(Order order, NodeId& next) const;

  Communicator& comm_;
  const NodeNames& names_;
  const Result& result_;
};

}  // namespace pottsbp::mpi
