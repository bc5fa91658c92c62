// The format is that of numpy.lib.format: a signature, a Python dictionary, and the values.

#include "io/points/npy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "io/limits.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

constexpr std::string_view npy_signature = "\x93NUMPY";

std::uint64_t word_from(std::string_view bytes, bool big_endian) {
  std::uint64_t word = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at)
    word = word << 8 | static_cast<unsigned char>(bytes[big_endian ? at : bytes.size() - 1 - at]);
  return word;
}

std::string take_exactly(Source& source, std::size_t count, const Reading& reading) {
  std::string bytes(count, '\0');
  if (source.read(bytes) < count) reading.fail("the NumPy array is truncated");
  return bytes;
}

struct ArrayType {
  [[nodiscard]] bool readable() const {
    return std::has_single_bit(size) && size <= 8 &&
           (kind == 'f' ? size >= 2 : kind == 'i' || kind == 'u' || kind == 'b');
  }

  [[nodiscard]] double value_of(std::string_view bytes) const {
    const std::uint64_t word = word_from(bytes, big_endian);
    const std::size_t spare = 64 - 8 * size;
    if (kind == 'i') return static_cast<double>(static_cast<std::int64_t>(word << spare) >> spare);
    if (kind != 'f') return static_cast<double>(word);
    if (size == 8) return std::bit_cast<double>(word);
    if (size == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(word));
    const auto exponent = static_cast<int>(word >> 10 & 31);
    const auto digits = static_cast<double>(word & 1023);
    const double magnitude = exponent == 31  ? (digits == 0 ? HUGE_VAL : NAN)
                             : exponent == 0 ? std::ldexp(digits, -24)
                                             : std::ldexp(1024 + digits, exponent - 25);
    return word >> 15 != 0 ? -magnitude : magnitude;
  }

  bool big_endian = false;
  char kind = 0;
  std::size_t size = 0;
};

// What follows the key and its colon.
std::string_view after_key(std::string_view header, std::string_view key, const Reading& reading) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) reading.fail("the header of the NumPy array lacks {}", key);
  return trim(header.substr(colon + 1));
}

ArrayType type_in(std::string_view header, const Reading& reading) {
  std::string_view text = after_key(header, "descr", reading);
  text = trim(text.substr(0, text.find_first_of(",}")));
  ArrayType type;
  if (text.size() > 1) text = text.substr(1, text.size() - 2);
  if (text.size() >= 3) type = {text[0] == '>', text[1], parse_count(text.substr(2)).value_or(0)};
  if (!type.readable()) {
    reading.fail("the NumPy array holds {}, and not real numbers: save it after astype(float)",
                 excerpt(text));
  }
  return type;
}

std::array<std::uint64_t, 2> shape_in(std::string_view header, const Reading& reading) {
  std::string_view text = after_key(header, "shape", reading);
  const std::string_view whole = text = text.substr(0, text.find(')') + 1);
  std::vector<std::uint64_t> sizes;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(','), text.size());
    std::string_view size = trim(text.substr(0, end));
    if (size.starts_with('(')) size.remove_prefix(1);
    if (size.ends_with(')')) size.remove_suffix(1);
    if (!size.empty()) sizes.push_back(parse_count(size).value_or(0));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  if (sizes.size() == 1) sizes.push_back(1);
  if (sizes.size() != 2 || std::min(sizes[0], sizes[1]) == 0 ||
      std::max(sizes[0], sizes[1]) > max_nodes) {
    reading.fail("the NumPy array has the shape {}, but needs rows and columns", excerpt(whole));
  }
  return {sizes[0], sizes[1]};
}

}  // namespace

bool is_npy(Source& source) { return source.peek(npy_signature.size()) == npy_signature; }

PointFile read_npy(Source& source, const Reading& reading) {
  const int version = take_exactly(source, npy_signature.size() + 2, reading)[npy_signature.size()];
  if (version < 1 || version > 3) reading.fail("version {} of NumPy's format is not read", version);
  const std::uint64_t length =
      word_from(take_exactly(source, version == 1 ? 2 : 4, reading), false);
  if (length > max_field_bytes) reading.fail("the header of the NumPy array is damaged");
  const std::string header = take_exactly(source, length, reading);
  const ArrayType type = type_in(header, reading);
  const auto [rows, columns] = shape_in(header, reading);
  // They grow as they are read, since the header may promise more than there is.
  std::vector<float> values;
  while (values.size() < rows * columns) {
    reading.check_stop();
    const std::size_t count = std::min<std::uint64_t>(rows * columns - values.size(), 1 << 16);
    const std::string bytes = take_exactly(source, count * type.size, reading);
    for (std::size_t at = 0; at < bytes.size(); at += type.size) {
      const double value = type.value_of(std::string_view(bytes).substr(at, type.size));
      if (std::abs(value) > std::numeric_limits<float>::max())
        reading.fail("value {} of the NumPy array is infinite, or beyond 3e38", values.size());
      values.push_back(static_cast<float>(value));
    }
  }
  if (!source.peek(1).empty()) reading.fail("more follows the NumPy array: save one array a file");
  if (after_key(header, "fortran_order", reading).starts_with("True")) {
    const std::vector<float> by_column = values;
    for (std::size_t at = 0; at < values.size(); ++at)
      values[at] = by_column[at % columns * rows + at / columns];
  }
  return {NodeNames::numbered(static_cast<NodeId>(rows)),
          static_cast<std::uint32_t>(columns),
          std::move(values),
          {"NumPy array"}};
}

}  // namespace pottsbp::io
