#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/input/source.hpp"
#include "io/reading.hpp"

namespace pottsbp::io {

// Whole lines of valid UTF-8 without NUL, each ending in '\n'. Only XML and JSON may be cut
// within a line.
struct Chunk {
  std::string text;
  std::uint64_t first_line = 1;
  bool ends_file = false;  // Set only in a head.
  bool may_have_quotes = true;
};

// The one place where encodings and line ends are dealt with.
class TextReader {
 public:
  TextReader(Source& source, Reading& reading, std::uint64_t first_line = 1);

  // The first chunk, long enough to hold some lines of content. Valid until next() is called.
  const Chunk& head();
  // Returns false at the end.
  bool next(Chunk& chunk);
  // From now on, fetches up to `count` chunks at a time, in parallel. Returns false for a text that
  // can only be read in order.
  bool read_ahead(std::size_t count);
  // From the size of a plain file and the lines so far, or else 0.
  [[nodiscard]] std::uint64_t expected_lines() const;
  // The number of the line after those read so far.
  [[nodiscard]] std::uint64_t end_line() const { return line_; }

 private:
  struct Fetched {
    std::string text;
    std::uint64_t line_ends = 0;
    bool plain = true;  // ASCII without NUL.
    bool has_quotes = false;

    void inspect();
  };

  bool read_chunk(Chunk& chunk);
  void fetch_ahead();
  void read_whole_lines(std::string& text);

  Reading& reading_;
  std::unique_ptr<Source> decoder_;
  Source& source_;
  Chunk head_;
  std::string carry_;
  std::vector<Fetched> ahead_;
  std::span<Fetched> unread_;  // Of those.
  std::uint64_t line_;
  std::string_view chunk_ends_;
};

class LineReader {
 public:
  explicit LineReader(TextReader& text) : text_(text) {}

  // `line` has no line end, and is valid until the next call.
  bool next(std::string_view& line);
  // Passes over blank lines and comments.
  bool next_content(std::string_view& line);
  // Of the line last given.
  [[nodiscard]] std::uint64_t number() const { return number_; }
  // Gives the unread lines in chunks.
  bool next_chunk(Chunk& chunk);

 private:
  TextReader& text_;
  Chunk chunk_;
  std::string_view rest_;
  std::uint64_t number_ = 0;
};

}  // namespace pottsbp::io
