#include "io/input/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "io/text.hpp"

namespace pottsbp::io {
namespace {

class Decoder final : public Source {
 public:
  Decoder(Source& encoded, const std::string& encoding, const Reading& reading)
      : encoded_(encoded),
        encoding_(encoding),
        reading_(reading),
        converter_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) != -1) return;
    if (encoding == reading.options().encoding) {
      throw OptionError("--encoding " + excerpt(encoding) + " is not known to iconv");
    }
    reading.fail_at(1, "the encoding {} is unknown (--encoding overrides it)", excerpt(encoding));
  }
  ~Decoder() override { iconv_close(converter_); }

 private:
  std::size_t read_some(std::span<char> buffer) override {
    while (left_.empty() && !encoded_.peek(1).empty()) convert_block();
    if (left_.empty()) flush();
    const std::size_t count = left_.copy(buffer.data(), buffer.size());
    left_.remove_prefix(count);
    return count;
  }

  // Some encodings hold a letter back, in case an accent follows.
  void flush() {
    char* to = decoded_.data();
    std::size_t room = decoded_.size();
    iconv(converter_, nullptr, nullptr, &to, &room);
    left_ = {decoded_.data(), decoded_.size() - room};
  }

  void convert_block() {
    std::string input(encoded_.peek(decoded_.size() / 4));
    char* from = input.data();
    char* to = decoded_.data();
    std::size_t unread = input.size();
    std::size_t room = decoded_.size();
    iconv(converter_, &from, &unread, &to, &room);
    // A character that the block cuts, or a bad one, comes first in the next block.
    if (unread == input.size()) {
      reading_.fail_at(line_, "the text is not valid {} (see --encoding)", encoding_);
    }
    encoded_.skip(input.size() - unread);
    left_ = {decoded_.data(), decoded_.size() - room};
    line_ += static_cast<std::uint64_t>(std::count(left_.begin(), left_.end(), '\n'));
  }

  Source& encoded_;
  std::string encoding_;
  const Reading& reading_;
  std::string decoded_ = std::string(std::size_t{1} << 18, '\0');
  std::string_view left_;
  std::uint64_t line_ = 1;
  iconv_t converter_;
};

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

std::string marked_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with(utf8_mark)) return "UTF-8";
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe")) return "UTF-16LE";
  return start.starts_with("\xfe\xff") ? "UTF-16BE" : "";
}

std::string implied_encoding(std::string_view start) {
  if (start.size() >= 4) {
    if (start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0) return "UTF-16LE";
    if (start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0) return "UTF-16BE";
  }
  if (!start.starts_with("<?xml")) return "";
  start = start.substr(0, start.find("?>"));
  const std::size_t quote = start.find_first_of("\"'", start.find("encoding"));
  if (quote == std::string_view::npos) return "";
  start.remove_prefix(quote + 1);
  const std::string declared = lowercase(start.substr(0, start.find_first_of("\"'/")));
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return declared.starts_with("utf") || contains(declared, "ascii") ? "" : declared;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(from_0x80.size() == 32);
  return byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

// Western words have few accents in a row, while other scripts have nothing else.
bool is_in_foreign_word(std::string_view text, std::size_t index) {
  constexpr std::size_t longest_western_run = 3;
  std::size_t run = 0;
  while (run <= longest_western_run && index > 0 && !is_ascii(text[index - 1])) {
    --index;
    ++run;
  }
  const std::string_view word = text.substr(index, longest_western_run + 1);
  return word.size() > longest_western_run && std::none_of(word.begin(), word.end(), is_ascii);
}

// Appends `line` in UTF-8, and returns whether any of it was not.
bool append_repaired(std::string& repaired, std::string_view line, std::uint64_t number,
                     const Reading& reading) {
  bool legacy = false;
  for (std::size_t index = 0; index < line.size();) {
    if (line[index] == '\0') reading.fail_at(number, "a NUL byte: this is not a text file");
    if (const std::size_t length = utf8_length(line.substr(index))) {
      repaired.append(line, index, length);
      index += length;
      continue;
    }
    if (!reading.options().encoding.empty() ||
        (!is_comment_mark(line.front()) && is_in_foreign_word(line, index))) {
      reading.fail_at(number, "the text is not UTF-8: name its encoding with --encoding");
    }
    append_utf8(repaired, from_windows_1252(static_cast<unsigned char>(line[index++])));
    legacy = true;
  }
  return legacy;
}

}  // namespace

std::unique_ptr<Source> open_decoder(Source& source, Reading& reading) {
  const std::string_view start = source.peek(256);
  std::string encoding = marked_encoding(start);
  if (encoding.empty()) encoding = reading.options().encoding;
  if (encoding.empty()) encoding = implied_encoding(start);
  if (is_one_of(lowercase(encoding), {"", "utf-8", "utf8"})) return nullptr;
  auto decoder = std::make_unique<Decoder>(source, encoding, reading);
  reading.note("text in {}", encoding);
  return decoder;
}

void repair_utf8(std::string& lines, std::uint64_t first_line, Reading& reading) {
  std::string repaired;
  repaired.reserve(lines.size());
  bool legacy = false;
  for (std::string_view rest = lines; !rest.empty(); ++first_line) {
    std::string_view line = take_line(rest);
    // Files that were joined have a mark at the start of each.
    if (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
    legacy |= append_repaired(repaired, line, first_line, reading);
    if (!rest.empty() || lines.ends_with('\n')) repaired += '\n';
  }
  if (legacy) reading.note("text that is not UTF-8 read as Windows-1252 (--encoding overrides)");
  lines = std::move(repaired);
}

}  // namespace pottsbp::io
