#include "report/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace pottsbp::report {
namespace {

bool continues(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

// The bytes of the printable character that `text` starts with, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!continues(byte)) return 0;
    code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0xA0, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

std::string_view entity(std::string_view character) {
  if (character.empty()) return "\uFFFD";
  if (character == "&") return "&amp;";
  if (character == "<") return "&lt;";
  if (character == ">") return "&gt;";
  if (character == "\"") return "&#34;";
  if (character == "'") return "&#39;";
  return character;
}

}  // namespace

std::string escaped(std::string_view text, std::size_t limit) {
  std::string out;
  for (std::size_t written = 0; !text.empty(); ++written) {
    if (written == limit) return out + "…";
    const std::size_t length = printable_length(text);
    out += entity(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues));
}

std::string grouped(std::uint64_t number) { return fmt::format("{}", fmt::group_digits(number)); }

std::string percent(double share) {
  if (share > 0 && share < 0.001) return "&lt;0.1%";
  if (share < 1 && share > 0.999) return "&gt;99.9%";
  const bool near_an_end = share > 0 && share < 1 && (share < 0.0995 || share >= 0.985);
  return fmt::format("{:.{}f}%", 100 * share, near_an_end ? 1 : 0);
}

std::string percent(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? "–" : percent(static_cast<double>(part) / static_cast<double>(whole));
}

std::string decimal(double number) {
  if (std::isnan(number)) return "–";
  const double size = std::abs(number);
  const std::string digits = size >= 100 && size < 1e15
                                 ? grouped(static_cast<std::uint64_t>(std::llround(size)))
                                 : fmt::format("{:.3g}", size);
  return number < 0 ? "−" + digits : digits;
}

std::string colour(std::optional<std::size_t> rank) {
  constexpr std::array<std::string_view, strong_colours> palette{
      "#3b76c4", "#ee8a2b", "#2fa37c", "#d9534f", "#8d6bc7", "#e3b92e",
      "#3fb4cf", "#de74ad", "#96673f", "#8db53c", "#284b7a", "#8f2d56"};
  if (!rank) return "#9aa3ad";
  if (*rank < palette.size()) return std::string(palette[*rank]);
  // Steps of the golden angle keep near ranks far apart in hue.
  return fmt::format("hsl({},38%,{}%)", *rank * 275 / 2 % 360, 70 + *rank % 3 * 4);
}

std::string section(std::string_view id, std::string_view heading, std::string_view caption,
                    std::string_view body) {
  return fmt::format("<section id='{}'><h2>{}</h2><p class='caption'>{}</p>\n{}</section>\n", id,
                     heading, caption, body);
}

std::string svg(double width, double height, std::string_view description, std::string_view body) {
  return fmt::format("<svg viewBox='0 0 {:.0f} {:.0f}' role='img' aria-label='{}'>\n{}</svg>\n",
                     width, height, description, body);
}

}  // namespace pottsbp::report
