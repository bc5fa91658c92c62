#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/input/source.hpp"
#include "io/reading.hpp"

struct archive;

// Compressed streams and archives. All report damage and truncation as an InputError.

namespace pottsbp::io {

enum class Container : std::uint8_t { gzip, bzip2, xz, zstd, zip, tar };

std::optional<Container> detect_container(Source& source);

// `packed` must outlive the result.
std::unique_ptr<Source> open_gzip(Source& packed, const Reading& reading);
std::unique_ptr<Source> open_zstd(Source& packed, const Reading& reading);

// Throws InputError, with a remedy, for Parquet, Feather, NumPy and MATLAB files.
void refuse_foreign_binary(Source& source, const Reading& reading);

// Any other container, through libarchive. A compressed stream has one nameless member.
class Archive {
 public:
  Archive(Source& packed, Container container, const Reading& reading);

  // Moves to the next regular file and returns its path.
  std::optional<std::string> next_member();
  std::unique_ptr<Source> open_member();
  // After a compressed stream has been read. Throws InputError if more than padding follows it.
  void require_end();

 private:
  class Member;
  int open_streaming(Container container);
  int open_whole_zip();
  [[noreturn]] void fail() const;

  Source& packed_;
  const Reading& reading_;
  std::vector<char> buffer_;
  std::size_t buffered_ = 0;
  std::uint64_t supplied_ = 0;
  std::exception_ptr source_error_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

// Calls `parse` on what `source` holds, through any compression and archives. In an archive it may
// be called on several members; the last call that returns is on the right one, or all calls whose
// Reading is_part() together are. Returns the files of an archive that has several, for a message.
using ContentParser = std::function<void(Source&, Reading&)>;
std::string parse_content(Source& source, Reading& reading, const ContentParser& parse);

}  // namespace pottsbp::io
