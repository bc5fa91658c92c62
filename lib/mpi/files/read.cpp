#include "mpi/files/read.hpp"

#include <algorithm>
#include <filesystem>

#include "io/formats/binary.hpp"
#include "io/idle_options.hpp"
#include "io/read.hpp"
#include "io/text.hpp"

namespace pottsbp::mpi {
namespace {

void refuse_stream(const std::string& path) {
  std::error_code ignored;
  if (path != "-" && !std::filesystem::is_other(path, ignored)) return;
  throw OptionError((path == "-" ? "standard input" : "the pipe or device " + path) +
                    " is not supported across ranks: each rank opens the file itself");
}

bool is_binary(const std::string& path, const ReadOptions& options) {
  if (options.format != Format::automatic) return options.format == Format::binary;
  return io::open_file(path, options.stop)->peek(4) == io::binary_magic.substr(0, 4);
}

io::Totals totals_over(Communicator& comm) {
  return [&comm](std::vector<std::uint64_t>& counts) { comm.sum(counts); };
}

}  // namespace

std::vector<std::string> input_paths(const std::string& path) {
  refuse_stream(path);
  const ReadOptions options;
  io::Reading reading(path, options);
  std::vector<std::string> paths;
  for (const InputFile& file : io::list_files(path, reading)) paths.push_back(file.path);
  return paths;
}

FileShare read_share(Communicator& comm, const std::string& path, const ReadOptions& options) {
  refuse_stream(path);
  if (options.bipartite) {
    throw OptionError(
        "--bipartite is not supported across ranks: make a .pbp file with pottsbp convert");
  }
  if (options.format != Format::automatic && options.format != Format::edge_list &&
      options.format != Format::binary) {
    throw OptionError(fmt::format(
        "--format {} is not supported across ranks: make a .pbp file with pottsbp convert",
        to_string(options.format)));
  }
  io::Reading reading(path, options);
  const std::vector<InputFile> files = io::list_files(path, reading);
  const std::uint64_t bytes = total_bytes(files);
  if (comm.gather(bytes)[0] != bytes) {
    reading.fail("rank {} sees other contents than rank 0", comm.rank());
  }
  if (files.front().path == path && is_binary(path, options)) {
    FileShare share = read_binary_share(comm, path, reading);
    io::warn_of_idle_options(options, share.report);
    return share;
  }
  return read_text_share(comm, files, reading);
}

io::PinFile read_own_pins(Communicator& comm, const std::string& path, const NodeNames& names,
                          const ReadOptions& options) {
  refuse_stream(path);
  return io::read_pin_file(path, names, options, totals_over(comm));
}

WarmStart read_own_warm_start(Communicator& comm, const std::string& path, const NodeNames& names,
                              const ReadOptions& options) {
  refuse_stream(path);
  return io::read_part_of_warm_start(path, names, options, totals_over(comm));
}

}  // namespace pottsbp::mpi
