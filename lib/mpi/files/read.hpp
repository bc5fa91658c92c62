#pragma once

#include <string>
#include <vector>

#include "io/read.hpp"
#include "io/reading.hpp"
#include "mpi/files/file_ranges.hpp"
#include "mpi/share.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp::mpi {

struct FileShare {
  GraphShare graph;
  NodeNames names;  // Of the own nodes.
  ReadReport report;
};

// The files that read_share() would read.
std::vector<std::string> input_paths(const std::string& path);

// Reads this rank's share of the binary format, an edge list with integer ids, or a folder of such
// lists. Throws as read_graph() does.
FileShare read_share(Communicator& comm, const std::string& path, const ReadOptions& options);

// Reads a whole pin file as read_pins() does, and keeps the pins of the own nodes.
io::PinFile read_own_pins(Communicator& comm, const std::string& path, const NodeNames& names,
                          const ReadOptions& options);

// The same for a warm start, whose unknown nodes are those that no rank has.
WarmStart read_own_warm_start(Communicator& comm, const std::string& path, const NodeNames& names,
                              const ReadOptions& options);

FileShare read_binary_share(Communicator& comm, const std::string& path, io::Reading& reading);
FileShare read_text_share(Communicator& comm, const std::vector<InputFile>& files,
                          io::Reading& reading);

}  // namespace pottsbp::mpi
