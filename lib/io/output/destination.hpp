#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>

namespace pottsbp::io {

// Where the bytes of an OutputFile go. A regular file is written without a name (O_TMPFILE), so
// that even a kill leaves nothing, and gets its name on commit. Only a file that cannot be
// replaced by its like, such as another user's, is then copied over.
class Destination {
 public:
  Destination(const std::string& path, std::span<const std::string> inputs, std::stop_token stop);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  void write(std::string_view bytes);
  void finish();
  void commit();
  void check_stop() const;

 private:
  [[noreturn]] void fail(int code) const;
  void refuse_inputs(std::span<const std::string> inputs) const;
  void prepare_file();
  void open_late();
  void copy_over_target() const;
  std::filesystem::path temporary_name() const;

  std::string name_;
  std::stop_token stop_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;  // Set while a file of that name is ours to remove.
  std::optional<struct stat> replaced_;
  int descriptor_ = -1;
  bool direct_ = false;
  bool keeps_owner_ = true;  // Whether the new file could be given that of the one it replaces.
  bool may_block_ = false;
  std::uint64_t unsynced_bytes_ = 0;
};

}  // namespace pottsbp::io
