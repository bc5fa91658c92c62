#include "io/output/compressor.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <zstd.h>

#include <exception>
#include <new>
#include <utility>

#include "io/reading.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

class ArchiveCompressor final : public Compressor {
 public:
  ArchiveCompressor(Destination& destination, int filter, std::string path)
      : destination_(destination),
        path_(std::move(path)),
        handle_(archive_write_new(), archive_write_free) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    if (!handle_ || !entry) throw std::bad_alloc();
    check(archive_write_add_filter(handle_.get(), filter));
    // The same content gives the same bytes.
    if (filter == ARCHIVE_FILTER_GZIP)
      archive_write_set_filter_option(handle_.get(), "gzip", "timestamp", nullptr);
    check(archive_write_set_format_raw(handle_.get()));
    check(archive_write_set_bytes_per_block(handle_.get(), 0));
    check(archive_write_open(handle_.get(), this, nullptr, deliver, nullptr));
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    check(archive_write_header(handle_.get(), entry.get()));
  }
  // Freeing the handle flushes it, which must not make a broken stream look whole.
  ~ArchiveCompressor() override {
    discarding_ = true;
    handle_.reset();
  }

  void write(std::string_view bytes) override {
    check(archive_write_data(handle_.get(), bytes.data(), bytes.size()));
  }

  void finish() override { check(archive_write_close(handle_.get())); }

 private:
  // Exceptions must not pass through libarchive's C frames.
  static la_ssize_t deliver(archive* /*handle*/, void* context, const void* data,
                            std::size_t size) {
    auto& self = *static_cast<ArchiveCompressor*>(context);
    try {
      if (!self.discarding_ && !self.error_)
        self.destination_.write({static_cast<const char*>(data), size});
    } catch (...) {
      self.error_ = std::current_exception();
    }
    return static_cast<la_ssize_t>(size);
  }

  void check(la_ssize_t status) const {
    if (error_) std::rethrow_exception(error_);
    if (status >= 0) return;
    const char* cause = archive_error_string(handle_.get());
    throw IoError(
        fmt::format("cannot compress {}: {}", path_, cause == nullptr ? "failed" : cause));
  }

  Destination& destination_;
  std::string path_;
  std::exception_ptr error_;
  bool discarding_ = false;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

// libarchive 3.6 writes zstd without a checksum.
class ZstdCompressor final : public Compressor {
 public:
  ZstdCompressor(Destination& destination, std::string path)
      : destination_(destination), path_(std::move(path)) {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  void write(std::string_view bytes) override {
    for (ZSTD_inBuffer in{bytes.data(), bytes.size(), 0}; in.pos < in.size;)
      step(in, ZSTD_e_continue);
  }

  void finish() override {
    for (ZSTD_inBuffer none{}; step(none, ZSTD_e_end) > 0;) continue;
  }

 private:
  // Returns 0 when nothing is left to flush.
  std::size_t step(ZSTD_inBuffer& in, ZSTD_EndDirective directive) {
    ZSTD_outBuffer out{buffer_.data(), buffer_.size(), 0};
    const std::size_t status = ZSTD_compressStream2(context_.get(), &out, &in, directive);
    if (ZSTD_isError(status) != 0)
      throw IoError(fmt::format("cannot compress {}: {}", path_, ZSTD_getErrorName(status)));
    destination_.write({buffer_.data(), out.pos});
    return status;
  }

  Destination& destination_;
  std::string path_;
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context_{ZSTD_createCCtx(),
                                                                   ZSTD_freeCCtx};
  std::string buffer_ = std::string(ZSTD_CStreamOutSize(), '\0');
};

}  // namespace

std::unique_ptr<Compressor> compressor_for(const std::string& path, Destination& destination) {
  const std::string extension = last_extension(path);
  if (extension == "zst") return std::make_unique<ZstdCompressor>(destination, path);
  if (!is_one_of(extension, {"gz", "bz2", "xz"})) return nullptr;
  const int filter = extension == "gz"   ? ARCHIVE_FILTER_GZIP
                     : extension == "xz" ? ARCHIVE_FILTER_XZ
                                         : ARCHIVE_FILTER_BZIP2;
  return std::make_unique<ArchiveCompressor>(destination, filter, path);
}

}  // namespace pottsbp::io
