#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <sstream>
#include <string>

#include "pottsbp/io.hpp"

namespace pottsbp::io_test {

using testing::HasSubstr;

// A folder that lasts as long as one test.
class Folder {
 public:
  Folder() : path_(testing::TempDir() + "pottsbp-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("no temporary folder");
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path_); }

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }
  std::string write(const std::string& name, std::string_view bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }
  [[nodiscard]] std::ptrdiff_t file_count() const {
    return std::distance(std::filesystem::directory_iterator(path_), {});
  }

 private:
  std::string path_;
};

inline std::string contents(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

// The bytes that `write` gives a file of this name.
inline std::string written(const std::string& name, const std::function<void(OutputFile&)>& write) {
  const Folder folder;
  OutputFile file(folder.path(name));
  write(file);
  file.commit();
  return contents(folder.path(name));
}

inline GraphFile read_bytes(std::string_view bytes, const ReadOptions& options = {},
                            const std::string& name = "input") {
  return read_graph(Folder().write(name, bytes), options);
}

// Edges and isolated nodes in node order, as in "a-b:2 b-c:0.5 d".
inline std::string spell(const GraphFile& file) {
  const Graph& graph = file.graph;
  std::ostringstream text;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.offsets()[node] == graph.offsets()[node + 1]) text << ' ' << file.names[node];
    for (auto entry = graph.offsets()[node]; entry < graph.offsets()[node + 1]; ++entry) {
      if (graph.neighbors()[entry] < node) continue;
      text << ' ' << file.names[node] << '-' << file.names[graph.neighbors()[entry]];
      if (graph.weighted()) text << ':' << graph.weights()[entry];
    }
  }
  return text.str().erase(0, 1);
}

// The message of the error of this type, or else a sentence that no test expects.
template <typename Expected = InputError>
std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Expected& error) {
    return error.what();
  }
  return "nothing was thrown";
}

// What a file must give: a graph as spell() has it, or "!" and a part of the error's message.
struct Case {
  std::string_view text;
  std::string_view expected;
  const char* name = "input";
};

inline void check(const Case& test, const ReadOptions& options = {}) {
  SCOPED_TRACE(test.text.substr(0, 300));
  try {
    EXPECT_EQ(spell(read_bytes(test.text, options, test.name)), test.expected);
  } catch (const InputError& error) {
    ASSERT_TRUE(test.expected.starts_with('!')) << error.what();
    EXPECT_THAT(error.what(), HasSubstr(std::string(test.expected.substr(1))));
    EXPECT_THAT(error.what(), HasSubstr(test.name));
  }
}

inline void check_all(std::initializer_list<Case> tests) {
  for (const Case& test : tests) check(test);
}

// Reads a file that must give no warning.
inline void check_quietly(std::initializer_list<Case> tests, const ReadOptions& options = {}) {
  for (const Case& test : tests) {
    check(test, options);
    if (test.expected.starts_with('!')) continue;
    EXPECT_THAT(read_bytes(test.text, options, test.name).report.warnings, testing::IsEmpty())
        << test.text;
  }
}

inline std::string warnings_of(std::string_view bytes, const ReadOptions& options = {}) {
  std::string all;
  for (const std::string& warning : read_bytes(bytes, options).report.warnings)
    all += warning + '\n';
  return all;
}

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

// A path of `edges` edges, with a line for each.
inline std::string path_rows(std::uint64_t edges, std::uint64_t step = 1,
                             std::string_view end = "\n") {
  std::string text;
  for (std::uint64_t node = 0; node < edges; ++node) {
    (text += std::to_string(node * step) + ' ' + std::to_string((node + 1) * step)) += end;
  }
  return text;
}

}  // namespace pottsbp::io_test
