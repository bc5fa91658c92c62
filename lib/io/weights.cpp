#include "io/weights.hpp"

#include <fast_float/fast_float.h>

#include <cmath>

#include "io/text.hpp"

namespace pottsbp::io {
namespace {

std::optional<double> parse_plain_real(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
  // Out of range leaves zero or infinity in `value`.
  if (error == std::errc::invalid_argument || stop != end) return std::nullopt;
  return value;
}

// Whether `text` is like "-12,345,678" with `mark` between the groups.
bool is_grouped(std::string_view text, std::string_view mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t lead = text.find(mark);
  if (lead > 3 || !parse_count(text.substr(0, lead)) || text.front() == '0') return false;
  for (text.remove_prefix(lead); !text.empty(); text.remove_prefix(mark.size() + 3)) {
    if (!text.starts_with(mark) || text.size() < mark.size() + 3) return false;
    if (!parse_count(text.substr(mark.size(), 3))) return false;
  }
  return true;
}

// Reads `text` with `point` as its decimal mark, and any other mark between thousands.
std::optional<double> parse_with_point(std::string_view text, char point) {
  const std::string_view whole = text.substr(0, text.find(point));
  std::string plain(whole);
  for (const std::string_view mark : {",", ".", " ", "'", "\u00a0", "\u202f"}) {
    if (is_grouped(whole, mark))
      std::erase_if(plain, [&](char c) { return contains(mark, {&c, 1}); });
  }
  if (contains(plain, ".")) return std::nullopt;
  if (whole.size() < text.size()) plain.append(".").append(text.substr(whole.size() + 1));
  return parse_plain_real(plain);
}

bool is_ambiguous(std::string_view text) {
  return contains(text, ",") && parse_with_point(text, '.') && parse_with_point(text, ',');
}

}  // namespace

std::optional<double> parse_real(std::string_view text, char decimal) {
  if (decimal != ',') {
    if (const auto plain = parse_plain_real(text)) return plain;
  }
  if (const auto value = parse_with_point(text, decimal == ',' ? ',' : '.')) return value;
  return parse_with_point(text, decimal == ',' ? '.' : ',');
}

char infer_decimal(std::span<const std::string_view> values) {
  bool point = false;
  bool comma = false;
  for (const std::string_view value : values) {
    const bool with_point = parse_with_point(value, '.').has_value();
    const bool with_comma = parse_with_point(value, ',').has_value();
    point |= with_point && !with_comma;
    comma |= with_comma && !with_point;
  }
  return point == comma ? '\0' : point ? '.' : ',';
}

double read_weight(std::string_view text, char decimal, const Reading& reading,
                   std::uint64_t line) {
  const std::optional<double> weight = parse_real(text, decimal);
  if (text.empty()) reading.fail_at(line, "the weight is missing (--no-weights ignores weights)");
  if (!weight) {
    reading.fail_at(line, "the weight {} is not a number (see --weight-column and --no-weights)",
                    excerpt(text));
  }
  if (!std::isfinite(*weight)) {
    reading.fail_at(line, "the weight {} is not a finite number (--no-weights ignores weights)",
                    excerpt(text));
  }
  if (decimal == 0 && is_ambiguous(text)) {
    reading.fail_at(line,
                    "the comma in the weight {} may mark decimals or thousands: "
                    "give --decimal , or --decimal .",
                    excerpt(text));
  }
  return *weight;
}

double read_weight(std::string_view text, const Reading& reading, std::uint64_t line) {
  return read_weight(text, reading.options().decimal.value_or(0), reading, line);
}

const char* scan_plain_weight(const char* first, const char* last, double& weight) {
  const auto [end, error] = fast_float::from_chars(first, last, weight);
  return error == std::errc() && std::isfinite(weight) ? end : nullptr;
}

std::string name_key(std::string_view name) {
  std::string key = lowercase(name);
  std::erase_if(key, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
  return key;
}

WeightName rate_weight_name(std::string_view name, const ReadOptions& options) {
  if (options.no_weights) return WeightName::no;
  const std::string key = name_key(name);
  if (!options.weight_column.empty()) {
    return key == name_key(options.weight_column) ? WeightName::certain : WeightName::no;
  }
  if (is_one_of(key, {"weight", "weights", "edgeweight", "gewicht", "poids", "peso"}))
    return WeightName::certain;
  if (key.starts_with("weight") || is_one_of(key, {"w", "wt", "wgt", "combinedscore"})) {
    return WeightName::likely;
  }
  // Neo4j's "r.weight", but not the weight of an end.
  const std::string lower = lowercase(name);
  const bool qualified =
      (lower.ends_with(".weight") || lower.ends_with("_weight") || lower.ends_with(" weight")) &&
      !contains_any(key, {"source", "target", "src", "dst", "from", "toweight", "node"});
  return qualified || is_one_of(key, {"value", "score", "count", "strength", "similarity",
                                      "frequency", "freq", "n", "rating", "sign", "correlation",
                                      "cor", "corr", "rho", "pearson", "spearman"})
             ? WeightName::possible
             : WeightName::no;
}

bool is_exact_weight_name(std::string_view name, const ReadOptions& options) {
  return name == (options.weight_column.empty() ? "weight" : options.weight_column);
}

}  // namespace pottsbp::io
