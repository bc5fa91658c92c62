#include "io/formats/xml.hpp"

#include <expat.h>

#include <new>

#include "io/limits.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    if (name == pair[0]) return pair[1];
  }
  return {};
}

// Exceptions must not pass through expat's C frames.
template <typename Action>
void XmlReader::guard(void* self, const Action& action) {
  auto& reader = *static_cast<XmlReader*>(self);
  try {
    if (!reader.error_) action(reader);
  } catch (...) {
    reader.error_ = std::current_exception();
    XML_StopParser(reader.parser_.get(), XML_FALSE);
  }
}

XmlReader::XmlReader(Reading& reading)
    : reading_(reading), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetElementHandler(
      parser_.get(),
      [](void* self, const XML_Char* name, const XML_Char** attributes) {
        guard(self, [&](XmlReader& reader) { reader.open(name, {attributes}); });
      },
      [](void* self, const XML_Char*) {
        guard(self, [](XmlReader& reader) {
          --reader.depth_;
          reader.end();
        });
      });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const XML_Char* text, int length) {
    guard(self, [&](XmlReader& reader) { reader.add_text({text, text + length}); });
  });
  XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto...) {
    guard(self, [](XmlReader& reader) { reader.fail("entity declarations are not read"); });
  });
}

void XmlReader::parse(TextReader& text) {
  for (Chunk chunk; text.next(chunk);) feed(chunk.text, false);
  feed({}, true);
}

std::uint64_t XmlReader::line() const {
  return XML_GetCurrentLineNumber(parser_.get()) + skipped_lines_;
}

void XmlReader::fail(std::string_view cause) const { reading_.fail_at(line(), "{}", cause); }

void XmlReader::append_value(std::string& value, std::string_view text) const {
  value += text;
  if (value.size() > max_field_bytes) fail("a value is past the limit on length");
}

void XmlReader::open(std::string_view name, XmlAttributes attributes) {
  if (depth_++ >= max_nesting)
    fail(fmt::format("elements nest deeper than the limit of {}", max_nesting));
  bytes_without_element_ = 0;
  start(name.substr(name.find(':') + 1), attributes);
}

void XmlReader::feed(std::string_view text, bool last) {
  // XML allows nothing before its declaration, but people paste blank lines there.
  for (; !started_ && !text.empty() && trim(text.substr(0, 1)).empty(); text.remove_prefix(1)) {
    skipped_lines_ += text.front() == '\n' ? 1 : 0;
  }
  started_ |= !text.empty();
  const XML_Status status = XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()),
                                      last ? XML_TRUE : XML_FALSE);
  if (error_) std::rethrow_exception(error_);
  if (status != XML_STATUS_OK) {
    fail(fmt::format("{} XML ({})", last ? "truncated" : "malformed",
                     XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }
  bytes_without_element_ += text.size();
  if (bytes_without_element_ > max_line_bytes) fail("an XML element is past the limit on length");
}

}  // namespace pottsbp::io
