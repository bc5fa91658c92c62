#pragma once

// Between R's vectors, which count from 1, and the library's arrays, which count from 0.

#include <algorithm>
#include <cpp11.hpp>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "pottsbp/io.hpp"

namespace pottsbp::r {

using cpp11::literals::operator""_nm;

inline cpp11::sexp named_list(std::initializer_list<cpp11::named_arg> fields) {
  return static_cast<SEXP>(cpp11::writable::list(fields));
}

// R's NA is the largest number in the C interface, where it stands for "none".
inline std::vector<std::uint32_t> from_zero(SEXP positions) {
  const cpp11::integers given(positions);
  std::vector<std::uint32_t> indices;
  indices.reserve(given.size());
  for (const int position : given) {
    indices.push_back(position == NA_INTEGER ? UINT32_MAX
                                             : static_cast<std::uint32_t>(position) - 1);
  }
  return indices;
}

inline int from_one(std::uint32_t index) {
  return index == UINT32_MAX ? NA_INTEGER : static_cast<int>(index + 1);
}

inline cpp11::sexp from_one(std::span<const std::uint32_t> indices) {
  cpp11::writable::integers positions(static_cast<R_xlen_t>(indices.size()));
  int* position = INTEGER(positions);
  for (const std::uint32_t index : indices) *position++ = from_one(index);
  return static_cast<SEXP>(positions);
}

inline cpp11::sexp to_doubles(std::span<const float> values) {
  cpp11::writable::doubles wide(static_cast<R_xlen_t>(values.size()));
  std::ranges::copy(values, REAL(wide));
  return static_cast<SEXP>(wide);
}

// Null for NULL. The array lasts as long as the vector, and any thread may read it.
inline const double* doubles_or_null(SEXP values) {
  return Rf_isNull(values) ? nullptr : cpp11::safe[REAL](values);
}

// The records that `at` gives for the indices from 0, up to the first null.
template <typename Handle, typename Record, typename Index>
std::vector<Record> records_of(const Handle* handle, const Record* (*at)(const Handle*, Index)) {
  std::vector<Record> records;
  for (Index index = 0; const Record* record = at(handle, index); ++index)
    records.push_back(*record);
  return records;
}

// A column of a data frame, with what `field` gives for each record.
template <typename Column, typename Record, typename Field>
cpp11::sexp column_of(const std::vector<Record>& records, const Field& field) {
  Column column(static_cast<R_xlen_t>(records.size()));
  R_xlen_t row = 0;
  for (const Record& record : records) column[row++] = std::invoke(field, record);
  return static_cast<SEXP>(column);
}

// A path, in the bytes that as_path() gives in R.
inline std::string to_path(SEXP bytes) {
  const cpp11::raws path(bytes);
  return {path.begin(), path.end()};
}

inline cpp11::sexp to_strings(const NodeNames& names) {
  cpp11::writable::strings texts(static_cast<R_xlen_t>(names.size()));
  for (NodeId node = 0; node < names.size(); ++node) texts[R_xlen_t{node}] = names[node];
  return static_cast<SEXP>(texts);
}

// The ends and weights of edges, as numbered_edges() gives them in R.
struct EdgeColumns {
  explicit EdgeColumns(const cpp11::list& edges)
      : sources(from_zero(edges["sources"])),
        targets(from_zero(edges["targets"])),
        weights(doubles_or_null(edges["weights"])) {}

  std::vector<std::uint32_t> sources;
  std::vector<std::uint32_t> targets;
  const double* weights;
};

// The rows of a sparse matrix, as sparse_rows() gives them in R.
struct SparseRows {
  explicit SparseRows(const cpp11::list& rows)
      : offsets(widened<std::uint64_t>(rows["offsets"])),
        columns(widened<std::uint32_t>(rows["columns"])),
        values(doubles_or_null(rows["values"])) {}

  [[nodiscard]] std::uint32_t count() const {
    return static_cast<std::uint32_t>(offsets.size() - 1);
  }

  std::vector<std::uint64_t> offsets;
  std::vector<std::uint32_t> columns;
  const double* values;

 private:
  template <typename Index>
  static std::vector<Index> widened(SEXP indices) {
    const int* first = cpp11::safe[INTEGER](indices);
    return {first, first + Rf_xlength(indices)};
  }
};

}  // namespace pottsbp::r
