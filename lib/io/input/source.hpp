#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>

namespace pottsbp::io {

// A stream of bytes that is read once, so that a pipe serves as well as a file.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  // Fills `buffer`, unless the stream ends first, and returns the bytes read.
  std::size_t read(std::span<char> buffer);
  // The next `count` bytes, or all that are left. They stay unread.
  std::string_view peek(std::size_t count);
  void skip(std::size_t count);
  // Reads to the end, where compressed streams keep their checksums.
  void drain();

  // The length of the whole stream, where it is known beforehand.
  [[nodiscard]] virtual std::optional<std::uint64_t> size() const { return std::nullopt; }

  // Whether read_at() works, which any number of threads may call at once. It fills `buffer` from
  // a place in the stream, unless that ends first, and returns the bytes read.
  [[nodiscard]] virtual bool has_random_access() const { return false; }
  [[nodiscard]] virtual std::size_t read_at(std::uint64_t /*position*/,
                                            std::span<char> /*buffer*/) const {
    return 0;
  }

  // With random access: where read() goes on, and a way to change that.
  [[nodiscard]] std::uint64_t position() const { return fetched_ - peeked_.size(); }
  void seek(std::uint64_t position);

 private:
  virtual void move_to(std::uint64_t /*position*/) {}
  // Returns 0 only at the end, and is not called after that.
  virtual std::size_t read_some(std::span<char> buffer) = 0;
  std::size_t fill(std::span<char> buffer);

  std::string peeked_;
  std::uint64_t fetched_ = 0;
  bool ended_ = false;
};

struct ByteRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

// "-" is standard input. All of these throw IoError.
std::unique_ptr<Source> open_file(const std::string& path, const std::stop_token& stop);
// Part of a regular file.
std::unique_ptr<Source> open_range(const std::string& path, ByteRange range,
                                   const std::stop_token& stop);
// The lines that start within `range`: ranges that tile a file share out its lines.
std::unique_ptr<Source> open_lines(const std::string& path, ByteRange range,
                                   const std::stop_token& stop);
// `bytes` must outlive the source.
std::unique_ptr<Source> open_memory(std::string_view bytes);

}  // namespace pottsbp::io
