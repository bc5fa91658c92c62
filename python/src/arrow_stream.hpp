#pragma once

#include <memory>

#include "arrow_abi.hpp"
#include "bindings.hpp"

namespace pottsbp::python {

// Pulls the batches of a Python object that has __arrow_c_stream__, while other threads may have
// the GIL. What the producer reports becomes InputError, IoError or MemoryError.
class ArrowStream {
 public:
  explicit ArrowStream(nb::handle source);

  [[nodiscard]] const arrow::Schema& schema() const { return schema_; }
  // At the end, a batch that is released already. Throws what a signal handler raises.
  arrow::Owned<arrow::Array> next();

 private:
  void check(int code);

  bool is_query_;
  nb::object interrupt_;  // What cancels the query, or None.
  // Shared with a pull that was left running.
  std::shared_ptr<arrow::Owned<arrow::Stream>> stream_;
  arrow::Owned<arrow::Schema> schema_;
};

}  // namespace pottsbp::python
