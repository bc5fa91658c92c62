#include "io/output/destination.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <memory>
#include <random>
#include <tuple>
#include <utility>

#include "io/reading.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

namespace fs = std::filesystem;

constexpr mode_t new_file_mode = 0666;

// The descriptor that a path such as /dev/fd/1 stands for. Opening it anew would lose its offset.
std::optional<int> own_descriptor(const fs::path& path) {
  std::error_code error;
  const auto number = parse_count(path.filename().native());
  if (!number || *number > INT_MAX || !fs::equivalent(path.parent_path(), "/proc/self/fd", error)) {
    return std::nullopt;
  }
  return static_cast<int>(*number);
}

// Also where the last link dangles.
fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int links = 0; links < most_links && !own_descriptor(path) && fs::is_symlink(path, error);
       ++links) {
    const fs::path next = path.parent_path() / fs::read_symlink(path, error);
    // The links of /proc to pipes and sockets can be opened, but lead to no path.
    if (fs::is_other(path, error) && !fs::exists(fs::symlink_status(next, error))) break;
    path = next;
  }
  return path;
}

bool is_file_within(const fs::path& file, const fs::path& folder) {
  std::error_code error;
  if (!fs::is_directory(folder, error) || !fs::is_regular_file(file, error)) return false;
  const fs::path way = fs::relative(file, folder, error);
  return !way.empty() && *way.begin() != "..";
}

std::string descriptor_path(int descriptor) {
  return "/proc/self/fd/" + std::to_string(descriptor);
}

}  // namespace

