#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

/// A row of numbers for each node: counts of words, measurements, or 0 and 1 for each value of a
/// category. They need no scaling, and NaN marks a missing value.
/// Immutable; copies are cheap and share their arrays.
class POTTSBP_API Features {
 public:
  /// No features.
  Features();

  /// Copies `values`, which has the `columns` of node 0, then those of node 1, and so on. `names`
  /// is empty, or names the columns in messages.
  /// Throws InputError for an infinite value, no columns, or sizes that do not agree.
  static Features from_dense(std::uint32_t columns, std::span<const float> values,
                             std::vector<std::string> names = {});

  /// Copies a sparse matrix, in which what is absent is 0. Node i's entries are the range
  /// [offsets[i], offsets[i + 1]) of `indices` and `values`, in any order. Memory grows with the
  /// entries. Throws as from_dense does, and for a column that stands twice in a row.
  static Features from_csr(std::uint32_t columns, std::span<const std::uint64_t> offsets,
                           std::span<const std::uint32_t> indices, std::span<const float> values,
                           std::vector<std::string> names = {});

  [[nodiscard]] bool empty() const noexcept { return column_count() == 0; }
  [[nodiscard]] NodeId node_count() const noexcept;
  [[nodiscard]] std::uint32_t column_count() const noexcept;

 private:
  friend class FeatureRows;
  struct Storage;
  explicit Features(std::shared_ptr<const Storage> storage);
  std::shared_ptr<const Storage> storage_;
};

/// How much of a result rests on the edges, and how much on the features. They add up to 1.
struct Trust {
  double edges = 1;
  double features = 0;
};

}  // namespace pottsbp
