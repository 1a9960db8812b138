#include <expat.h>

#include <exception>
#include <memory>
#include <new>

#include "io/point/builder.hpp"
#include "io/text/words.hpp"

namespace circuitlp::io {
namespace {

/// Takes the variables of the first solution, as a pool's file holds several.
class SolutionParser {
 public:
  SolutionParser(LineReader& lines, PointBuilder& point) : lines_(lines), point_(point) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* tag, const char** pairs) {
      guarded(self, [&](SolutionParser& parser) { parser.on_element(tag, pairs); });
    });
    // Only a DOCTYPE can define entities, which could grow without limit or name other files.
    XML_SetStartDoctypeDeclHandler(parser_.get(),
                                   [](void* self, const char*, const char*, const char*, int) {
                                     guarded(self, [](SolutionParser& parser) {
                                       parser.lines_.fail("a CPLEX solution has no DOCTYPE");
                                     });
                                   });
  }

  void read() {
    while (lines_.next()) parse(std::string(trim_left(lines_.line())) + '\n', /*is_last=*/false);
    parse("", /*is_last=*/true);
    if (!has_variables_) lines_.fail("this CPLEX solution holds no variables");
  }

 private:
  /// An exception must not unwind the C library.
  template <class Handle>
  static void guarded(void* self, Handle handle) {
    auto& parser = *static_cast<SolutionParser*>(self);
    try {
      if (!parser.thrown_) handle(parser);
    } catch (...) {
      parser.thrown_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  void parse(const std::string& text, bool is_last) {
    const XML_Status status =
        XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), is_last ? 1 : 0);
    if (thrown_) std::rethrow_exception(thrown_);
    if (status == XML_STATUS_OK) return;
    lines_.fail(is_last ? "the XML is incomplete; it may be truncated"
                        : std::string("invalid XML: ") +
                              XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

  void on_element(std::string_view tag, const char** pairs) {
    if (tag == "CPLEXSolution") ++solutions_;
    if (solutions_ == 0 && tag != "CPLEXSolutions") {
      lines_.fail("this XML is not a CPLEX solution: it has the element " + quote(tag));
    }
    if (solutions_ != 1) return;
    has_variables_ = has_variables_ || tag == "variables";
    if (tag != "variable") return;
    const auto attribute = [&](std::string_view key) {
      for (const char** pair = pairs; *pair != nullptr; pair += 2) {
        if (key == pair[0]) return pair[1];
      }
      lines_.fail("the variable has no " + std::string(key));
    };
    const char* name = attribute("name");
    point_.set(name, attribute("value"), lines_.number());
  }

  LineReader& lines_;
  PointBuilder& point_;
  /// LineReader gives UTF-8, whatever the file declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::exception_ptr thrown_;
  int solutions_ = 0;
  bool has_variables_ = false;
};

}  // namespace

void read_cplex_xml(LineReader& lines, PointBuilder& point) { SolutionParser(lines, point).read(); }

}  // namespace circuitlp::io