Destination::Destination(const std::string& path, std::span<const std::string> inputs,
                         std::stop_token stop)
    : name_(path == "-" ? "standard output" : path), stop_(std::move(stop)) {
  if (path.empty()) throw IoError("cannot write to a file with an empty name");
  std::error_code error;
  target_ = path == "-" ? fs::path("/dev/fd/1") : follow_links(fs::absolute(path, error));
  const std::optional<int> inherited = path == "-" ? STDOUT_FILENO : own_descriptor(target_);
  struct stat status {};
  const bool exists =
      (inherited ? fstat(*inherited, &status) : stat(target_.c_str(), &status)) == 0;
  if (!exists && (inherited || errno != ENOENT)) fail(errno);
  if (S_ISDIR(status.st_mode) || !target_.has_filename()) fail(EISDIR);
  direct_ = inherited || (exists && !S_ISREG(status.st_mode));
  may_block_ = exists && !S_ISREG(status.st_mode);
  if (!may_block_) refuse_inputs(inputs);
  if (inherited) {
    if ((fcntl(*inherited, F_GETFL) & O_ACCMODE) == O_RDONLY) fail(EBADF);
    descriptor_ = fcntl(*inherited, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  if (exists && access(target_.c_str(), W_OK) != 0) fail(errno);
  if (exists) replaced_ = status;
  if (!direct_) prepare_file();
}

Destination::~Destination() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Destination::fail(int code) const { throw_io_error("write", name_, code); }

void Destination::check_stop() const {
  if (stop_.stop_requested()) throw Cancelled();
}

void Destination::refuse_inputs(std::span<const std::string> inputs) const {
  for (const std::string& input : inputs) {
    if (input.empty()) continue;
    std::error_code error;
    const fs::path other =
        input == "-" ? fs::path("/dev/fd/0") : follow_links(fs::absolute(input, error));
    const bool same_name = other.filename() == target_.filename() &&
                           fs::equivalent(other.parent_path(), target_.parent_path(), error);
    if (same_name || fs::equivalent(other, target_, error) || is_file_within(target_, other)) {
      throw IoError(fmt::format("cannot write {}: it would overwrite {}", name_,
                                input == "-" ? "the standard input" : "the input " + input));
    }
  }
}

fs::path Destination::temporary_name() const {
  std::random_device random;
  return target_.parent_path() / fmt::format(".pottsbp-{:08x}{:08x}.tmp", random(), random());
}

void Destination::prepare_file() {
  descriptor_ =
      open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
  if (descriptor_ >= 0 && access(descriptor_path(descriptor_).c_str(), F_OK) == 0) return;
  if (descriptor_ >= 0) close(descriptor_);
  // Without nameless files, as on NFS, try a named one now and make it again when it is needed.
  open_late();
  close(std::exchange(descriptor_, -1));
  unlink(std::exchange(temporary_, {}).c_str());
}

void Destination::open_late() {
  if (!direct_) {
    const fs::path name = temporary_name();
    descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode);
    if (descriptor_ < 0) fail(errno);
    temporary_ = name;
    return;
  }
  constexpr int retry_milliseconds = 20;
  std::error_code error;
  while ((descriptor_ = open(target_.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC)) < 0) {
    const int code = errno;
    if (code != ENXIO || !fs::is_fifo(target_, error)) fail(code);  // ENXIO: no reader yet.
    check_stop();
    poll(nullptr, 0, retry_milliseconds);
  }
}

void Destination::write(std::string_view bytes) {
  constexpr std::size_t file_step = std::size_t{8} << 20;
  if (descriptor_ < 0) open_late();
  while (!bytes.empty()) {
    // A pipe that is ready takes PIPE_BUF bytes without blocking, so a stop is always noticed.
    may_block_ ? wait_until_ready(descriptor_, POLLOUT, stop_) : check_stop();
    const ssize_t count =
        ::write(descriptor_, bytes.data(),
                std::min<std::size_t>(bytes.size(), may_block_ ? PIPE_BUF : file_step));
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail(errno);
    if (count <= 0) continue;
    bytes.remove_prefix(static_cast<std::size_t>(count));
    unsynced_bytes_ += static_cast<std::size_t>(count);
    // Writing back as we go keeps the final sync, which cannot be cancelled, short.
    if (!direct_ && unsynced_bytes_ >= file_step) {
      unsynced_bytes_ = 0;
      const int flags = SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE;
      if (sync_file_range(descriptor_, 0, 0, flags) != 0 && (errno == EIO || errno == ENOSPC))
        fail(errno);
    }
  }
}

void Destination::finish() {
  check_stop();
  if (descriptor_ < 0) open_late();
  if (direct_) return;
  if (struct stat own{}; replaced_ && fstat(descriptor_, &own) == 0) {
    // Some file systems have no modes to keep.
    std::ignore = fchmod(descriptor_, replaced_->st_mode & 0777);
    keeps_owner_ = (own.st_uid == replaced_->st_uid && own.st_gid == replaced_->st_gid) ||
                   fchown(descriptor_, replaced_->st_uid, replaced_->st_gid) == 0 ||
                   own.st_uid == replaced_->st_uid;
  }
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail(errno);
}

void Destination::commit() {
  check_stop();
  if (!direct_ && temporary_.empty()) {
    const auto link_as = [&](const fs::path& name) {
      return linkat(AT_FDCWD, descriptor_path(descriptor_).c_str(), AT_FDCWD, name.c_str(),
                    AT_SYMLINK_FOLLOW) == 0;
    };
    // A link cannot replace a file, but a rename can.
    if (!link_as(target_)) {
      if (errno != EEXIST) fail(errno);
      const fs::path name = temporary_name();
      if (!link_as(name)) fail(errno);
      temporary_ = name;
    }
  }
  if (close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail(errno);
  if (temporary_.empty()) return;
  if (keeps_owner_ && rename(temporary_.c_str(), target_.c_str()) == 0) return temporary_.clear();
  // A file that is mounted by itself is busy, and one in a sticky folder is its owner's.
  if (keeps_owner_ && errno != EBUSY && errno != EPERM) fail(errno);
  copy_over_target();
  unlink(std::exchange(temporary_, {}).c_str());
}

void Destination::copy_over_target() const {
  using File = std::unique_ptr<FILE, int (*)(FILE*)>;
  std::error_code error;
  const auto size = static_cast<off_t>(fs::file_size(temporary_, error));
  if (error) fail(error.value());
  const File from(fopen(temporary_.c_str(), "re"), fclose);
  if (!from) fail(errno);
  const File to(fdopen(open(target_.c_str(), O_WRONLY | O_CLOEXEC), "w"), fclose);
  if (!to) fail(errno);
  const int target = fileno(to.get());
  // A full disk must show before the old content is touched.
  if (size > 0 && fallocate(target, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP)
    fail(errno);
  for (off_t done = 0; done < size;) {
    const ssize_t count =
        sendfile(target, fileno(from.get()), &done, static_cast<std::size_t>(size - done));
    if (count == 0 || (count < 0 && errno != EINTR)) fail(count == 0 ? EIO : errno);
  }
  if (ftruncate(target, size) != 0 || (fdatasync(target) != 0 && errno != EINVAL)) fail(errno);
}

}  // namespace pottsbp::io
