// libzstd reads zstd, since libarchive refuses the large windows of `zstd --long`.

#include <zstd.h>
#include <zstd_errors.h>

#include <new>
#include <vector>

#include "io/input/containers.hpp"

namespace pottsbp::io {
namespace {

class ZstdSource final : public Source {
 public:
  ZstdSource(Source& packed, const Reading& reading) : packed_(packed), reading_(reading) {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

 private:
  std::size_t read_some(std::span<char> buffer) override {
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    while (out.pos == 0) {
      reading_.check_stop();
      if (in_.pos == in_.size) in_ = {input_.data(), packed_.read(input_), 0};
      if (in_.size == 0 && !inside_frame_) break;
      const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in_);
      if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
      if (ZSTD_isError(status) != 0)
        reading_.fail("the zstd data is damaged ({})", ZSTD_getErrorName(status));
      inside_frame_ = status != 0;
      if (inside_frame_ && in_.size == 0 && out.pos == 0)
        reading_.fail("the zstd data is truncated");
    }
    return out.pos;
  }

  Source& packed_;
  const Reading& reading_;
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(),
                                                                   ZSTD_freeDCtx};
  std::vector<char> input_ = std::vector<char>(ZSTD_DStreamInSize());
  ZSTD_inBuffer in_{};
  bool inside_frame_ = false;
};

}  // namespace

std::unique_ptr<Source> open_zstd(Source& packed, const Reading& reading) {
  return std::make_unique<ZstdSource>(packed, reading);
}

}  // namespace pottsbp::io
