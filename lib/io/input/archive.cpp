#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <clocale>
#include <new>

#include "io/input/containers.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

int enable_container(archive* handle, Container container) {
  if (container == Container::zip) return archive_read_support_format_zip_streamable(handle);
  if (container == Container::tar) return archive_read_support_format_tar(handle);
  archive_read_support_format_raw(handle);
  archive_read_support_format_empty(handle);
  if (container == Container::bzip2) return archive_read_support_filter_bzip2(handle);
  return archive_read_support_filter_xz(handle);
}

// A zip that was written to a pipe has its members' sizes only at its end. libarchive can do
// without them only where members are stored or deflated.
bool needs_central_directory(Source& zip) {
  constexpr std::size_t window = std::size_t{1} << 20;
  constexpr char sizes_follow = 8;
  constexpr char deflated = 8;
  const std::string_view start = zip.peek(window);
  for (std::size_t at = 0; (at = start.find("PK\3\4", at)) != start.npos && at + 10 <= start.size();
       ++at) {
    if ((start[at + 6] & sizes_follow) != 0 && start[at + 8] > deflated && start[at + 9] == 0)
      return true;
  }
  return false;
}

// libarchive gives no name that the locale cannot spell. This changes the locale of one thread.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(own_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (own_ != nullptr) freelocale(own_);
  }

 private:
  locale_t own_;
  locale_t before_;
};

}  // namespace

std::optional<Container> detect_container(Source& source) {
  using namespace std::string_view_literals;
  constexpr std::size_t tar_magic_offset = 257;
  const std::string_view start = source.peek(512);
  const auto has = [&](std::size_t offset, std::string_view magic) {
    return start.size() >= offset && start.substr(offset).starts_with(magic);
  };
  if (has(0, "\x1f\x8b")) return Container::gzip;
  if (has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P"))) return Container::bzip2;
  if (has(0, "\3757zXZ\0"sv)) return Container::xz;
  if (has(0, "\x28\xb5\x2f\xfd") || has(0, "P*M\x18")) return Container::zstd;
  if (has(0, "PK\3\4") || has(0, "PK\5\6")) return Container::zip;
  if (has(tar_magic_offset, "ustar\0"sv) || has(tar_magic_offset, "ustar  \0"sv)) {
    return Container::tar;
  }
  return std::nullopt;
}

class Archive::Member final : public Source {
 public:
  explicit Member(Archive& owner) : owner_(owner) {}

 private:
  std::size_t read_some(std::span<char> buffer) override {
    owner_.reading_.check_stop();
    const la_ssize_t count = archive_read_data(owner_.handle_.get(), buffer.data(), buffer.size());
    if (count < 0 || owner_.source_error_) owner_.fail();
    return static_cast<std::size_t>(count);
  }

  Archive& owner_;
};

Archive::Archive(Source& packed, Container container, const Reading& reading)
    : packed_(packed),
      reading_(reading),
      buffer_(std::size_t{1} << 16),
      handle_(archive_read_new(), archive_read_free) {
  if (!handle_) throw std::bad_alloc();
  const bool whole = container == Container::zip && needs_central_directory(packed);
  if ((whole ? open_whole_zip() : open_streaming(container)) != ARCHIVE_OK) fail();
}

int Archive::open_whole_zip() {
  while ((buffered_ += packed_.read(std::span(buffer_).subspan(buffered_))) == buffer_.size())
    buffer_.resize(buffer_.size() + buffer_.size() / 2);
  archive_read_support_format_zip_seekable(handle_.get());
  return archive_read_open_memory(handle_.get(), buffer_.data(), buffered_);
}

int Archive::open_streaming(Container container) {
  // Exceptions must not pass through libarchive's C frames.
  const auto supply = [](archive*, void* context, const void** data) -> la_ssize_t {
    Archive& self = *static_cast<Archive*>(context);
    try {
      *data = self.buffer_.data();
      const std::size_t count = self.packed_.read(self.buffer_);
      if (count > 0) self.buffered_ = count;
      self.supplied_ += count;
      return static_cast<la_ssize_t>(count);
    } catch (...) {
      self.source_error_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  if (enable_container(handle_.get(), container) < ARCHIVE_WARN) return ARCHIVE_FATAL;
  return archive_read_open(handle_.get(), this, nullptr, supply, nullptr);
}

std::optional<std::string> Archive::next_member() {
  const Utf8Locale locale;
  while (true) {
    reading_.check_stop();
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(handle_.get(), &entry);
    // A warning is about a name that the locale cannot spell.
    if (source_error_ ||
        (status != ARCHIVE_EOF && status != ARCHIVE_OK && status != ARCHIVE_WARN)) {
      fail();
    }
    if (status == ARCHIVE_EOF) return std::nullopt;
    if (archive_entry_filetype(entry) != AE_IFREG) continue;
    const char* path = archive_entry_pathname(entry);
    if (path == nullptr) path = archive_entry_pathname_utf8(entry);
    return path == nullptr ? "?" : path;
  }
}

std::unique_ptr<Source> Archive::open_member() { return std::make_unique<Member>(*this); }

// libarchive takes a further stream whose start is damaged for the end.
void Archive::require_end() {
  const std::uint64_t unread =
      supplied_ - static_cast<std::uint64_t>(archive_filter_bytes(handle_.get(), -1));
  std::span<const char> rest =
      std::span(buffer_).first(buffered_).last(std::min<std::uint64_t>(unread, buffered_));
  do {
    if (std::ranges::any_of(rest,
                            [](char byte) { return byte != 0 && byte != '\n' && byte != '\r'; }))
      reading_.fail("the compressed data is truncated or damaged after the end of a stream");
    rest = std::span(buffer_).first(packed_.read(buffer_));
  } while (!rest.empty());
}

void Archive::fail() const {
  if (source_error_) std::rethrow_exception(source_error_);
  const char* cause = archive_error_string(handle_.get());
  reading_.fail("the compressed data or archive is truncated or damaged ({})",
                cause == nullptr ? "unexpected end" : trim(cause));
}

}  // namespace pottsbp::io
