#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

// Small operations on text. None depends on the locale.

namespace pottsbp::io {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_comment_mark(char c) { return c == '#' || c == '%'; }

constexpr bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

constexpr bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

constexpr bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(), [&](auto part) { return contains(text, part); });
}

// Without spaces, tabs and line ends at either end.
std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
// The name with each run of digits as "0".
std::string shape_of(std::string_view name);
// Without an opening bracket or brace at its start, and a closing one at its end.
std::string_view without_brackets(std::string_view text);
std::string_view without_quotes(std::string_view text);

// Removes the first line from `text` and returns it without its '\n'.
std::string_view take_line(std::string_view& text);
// Removes the first run of non-blanks from `line` and returns it; empty when there is none.
std::string_view take_word(std::string_view& line);
// Whether `line` is neither blank nor a comment.
bool has_content(std::string_view line);

// The length of the valid UTF-8 character that starts `text`, or 0.
std::size_t utf8_length(std::string_view text);
void append_utf8(std::string& text, char32_t code);

// Unicode's other spaces, such as the no-break space, come with text that was copied from a page.
// The length of the one that starts `text`, or 0.
std::size_t odd_space_length(std::string_view text);
// Without blanks and such spaces at either end.
std::string_view trim_all_spaces(std::string_view text);
// With a plain space for each of them.
std::string with_plain_spaces(std::string_view text);

// A value as messages show it: quoted, short and printable.
std::string excerpt(std::string_view text);
// "1 node", "12,345 nodes"
std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural = {});

// Digits only.
std::optional<std::uint64_t> parse_count(std::string_view text);
// Digits that the number prints back to, so "7" but not "007".
std::optional<std::uint64_t> parse_plain_number(std::string_view text);
void append_number(std::string& text, std::uint64_t number);
// The shortest digits that read back to the same value.
void append_real(std::string& text, double value);
void append_real(std::string& text, float value);

// In lower case and without the dot.
std::string last_extension(std::string_view path);
// As last_extension, but "csv" for "a.csv.gz".
std::string content_extension(std::string_view path);
inline bool is_csv(std::string_view path) { return content_extension(path) == "csv"; }

}  // namespace pottsbp::io
