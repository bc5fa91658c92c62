#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/reading.hpp"

// The part files that Spark, Hadoop, Dask and the like write in place of one table.

namespace pottsbp::io {

struct InputFile {
  std::string path;
  std::uint64_t size = 0;
};

// The file itself, or the parts in a folder and its subfolders, by name. As in Spark, names that
// start with _ or . are no parts, and empty files are left out. Throws IoError, and InputError if
// there are none.
std::vector<InputFile> list_files(const std::string& path, Reading& reading);

// `name` is in lower case and has no folder.
bool is_part_name(std::string_view name);
// Whether it is a README, a licence, a script or a picture.
bool is_companion_name(std::string_view name);

}  // namespace pottsbp::io
