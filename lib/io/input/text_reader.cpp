#include "io/input/text_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/input/encoding.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"
#include "machine/tasks.hpp"

namespace pottsbp::io {
namespace {

// Small enough to stay in a core's cache from reading to parsing.
constexpr std::size_t chunk_bytes = std::size_t{256} << 10;

struct ByteCensus {
  std::uint64_t line_ends = 0;
  bool plain = true;  // ASCII without NUL.
};

// Counts in bytes over blocks of a fixed length, which compilers turn into SIMD code.
ByteCensus take_census(std::string_view text) {
  constexpr std::size_t block = 128;
  ByteCensus census;
  const auto add = [&](const char* bytes, std::size_t count) {
    unsigned char line_ends = 0;
    unsigned char bits = 0;
    for (std::size_t index = 0; index < count; ++index) {
      line_ends += bytes[index] == '\n';
      bits |= bytes[index] | static_cast<unsigned char>(bytes[index] - 1);
    }
    census.line_ends += line_ends;
    census.plain &= bits < 0x80;
  };
  for (; text.size() >= block; text.remove_prefix(block)) add(text.data(), block);
  add(text.data(), text.size());
  return census;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  char* const bytes = text.data();
  for (std::size_t index = kept, size = text.size(); index < size; ++index) {
    const char c = bytes[index];
    const bool before_newline = c == '\r' && bytes[index + 1] == '\n';
    bytes[kept] = c == '\r' ? '\n' : c;
    kept += before_newline ? 0 : 1;
  }
  text.resize(kept);
}

std::size_t count_content_lines(std::string_view text) {
  std::size_t count = 0;
  while (!text.empty()) count += has_content(take_line(text)) ? 1 : 0;
  return count;
}

// XML and JSON may be on one line.
std::string_view chunk_ends(std::string_view start, Format format) {
  if (contains_any(start, {"<?xml", "<graphml", "<gexf"})) return "\r\n>";
  const bool opens_json = start.starts_with("{\"") || start.starts_with("[{\"");
  const bool json = format == Format::node_link || (format == Format::automatic && opens_json);
  return json ? "\r\n," : "\r\n";
}

}  // namespace

TextReader::TextReader(Source& source, Reading& reading, std::uint64_t first_line)
    : reading_(reading),
      decoder_(open_decoder(source, reading)),
      source_(decoder_ ? *decoder_ : source),
      line_(first_line),
      chunk_ends_(chunk_ends(source_.peek(16), reading.options().format)) {}

const Chunk& TextReader::head() {
  constexpr std::size_t enough_lines = 32;
  if (!head_.text.empty() || !read_chunk(head_)) return head_;
  std::size_t lines = count_content_lines(head_.text);
  for (Chunk more;
       lines < enough_lines && head_.text.size() < max_head_bytes && read_chunk(more);) {
    lines += count_content_lines(more.text);
    head_.text += more.text;
    head_.may_have_quotes = true;
  }
  head_.ends_file = carry_.empty() && source_.peek(1).empty();
  return head_;
}

bool TextReader::next(Chunk& chunk) {
  if (head_.text.empty()) return read_chunk(chunk);
  chunk = std::exchange(head_, {});
  return true;
}

bool TextReader::read_ahead(std::size_t count) {
  if (!source_.has_random_access()) return false;
  ahead_.resize(count);
  return true;
}

std::uint64_t TextReader::expected_lines() const {
  if (!source_.has_random_access()) return 0;
  return (source_.size().value_or(0) / (source_.position() + 1) + 1) * line_;
}

void TextReader::Fetched::inspect() {
  unify_line_ends(text);
  const ByteCensus census = take_census(text);
  line_ends = census.line_ends;
  plain = census.plain;
  has_quotes = text.find('"') != std::string::npos;
}

// Stops before a long line and before the end of the file, which are read in order.
void TextReader::fetch_ahead() {
  std::vector<std::uint64_t> starts{source_.position() - carry_.size()};
  for (std::array<char, 1024> window{}; starts.size() <= ahead_.size();) {
    const std::uint64_t near = starts.back() + chunk_bytes;
    const std::size_t end =
        std::string_view(window.data(), source_.read_at(near, window)).find('\n');
    if (end == std::string_view::npos) break;
    starts.push_back(near + end + 1);
  }
  if (starts.size() == 1) return;
  unread_ = std::span(ahead_).first(starts.size() - 1);
  run_tasks(unread_.size(), reading_.options().stop, [&](std::size_t index) {
    std::string& text = unread_[index].text;
    text.reserve(chunk_bytes + 1024);
    text.resize(starts[index + 1] - starts[index]);
    if (source_.read_at(starts[index], text) < text.size() || text.back() != '\n')
      reading_.fail("the file changed while it was read");
    unread_[index].inspect();
  });
  carry_.clear();
  source_.seek(starts.back());
}

bool TextReader::read_chunk(Chunk& chunk) {
  if (unread_.empty() && !ahead_.empty()) fetch_ahead();
  Fetched next{std::move(chunk.text)};
  if (unread_.empty()) {
    read_whole_lines(next.text);
    next.inspect();
  } else {
    std::swap(next, unread_.front());
    unread_ = unread_.subspan(1);
  }
  chunk.text = std::move(next.text);
  if (chunk.text.empty()) return false;
  if (!next.plain) repair_utf8(chunk.text, line_, reading_);
  chunk.first_line = line_;
  chunk.may_have_quotes = next.has_quotes;
  line_ += next.line_ends;
  return true;
}

void TextReader::read_whole_lines(std::string& text) {
  // A reused chunk keeps its length, so that resize() has little to clear.
  std::size_t size = carry_.size();
  text.resize(std::max(text.size(), size));
  carry_.copy(text.data(), size);
  carry_.clear();
  while (size <= max_line_bytes) {
    reading_.check_stop();
    const std::size_t wanted = std::min(chunk_bytes, source_.size().value_or(chunk_bytes) + 1);
    text.resize(size + wanted);
    const std::size_t count = source_.read(std::span(text).subspan(size));
    if (count < wanted) {
      text.resize(size + count);
      if (text.ends_with('\x1a')) text.pop_back();  // The end mark of DOS.
      if (!text.empty() && !text.ends_with('\n')) text += '\n';
      return;
    }
    // A final '\r' may be the first half of a line end.
    const std::string_view fresh =
        std::string_view(text).substr(size, count - text.ends_with('\r'));
    const std::size_t last = fresh.find_last_of(chunk_ends_);
    if (last != std::string_view::npos) {
      carry_.assign(text, size + last + 1);
      text.resize(size + last + 1);
      return;
    }
    size += count;
  }
  reading_.fail_at(line_, "the line is longer than the limit of {} MiB", max_line_bytes >> 20);
}

bool LineReader::next(std::string_view& line) {
  if (rest_.empty()) {
    if (!text_.next(chunk_)) return false;
    rest_ = chunk_.text;
    number_ = chunk_.first_line - 1;
  }
  line = take_line(rest_);
  ++number_;
  return true;
}

bool LineReader::next_content(std::string_view& line) {
  while (next(line)) {
    if (has_content(line)) return true;
  }
  return false;
}

bool LineReader::next_chunk(Chunk& chunk) {
  if (rest_.empty()) return text_.next(chunk);
  chunk = {std::string(std::exchange(rest_, {})), number_ + 1};
  return true;
}

}  // namespace pottsbp::io
