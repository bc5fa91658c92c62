#include "io/input/parts.hpp"

#include <algorithm>
#include <filesystem>

#include "io/text.hpp"

namespace pottsbp::io {
namespace {

namespace fs = std::filesystem;

void add_file(const fs::path& path, std::vector<InputFile>& files) {
  std::error_code error;
  const std::uint64_t size = fs::file_size(path, error);
  if (error) throw_io_error("open", path.native(), error.value());
  const std::string extension = last_extension(path.native());
  if (is_one_of(extension, {"parquet", "orc", "avro", "snappy", "lz4", "deflate"})) {
    throw InputError(fmt::format(
        "{}: {} files are not read; write the edges as CSV, plain or with gzip or bzip2",
        path.native(), extension));
  }
  if (size > 0) files.push_back({path, size});
}

void add_folder(const fs::path& folder, std::vector<InputFile>& files, Reading& reading) {
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (name == "_temporary") reading.note("_temporary skipped: its writer may not have finished");
    if (name.starts_with('.') || (name.starts_with('_') && !contains(name, "="))) continue;
    std::error_code ignored;
    if (entry.is_directory(ignored)) {
      add_folder(entry, files, reading);
    } else if (is_companion_name(lowercase(name))) {
      reading.note("{} skipped", excerpt(name));
    } else {
      add_file(entry, files);
    }
  }
  if (error) throw_io_error("list", folder.native(), error.value());
}

// A folder may also hold labels or results, which read as edges just as well.
void set_strays_aside(std::vector<InputFile>& files, Reading& reading) {
  const auto name_of = [](const InputFile& file) {
    return lowercase(fs::path(file.path).filename().native());
  };
  const auto is_stray = [&](const InputFile& file) { return !is_part_name(name_of(file)); };
  const auto stray = std::ranges::find_if(files, is_stray);
  if (stray == files.end()) return;
  if (!std::ranges::all_of(files, is_stray)) {
    reading.warn("files such as {} are not named like the parts, and are skipped",
                 excerpt(name_of(*stray)));
    std::erase_if(files, is_stray);
    return;
  }
  const auto other = std::ranges::find_if(files, [&](const InputFile& file) {
    return shape_of(name_of(file)) != shape_of(name_of(files[0]));
  });
  if (other == files.end()) return;
  reading.warn("{} and {} are read as parts of one table: if they are not, name the one file",
               excerpt(name_of(files[0])), excerpt(name_of(*other)));
}

}  // namespace

std::vector<InputFile> list_files(const std::string& path, Reading& reading) {
  std::vector<InputFile> files;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    add_folder(path, files, reading);
    set_strays_aside(files, reading);
    reading.note("{}", counted(files.size(), "part file"));
  } else {
    add_file(path, files);
  }
  if (files.empty()) reading.fail("there are no edges or nodes in it");
  std::ranges::sort(files, {}, &InputFile::path);
  return files;
}

bool is_part_name(std::string_view name) {
  const std::string shape = shape_of(name);
  for (const std::string_view start :
       {"part-0", "part_0", "part.0", "part0", "part-r-0", "part-m-0", "0.part"}) {
    if (shape.starts_with(start)) return true;
  }
  const bool of_hive = shape.starts_with("0_0") && name.starts_with("00");
  return of_hive || contains_any(shape, {"-0-of-0", "_part_0", "-part-0", "_part0", ".part0"});
}

bool is_companion_name(std::string_view name) {
  return name.starts_with("readme") || name.starts_with("licens") || name.starts_with("licenc") ||
         is_one_of(content_extension(name),
                   {"md", "rst", "html", "htm", "pdf", "doc", "docx", "png", "jpg", "svg", "bib",
                    "py", "r", "m", "sh", "ipynb"});
}

}  // namespace pottsbp::io
