#include "io/text.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

namespace pottsbp::io {
namespace {

template <typename Value>
void append_chars(std::string& text, Value value) {
  std::array<char, 32> digits;
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto is_space = [](char c) { return is_blank(c) || c == '\n'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (is_letter(c)) c |= 'a' - 'A';
  }
  return lower;
}

std::string shape_of(std::string_view name) {
  std::string shape;
  for (const char c : name) {
    if (!is_digit(c) || !shape.ends_with('0')) shape += is_digit(c) ? '0' : c;
  }
  return shape;
}

std::string_view without_brackets(std::string_view text) {
  if (text.starts_with('[') || text.starts_with('{')) text.remove_prefix(1);
  if (text.ends_with(']') || text.ends_with('}')) text.remove_suffix(1);
  return text;
}

std::string_view without_quotes(std::string_view text) {
  const bool quoted =
      text.size() > 1 && (text[0] == '\'' || text[0] == '"') && text.back() == text[0];
  return quoted ? text.substr(1, text.size() - 2) : text;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view take_word(std::string_view& line) {
  std::size_t begin = 0;
  while (begin < line.size() && is_blank(line[begin])) ++begin;
  std::size_t end = begin;
  while (end < line.size() && !is_blank(line[end])) ++end;
  const std::string_view word = line.substr(begin, end - begin);
  line.remove_prefix(end);
  return word;
}

bool has_content(std::string_view line) {
  line = trim(line);
  return !line.empty() && !is_comment_mark(line.front());
}

std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (const char c : text.substr(1, length - 1)) {
    if ((c & 0xc0) != 0x80) return 0;
    code = code << 6 | (c & 0x3f);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return overlong || surrogate || code > 0x10ffff ? 0 : length;
}

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> leads{0, 0xc0, 0xe0, 0xf0};
  int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(leads[tail] | code >> (6 * tail));
  while (tail-- > 0) text += static_cast<char>(0x80 | (code >> (6 * tail) & 0x3f));
}

std::size_t odd_space_length(std::string_view text) {
  if (text.empty() || is_ascii(text.front())) return 0;
  if (text.starts_with("\u00a0")) return 2;
  const std::string_view first = text.substr(0, 3);
  const bool is_space = (first.size() == 3 && first >= "\u2000" && first <= "\u200b") ||
                        is_one_of(first, {"\u202f", "\u205f", "\u3000"});
  return is_space ? first.size() : 0;
}

std::string_view trim_all_spaces(std::string_view text) {
  const auto ends_with_odd_space = [&](std::size_t length) {
    return text.size() >= length && !is_ascii(text.back()) &&
           odd_space_length(text.substr(text.size() - length)) == length;
  };
  for (std::size_t before = std::string_view::npos; text.size() != before;) {
    before = text.size();
    text = trim(text);
    text.remove_prefix(odd_space_length(text));
    text.remove_suffix(ends_with_odd_space(2) ? 2 : ends_with_odd_space(3) ? 3 : 0);
  }
  return text;
}

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t space = odd_space_length(text);
    plain += space > 0 ? ' ' : text.front();
    text.remove_prefix(std::max<std::size_t>(space, 1));
  }
  return plain;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = "\"";
  while (!text.empty() && shown.size() <= longest) {
    const std::size_t length = utf8_length(text);
    const bool printable = length > 1 || (length == 1 && text[0] >= ' ' && text[0] != '\x7f');
    if (odd_space_length(text) > 0) {
      shown += text.starts_with("\u00a0") ? "<no-break space>" : "<Unicode space>";
    } else {
      shown += printable ? text.substr(0, length) : text[0] == '\t' ? " " : "?";
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown + (text.empty() ? "\"" : "...\"");
}

std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural) {
  const bool irregular = count != 1 && !plural.empty();
  return fmt::format("{} {}{}", fmt::group_digits(count), irregular ? plural : singular,
                     count == 1 || irregular ? "" : "s");
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t count = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, count);
  if (error != std::errc() || stop != end) return std::nullopt;
  return count;
}

std::optional<std::uint64_t> parse_plain_number(std::string_view text) {
  if (text.size() > 1 && text.front() == '0') return std::nullopt;
  return parse_count(text);
}

void append_number(std::string& text, std::uint64_t number) { append_chars(text, number); }

void append_real(std::string& text, double value) {
  // Readers of whole weights do not take "1e+05".
  if (std::abs(value) < 1e15 && value == std::trunc(value)) {
    append_chars(text, static_cast<std::int64_t>(value));
  } else {
    append_chars(text, value);
  }
}

void append_real(std::string& text, float value) { append_chars(text, value); }

std::string last_extension(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] == '/' ? "" : lowercase(path.substr(dot + 1));
}

std::string content_extension(std::string_view path) {
  std::string extension = last_extension(path);
  if (!is_one_of(extension, {"gz", "bz2", "xz", "zst"})) return extension;
  return last_extension(path.substr(0, path.size() - extension.size() - 1));
}

}  // namespace pottsbp::io
