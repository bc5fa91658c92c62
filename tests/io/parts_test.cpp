// Reading one part of a file, as each of several processes does.

#include <algorithm>

#include "io/files.hpp"
#include "io/formats/binary.hpp"
#include "io/table/edge_rows.hpp"

namespace pottsbp::io_test {
namespace {

TEST(Parts, ByteRangesShareOutTheRowsOfAnEdgeList) {
  const std::string text = "# c\r\nsource target\r\n" + path_rows(12, 1, "\r\n") + "12 13";
  const Folder folder;
  const std::string path = folder.write("edges", text);
  const ReadOptions options;
  io::Reading reading(path, options);
  const auto whole = io::open_file(path, {});
  const io::EdgeLayout layout =
      io::infer_edge_layout(io::TextReader(*whole, reading).head(), reading);

  for (std::uint64_t step = 1; step <= text.size(); ++step) {
    NodeId next = 0;
    std::uint64_t line = 1;
    for (std::uint64_t begin = 0; begin < text.size(); begin += step) {
      const auto part = io::open_lines(path, {begin, begin + step}, {});
      io::TextReader lines(*part, reading, line);
      io::read_edge_rows(lines, layout, reading, [&](std::span<const io::EdgeBatch> batches) {
        for (const io::EdgeBatch& batch : batches) {
          for (const Edge& edge : batch.numbered) EXPECT_EQ(edge.source, next++);
        }
      });
      line = lines.end_line();
    }
    ASSERT_EQ(next, 13U) << step;
    ASSERT_EQ(line, 16U) << step;
  }
}

TEST(Parts, ARangeOfABinaryFileIsVerifiedAlone) {
  const GraphFile file = read_bytes(path_rows(100'000));
  std::string bytes =
      written("x.pbp", [&](OutputFile& out) { write_graph(out, file.graph, file.names); });
  const ReadOptions options;
  const io::Reading reading("x.pbp", options);
  const io::BinaryHeader header = io::read_binary_header(*io::open_memory(bytes), reading);
  bytes[header.position_of(io::Section::neighbors) + 5] ^= 1;
  const Folder folder;
  const std::string path = folder.write("x.pbp", bytes);
  const auto neighbors = [&](std::size_t first, std::size_t count) {
    std::vector<NodeId> part(count);
    io::read_binary_part(path, header, io::Section::neighbors, first * sizeof(NodeId),
                         std::as_writable_bytes(std::span(part)), reading);
    return part;
  };
  EXPECT_THAT(neighbors(70'001, 129'999),
              testing::ElementsAreArray(file.graph.neighbors().subspan(70'001)));
  EXPECT_THAT(error_of([&] { neighbors(100, 1); }), HasSubstr("checksum"));
  EXPECT_THROW(neighbors(199'999, 2), InputError);
}

}  // namespace
}  // namespace pottsbp::io_test
