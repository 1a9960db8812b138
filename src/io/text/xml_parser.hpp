#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <string_view>

struct XML_ParserStruct;

namespace circuitlp::io {

/// Parses XML as a stream, with expat. The names of elements and attributes lose their prefixes.
class XmlParser {
 public:
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  virtual ~XmlParser() = default;

  void feed(std::string_view text);
  void finish();

 protected:
  struct Attributes {
    const char** pairs;

    /// Empty if the element has no such attribute.
    std::string_view operator()(std::string_view key) const;
  };

  /// With no encoding, the text declares its own.
  explicit XmlParser(const char* encoding = nullptr);

  [[nodiscard]] std::int64_t line_in_xml() const;

  virtual void on_start(std::string_view tag, const Attributes& attribute) = 0;
  virtual void on_end(std::string_view /*tag*/) {}
  /// An element's text may come in several parts.
  virtual void on_text(std::string_view /*text*/) {}
  /// Must throw.
  virtual void fail(std::string_view cause) const = 0;

 private:
  template <class Handle>
  static void guarded(void* self, Handle handle);
  void parse(bool is_last);

  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::string waiting_;
  std::size_t unreported_ = 0;  ///< bytes that expat has been given since it last found an element
  std::exception_ptr thrown_;
  int depth_ = 0;
};

}  // namespace circuitlp::io
