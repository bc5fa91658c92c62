#include "arrow_column.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

namespace pottsbp::python::arrow {
namespace {

using Layout = Type::Layout;

// The numbers in "d:PRECISION,SCALE,BITS" or "w:BYTES". Those that are left out stay.
std::array<int, 3> parameters_of(std::string_view format, std::array<int, 3> numbers) {
  const char* const end = format.data() + format.size();
  const char* at = format.data() + 1;
  for (int& number : numbers) {
    if (at != end) at = std::from_chars(at + 1, end, number).ptr;
  }
  return numbers;
}

Type decimal_type(std::string_view format) {
  const auto [precision, scale, bits] = parameters_of(format, {0, 0, 128});
  if (bits > 128) return {};
  return {scale == 0 ? Kind::integer : Kind::real, Layout::decimal,
          static_cast<std::size_t>(bits / 8), std::pow(10.0, scale)};
}

bool bit_at(const void* bits, std::int64_t index) {
  return (static_cast<const std::uint8_t*>(bits)[index / 8] >> index % 8 & 1) != 0;
}

double from_half(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
  return bits >> 15 == 0 ? size : -size;
}

std::optional<io::Integer> narrowed(__int128 value) {
  if (value < std::numeric_limits<std::int64_t>::min() ||
      value > std::numeric_limits<std::uint64_t>::max()) {
    return std::nullopt;
  }
  return io::Integer{value >= 0, static_cast<std::uint64_t>(value)};
}

}  // namespace

Type Type::of(std::string_view format) {
  if (format.starts_with("d:")) return decimal_type(format);
  if (format.starts_with("w:")) {
    return {Kind::bytes, Layout::fixed, static_cast<std::size_t>(parameters_of(format, {})[0])};
  }
  if (format == "vu" || format == "vz") {
    return {format == "vu" ? Kind::text : Kind::bytes, Layout::views, 16};
  }
  if (format == "b") return {Kind::boolean, Layout::bit};
  struct Family {
    std::string_view letters;  // Each for twice the width of the one before.
    Kind kind;
    Layout layout;
    std::size_t least_width;
  };
  for (const Family family : {Family{"csil", Kind::integer, Layout::signed_integer, 1},
                              Family{"CSIL", Kind::integer, Layout::unsigned_integer, 1},
                              Family{"efg", Kind::real, Layout::floating, 2},
                              Family{"uU", Kind::text, Layout::offsets, 4},
                              Family{"zZ", Kind::bytes, Layout::offsets, 4}}) {
    const std::size_t place = family.letters.find(format);
    if (format.size() == 1 && place != std::string_view::npos) {
      return {family.kind, family.layout, family.least_width << place};
    }
  }
  return {};
}

Type Type::of(const Schema& schema) {
  Type type = of(schema.format);
  if (schema.dictionary != nullptr) {
    type.dictionary = std::make_shared<Type>(of(*schema.dictionary));
    type.kind = type.dictionary->kind;
  }
  return type;
}

bool is_null(const Array& array, std::int64_t row) {
  return may_have_nulls(array) && !bit_at(array.buffers[0], array.offset + row);
}

bool read_node_ids(const Type& type, const Array& array, std::int64_t first_row,
                   std::span<Edge> edges, NodeId Edge::*end) {
  const bool has_sign = type.layout == Layout::signed_integer;
  if (type.dictionary || may_have_nulls(array) || type.width < 4 ||
      !(has_sign || type.layout == Layout::unsigned_integer)) {
    return false;
  }
  const auto read = [&](auto value) {
    const char* at =
        static_cast<const char*>(array.buffers[1]) + (array.offset + first_row) * sizeof value;
    std::uint64_t all_bits = 0;
    for (Edge& edge : edges) {
      std::memcpy(&value, std::exchange(at, at + sizeof value), sizeof value);
      all_bits |= static_cast<std::uint64_t>(value);
      edge.*end = static_cast<NodeId>(value);
    }
    return all_bits >> 32 == 0;
  };
  if (type.width == 8) return read(std::uint64_t{});
  return has_sign ? read(std::int32_t{}) : read(std::uint32_t{});
}

std::optional<Cell> Cell::at(const Type& type, const Array& array, std::int64_t row) {
  if (is_null(array, row)) return std::nullopt;
  const Cell cell(type, array, array.offset + row);
  if (!type.dictionary) return cell;
  return at(*type.dictionary, *array.dictionary, static_cast<std::int64_t>(cell.unsigned_value()));
}

// Arrow does not promise alignment.
template <typename T>
T Cell::load(std::int64_t index) const {
  T value;
  std::memcpy(&value, static_cast<const char*>(buffers_[1]) + index * sizeof(T), sizeof(T));
  return value;
}

std::int64_t Cell::signed_at(std::int64_t index) const {
  if (type_->width == 8) return load<std::int64_t>(index);
  if (type_->width == 4) return load<std::int32_t>(index);
  return type_->width == 2 ? load<std::int16_t>(index) : load<std::int8_t>(index);
}

std::uint64_t Cell::unsigned_value() const {
  return static_cast<std::uint64_t>(signed_at(index_)) &
         ~std::uint64_t{0} >> (64 - 8 * type_->width);
}

__int128 Cell::unscaled() const {
  return type_->width == 16 ? load<__int128>(index_) : signed_at(index_);
}

std::string_view Cell::viewed_text() const {
  struct View {
    std::int32_t length, prefix, buffer, offset;
  };
  constexpr std::int32_t most_inline = 12;
  const auto view = load<View>(index_);
  const char* const start =
      view.length <= most_inline
          ? static_cast<const char*>(buffers_[1]) + index_ * sizeof(View) + sizeof(view.length)
          : static_cast<const char*>(buffers_[2 + view.buffer]) + view.offset;
  return {start, static_cast<std::size_t>(view.length)};
}

std::string_view Cell::text() const {
  if (type_->layout == Layout::views) return viewed_text();
  if (type_->layout == Layout::fixed) {
    return {static_cast<const char*>(buffers_[1]) + index_ * type_->width, type_->width};
  }
  const std::int64_t begin = signed_at(index_);
  return {static_cast<const char*>(buffers_[2]) + begin,
          static_cast<std::size_t>(signed_at(index_ + 1) - begin)};
}

double Cell::real() const {
  switch (type_->layout) {
    case Layout::floating:
      if (type_->width == 8) return load<double>(index_);
      return type_->width == 4 ? load<float>(index_) : from_half(load<std::uint16_t>(index_));
    case Layout::unsigned_integer:
      return static_cast<double>(unsigned_value());
    case Layout::decimal:
      return static_cast<double>(unscaled()) / type_->divisor;
    case Layout::bit:
      return bit_at(buffers_[1], index_) ? 1 : 0;
    default:
      return static_cast<double>(signed_at(index_));
  }
}

std::optional<io::Integer> Cell::integer() const {
  if (type_->layout == Layout::signed_integer) return io::Integer::of(signed_at(index_));
  if (type_->layout == Layout::unsigned_integer) return io::Integer{true, unsigned_value()};
  if (type_->kind == Kind::integer) return narrowed(unscaled());
  if (type_->layout == Layout::decimal && type_->divisor > 1) {
    __int128 digits = unscaled();
    for (auto places = std::lround(std::log10(type_->divisor)); places > 0;
         --places, digits /= 10) {
      if (digits % 10 != 0) return std::nullopt;
    }
    return narrowed(digits);
  }
  const bool floating = type_->layout == Layout::floating;
  const double most = !floating || type_->width == 8 ? 0x1p53 : type_->width == 4 ? 0x1p24 : 0x1p11;
  const double value = real();
  if (!(std::abs(value) <= most) || value != std::trunc(value)) return std::nullopt;
  return io::Integer::of(static_cast<std::int64_t>(value));
}

}  // namespace pottsbp::python::arrow
