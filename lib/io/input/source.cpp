#include "io/input/source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <limits>
#include <utility>
#include <vector>

#include "io/reading.hpp"

namespace pottsbp::io {
namespace {

constexpr std::uint64_t end_of_file = std::numeric_limits<std::uint64_t>::max();

class FileSource final : public Source {
 public:
  FileSource(const std::string& path, ByteRange range, std::stop_token stop)
      : name_(path == "-" ? "standard input" : path),
        stop_(std::move(stop)),
        // Without O_NONBLOCK, the wait for a named pipe's writer could not be cancelled.
        descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)),
        left_(range.end - range.begin),
        whole_file_(path != "-" && left_ == end_of_file) {
    if (descriptor_ < 0) throw_io_error("open", name_, errno);
    if (range.begin > 0 && lseek(descriptor_, static_cast<off_t>(range.begin), SEEK_SET) < 0) {
      const int code = errno;
      close(descriptor_);
      throw_io_error("seek in", name_, code);
    }
  }
  ~FileSource() override { close(descriptor_); }

  [[nodiscard]] std::optional<std::uint64_t> size() const override {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return status.st_size;
  }

  [[nodiscard]] bool has_random_access() const override { return whole_file_ && size() > 0U; }

  [[nodiscard]] std::size_t read_at(std::uint64_t position, std::span<char> buffer) const override {
    std::size_t filled = 0;
    while (filled < buffer.size()) {
      const ssize_t count = pread(descriptor_, buffer.data() + filled, buffer.size() - filled,
                                  static_cast<off_t>(position + filled));
      if (count == 0) break;
      if (count < 0 && errno != EINTR) throw_io_error("read", name_, errno);
      filled += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
    return filled;
  }

 private:
  void move_to(std::uint64_t position) override {
    if (lseek(descriptor_, static_cast<off_t>(position), SEEK_SET) < 0)
      throw_io_error("seek in", name_, errno);
  }

  std::size_t read_some(std::span<char> buffer) override {
    while (true) {
      wait_until_ready(descriptor_, POLLIN, stop_);
      const ssize_t count =
          ::read(descriptor_, buffer.data(), std::min<std::uint64_t>(buffer.size(), left_));
      if (count >= 0) {
        left_ -= static_cast<std::uint64_t>(count);
        return static_cast<std::size_t>(count);
      }
      if (errno != EINTR && errno != EAGAIN) throw_io_error("read", name_, errno);
    }
  }

  std::string name_;
  std::stop_token stop_;
  int descriptor_;
  std::uint64_t left_;
  bool whole_file_;
};

class MemorySource final : public Source {
 public:
  explicit MemorySource(std::string_view bytes) : left_(bytes), size_(bytes.size()) {}
  [[nodiscard]] std::optional<std::uint64_t> size() const override { return size_; }

 private:
  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t count = left_.copy(buffer.data(), buffer.size());
    left_.remove_prefix(count);
    return count;
  }

  std::string_view left_;
  std::size_t size_;
};

// The first offset from `offset` on at which a line starts or the file ends.
std::uint64_t next_line_start(const std::string& path, std::uint64_t offset,
                              const std::stop_token& stop) {
  constexpr std::size_t step = 4096;
  if (offset == 0) return 0;
  FileSource file(path, {--offset, end_of_file}, stop);
  for (std::string_view text; !(text = file.peek(step + 1)).empty(); file.skip(step)) {
    const std::size_t end = text.substr(0, step).find_first_of("\r\n");
    if (end != std::string_view::npos)
      return offset + end + (text.substr(end, 2) == "\r\n" ? 2 : 1);
    offset += std::min(step, text.size());
  }
  return std::min(offset, file.size().value_or(offset));
}

}  // namespace

std::size_t Source::fill(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size() && !ended_) {
    const std::size_t count = read_some(buffer.subspan(filled));
    ended_ = count == 0;
    filled += count;
  }
  fetched_ += filled;
  return filled;
}

void Source::seek(std::uint64_t position) {
  move_to(position);
  fetched_ = position;
  peeked_.clear();
  ended_ = false;
}

std::size_t Source::read(std::span<char> buffer) {
  const std::size_t count = peeked_.copy(buffer.data(), buffer.size());
  skip(count);
  return count + fill(buffer.subspan(count));
}

std::string_view Source::peek(std::size_t count) {
  if (const std::size_t held = peeked_.size(); held < count && !ended_) {
    peeked_.resize(count);
    peeked_.resize(held + fill(std::span(peeked_).subspan(held)));
  }
  return std::string_view(peeked_).substr(0, count);
}

void Source::skip(std::size_t count) { peeked_.erase(0, peek(count).size()); }

void Source::drain() {
  std::vector<char> buffer(std::size_t{1} << 16);
  while (read(buffer) > 0) continue;
}

std::unique_ptr<Source> open_file(const std::string& path, const std::stop_token& stop) {
  return open_range(path, {0, end_of_file}, stop);
}

std::unique_ptr<Source> open_range(const std::string& path, ByteRange range,
                                   const std::stop_token& stop) {
  return std::make_unique<FileSource>(path, range, stop);
}

std::unique_ptr<Source> open_lines(const std::string& path, ByteRange range,
                                   const std::stop_token& stop) {
  return open_range(
      path, {next_line_start(path, range.begin, stop), next_line_start(path, range.end, stop)},
      stop);
}

std::unique_ptr<Source> open_memory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

}  // namespace pottsbp::io
