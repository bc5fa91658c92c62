#include "arrow_stream.hpp"

#include <cerrno>
#include <future>
#include <thread>

#include "call.hpp"

namespace pottsbp::python {
namespace {

std::shared_ptr<arrow::Owned<arrow::Stream>> take_stream(nb::handle source) {
  const nb::object capsule = source.attr("__arrow_c_stream__")();
  auto* const stream =
      static_cast<arrow::Stream*>(PyCapsule_GetPointer(capsule.ptr(), "arrow_array_stream"));
  if (stream == nullptr) throw nb::python_error();
  if (stream->release == nullptr) throw InputError("the Arrow stream has been read already");
  return std::make_shared<arrow::Owned<arrow::Stream>>(*stream);
}

// Any other producer may be tied to the caller's thread, as a cursor of sqlite3 is.
bool is_duckdb_query(nb::handle source) {
  return nb::cast<std::string>(source.type().attr("__name__")) == "DuckDBPyRelation";
}

// Only a connection can cancel a query. A relation shows its own from DuckDB 2 on.
nb::object interrupter_of(nb::handle query) {
  return nb::getattr(nb::getattr(query, "_con", nb::none()), "interrupt", nb::none());
}

// Runs `work` on a thread of its own, and throws what a signal handler raises meanwhile. The work
// is then ended with `interrupt`, or if that is None, left to end by itself.
template <typename Work>
auto await_or_interrupt(Work work, nb::handle interrupt) {
  std::packaged_task<decltype(work())()> task(std::move(work));
  auto result = task.get_future();
  std::jthread worker(std::move(task));
  const auto has_ended = [&] {
    return without_gil([&] { return result.wait_for(signal_interval); }) ==
           std::future_status::ready;
  };
  try {
    while (!has_ended()) {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    }
  } catch (const nb::python_error&) {
    if (interrupt.is_none()) worker.detach();
    while (worker.joinable() && !has_ended()) interrupt();
    throw;
  }
  return result.get();
}

}  // namespace

// DuckDB can work on one batch for minutes without looking for signals.
ArrowStream::ArrowStream(nb::handle source)
    : is_query_(is_duckdb_query(source)),
      interrupt_(is_query_ ? interrupter_of(source) : nb::none()) {
  const auto open = [source] {
    const nb::gil_scoped_acquire gil;
    return take_stream(nb::borrow(source));
  };
  stream_ = interrupt_.is_none() ? take_stream(source) : await_or_interrupt(open, interrupt_);
  check(without_gil([&] { return stream_->get_schema(stream_.get(), &schema_); }));
}

arrow::Owned<arrow::Array> ArrowStream::next() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  const auto batch = std::make_shared<arrow::Owned<arrow::Array>>();
  const auto pull = [stream = stream_, batch] {
    return stream->get_next(stream.get(), batch.get());
  };
  check(is_query_ ? await_or_interrupt(pull, interrupt_) : without_gil(pull));
  return std::move(*batch);
}

void ArrowStream::check(int code) {
  if (code == 0) return;
  const char* const cause = stream_->get_last_error(stream_.get());
  const std::string message =
      "cannot read the table: " + (cause != nullptr ? cause : "error " + std::to_string(code));
  if (code == ENOMEM) throw MemoryError(message);
  if (code == EIO) throw IoError(message);
  throw InputError(message);
}

}  // namespace pottsbp::python
