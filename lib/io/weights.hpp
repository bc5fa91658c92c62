#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/reading.hpp"

// `decimal` is '.', ',' or, while nothing tells, 0. It matters only for values such as "1,234".

namespace pottsbp::io {

// A number in any of the spellings that read_weight knows, NaN and infinity included.
std::optional<double> parse_real(std::string_view text, char decimal = '.');

// The decimal mark that `values` prove, or 0.
char infer_decimal(std::span<const std::string_view> values);

// Throws InputError unless `text` is one finite number.
double read_weight(std::string_view text, char decimal, const Reading& reading, std::uint64_t line);
// With the decimal mark of the options.
double read_weight(std::string_view text, const Reading& reading, std::uint64_t line);

// The fast path: parses a finite number such as -1.5e3 and returns its end, or else null.
const char* scan_plain_weight(const char* first, const char* last, double& weight);

// A name in lower case, without spaces and punctuation.
std::string name_key(std::string_view name);

// How surely a column or an attribute of this name holds the weights. With --weight-column or
// --no-weights, only what they ask for counts.
enum class WeightName : std::uint8_t { no, possible, likely, certain };
WeightName rate_weight_name(std::string_view name, const ReadOptions& options);

// Among attributes of one rating, that with exactly the expected name wins.
bool is_exact_weight_name(std::string_view name, const ReadOptions& options);

}  // namespace pottsbp::io
