#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/output/destination.hpp"

namespace pottsbp::io {

// Compresses into a Destination, with a checksum. All of it throws IoError.
class Compressor {
 public:
  Compressor() = default;
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  virtual ~Compressor() = default;

  virtual void write(std::string_view bytes) = 0;
  virtual void finish() = 0;
};

// The one that the extension of `path` asks for, or null.
std::unique_ptr<Compressor> compressor_for(const std::string& path, Destination& destination);

}  // namespace pottsbp::io
