#pragma once

#include <archive.h>
#include <archive_entry.h>

#include "io/files.hpp"

namespace pottsbp::io_test {

using Members = std::initializer_list<std::pair<const char*, std::string>>;

// The extension chooses the container, as in "x.tar.gz".
inline std::string packed(const std::string& name, Members members) {
  const Folder folder;
  archive* writer = archive_write_new();
  EXPECT_EQ(archive_write_set_format_filter_by_ext(writer, name.c_str()), ARCHIVE_OK);
  archive_write_open_filename(writer, folder.path(name).c_str());
  for (const auto& [path, bytes] : members) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, path);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, static_cast<la_int64_t>(bytes.size()));
    archive_write_header(writer, entry);
    archive_write_data(writer, bytes.data(), bytes.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return contents(folder.path(name));
}

inline std::string compressed(const std::string& name, std::string_view text) {
  return written(name, [&](OutputFile& file) { file.write(text); });
}

}  // namespace pottsbp::io_test
