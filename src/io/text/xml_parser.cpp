#include "io/text/xml_parser.hpp"

#include <expat.h>

#include <algorithm>
#include <new>
#include <utility>

#include "io/text/byte_source.hpp"
#include "io/text/read_limits.hpp"

namespace circuitlp::io {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

std::string_view XmlParser::Attributes::operator()(std::string_view key) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    if (key == without_prefix(pair[0])) return pair[1];
  }
  return {};
}

/// An exception must not unwind the C library.
template <class Handle>
void XmlParser::guarded(void* self, Handle handle) {
  auto& parser = *static_cast<XmlParser*>(self);
  try {
    if (!parser.thrown_) handle(parser);
  } catch (...) {
    parser.thrown_ = std::current_exception();
    XML_StopParser(parser.parser_.get(), XML_FALSE);
  }
}

XmlParser::XmlParser(const char* encoding) : parser_(XML_ParserCreate(encoding), XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* self, const char* tag, const char** pairs) {
    guarded(self, [&](XmlParser& parser) {
      if (++parser.depth_ > limits::nesting) parser.fail("the XML is nested too deeply");
      parser.unreported_ = 0;
      parser.on_start(without_prefix(tag), {pairs});
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* self, const char* tag) {
    guarded(self, [&](XmlParser& parser) {
      --parser.depth_;
      parser.on_end(without_prefix(tag));
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
    guarded(self, [&](XmlParser& parser) { parser.on_text(std::string_view(text, size)); });
  });
  // Only a DOCTYPE can define entities, which could grow without limit or name other files.
  XML_SetStartDoctypeDeclHandler(
      parser_.get(), [](void* self, const char*, const char*, const char*, int) {
        guarded(self, [](XmlParser& parser) { parser.fail("the XML must have no DOCTYPE"); });
      });
}

std::int64_t XmlParser::line_in_xml() const {
  return static_cast<std::int64_t>(XML_GetCurrentLineNumber(parser_.get()));
}

/// Expat scans an unfinished comment or tag again from its start with each piece, so the pieces
/// grow with it, which keeps the time linear.
void XmlParser::feed(std::string_view text) {
  waiting_ += text;
  if (waiting_.size() >= std::max(piece_bytes, unreported_ / 2)) parse(/*is_last=*/false);
}

void XmlParser::finish() {
  parse(/*is_last=*/false);
  parse(/*is_last=*/true);
}

void XmlParser::parse(bool is_last) {
  if (!std::in_range<int>(waiting_.size())) throw std::bad_alloc();
  unreported_ += waiting_.size();
  const XML_Status status =
      XML_Parse(parser_.get(), waiting_.data(), static_cast<int>(waiting_.size()), is_last ? 1 : 0);
  waiting_.clear();
  if (thrown_) std::rethrow_exception(thrown_);
  if (status == XML_STATUS_OK) return;
  if (is_last && depth_ > 0) fail("the XML is incomplete; it may be truncated");
  fail(std::string("invalid XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get())));
}

}  // namespace circuitlp::io
