#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/text.hpp"

namespace pottsbp::report {

// Any bytes as text that is safe in an element or a quoted attribute. Control characters and
// invalid UTF-8 become U+FFFD, and more than `limit` characters are cut with an ellipsis.
std::string escaped(std::string_view text, std::size_t limit);

std::size_t character_count(std::string_view text);

// "1,234,567"
std::string grouped(std::uint64_t number);
using io::counted;
// Never rounds a share to all or to none.
std::string percent(double share);
std::string percent(std::uint64_t part, std::uint64_t whole);
// Three or more significant digits, with an exponent only at the extremes.
std::string decimal(double number);

// The largest communities have strong colours, and the others pale ones.
constexpr std::size_t strong_colours = 12;
// The colour of the community of this rank in size, or grey.
std::string colour(std::optional<std::size_t> rank);

// `heading` and `caption` are markup.
std::string section(std::string_view id, std::string_view heading, std::string_view caption,
                    std::string_view body);
std::string svg(double width, double height, std::string_view description, std::string_view body);

}  // namespace pottsbp::report
