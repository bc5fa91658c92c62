#pragma once

#include <functional>
#include <string>

#include "io/input/containers.hpp"
#include "io/table/label_rows.hpp"

// The public readers, on any source of bytes.

namespace pottsbp::io {

GraphFile read_graph(Source& source, Reading& reading);
GraphFile read_graph(const std::string& path, Reading& reading);

LabelRows read_label_rows(Source& source, Reading& reading, bool partial = false);
FeatureFile read_features(Source& source, const NodeNames& names, Reading& reading);
PointFile read_points(Source& source, Reading& reading);

// Sums each entry over processes, each of which has a share of the nodes. Empty for a process that
// has all.
using Totals = std::function<void(std::vector<std::uint64_t>&)>;

struct PinFile {
  std::vector<Assignment> pins;
  std::vector<std::string> warnings;
};

// read_pins(), with the doubts about the file. With `totals`, only the own `names` get pins.
PinFile read_pin_file(const std::string& path, const NodeNames& names, const ReadOptions& options,
                      const Totals& totals = {});

// read_warm_start(). With `totals`, only the rows of the own `names` are kept.
WarmStart read_part_of_warm_start(const std::string& path, const NodeNames& names,
                                  const ReadOptions& options, const Totals& totals);

// parse_content, after a check of the options. A failed allocation becomes a MemoryError.
std::string parse_checked(Source& source, Reading& reading, const ContentParser& parse);
// The same for a file, or for each part in a folder.
std::string parse_path(const std::string& path, Reading& reading, const ContentParser& parse);

}  // namespace pottsbp::io
