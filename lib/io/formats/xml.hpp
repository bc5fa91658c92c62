#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <string_view>

#include "io/input/text_reader.hpp"

struct XML_ParserStruct;

namespace pottsbp::io {

// An element's attributes, valid while its start is handled.
struct XmlAttributes {
  const char** pairs;

  // Empty when there is none of this name.
  std::string_view operator[](std::string_view name) const;
};

// Parses XML through expat, within the limits. Nothing outside the file is opened.
class XmlReader {
 public:
  explicit XmlReader(Reading& reading);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
  virtual ~XmlReader() = default;

 protected:
  void parse(TextReader& text);
  [[nodiscard]] std::uint64_t line() const;
  [[noreturn]] void fail(std::string_view cause) const;
  // For text that comes in pieces.
  void append_value(std::string& value, std::string_view text) const;

  Reading& reading_;

 private:
  // `name` has no namespace.
  virtual void start(std::string_view name, XmlAttributes attributes) = 0;
  virtual void end() = 0;
  virtual void add_text(std::string_view text) = 0;

  template <typename Action>
  static void guard(void* self, const Action& action);
  void open(std::string_view name, XmlAttributes attributes);
  void feed(std::string_view text, bool last);

  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::exception_ptr error_;
  std::size_t depth_ = 0;
  std::uint64_t skipped_lines_ = 0;
  std::size_t bytes_without_element_ = 0;
  bool started_ = false;
};

}  // namespace pottsbp::io
