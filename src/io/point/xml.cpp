#include <expat.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <unordered_map>
#include <utility>

#include "io/point/builder.hpp"
#include "io/text/read_limits.hpp"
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
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char*) {
      --static_cast<SolutionParser*>(self)->depth_;
    });
    // Only a DOCTYPE can define entities, which could grow without limit or name other files.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*,
                                                     const char*, int) {
      guarded(self, [](SolutionParser& parser) { parser.fail("a CPLEX solution has no DOCTYPE"); });
    });
  }

  /// Expat scans an unfinished comment or tag again from its start with each piece, so the pieces
  /// grow with the file, which keeps the time linear.
  void read() {
    lines_.next();
    first_line_ = lines_.number();
    std::string piece(trim_left(lines_.line()));
    std::size_t parsed = 0;
    for (LineNumber last = first_line_; lines_.next(); last = lines_.number()) {
      piece.append(lines_.number() - last, '\n') += lines_.line();
      if (piece.size() < std::max(piece_bytes, parsed / 2)) continue;
      parse(piece, /*is_last=*/false);
      parsed += piece.size();
      piece.clear();
    }
    parse(piece, /*is_last=*/false);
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

  [[nodiscard]] LineNumber line() const {
    return first_line_ - 1 + static_cast<LineNumber>(XML_GetCurrentLineNumber(parser_.get()));
  }

  [[noreturn]] void fail(std::string_view cause) const { lines_.fail_at(line(), cause); }

  void parse(const std::string& text, bool is_last) {
    if (!std::in_range<int>(text.size())) throw std::bad_alloc();
    const XML_Status status =
        XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), is_last ? 1 : 0);
    if (thrown_) std::rethrow_exception(thrown_);
    if (status == XML_STATUS_OK) return;
    if (is_last && depth_ > 0) lines_.fail("the XML is incomplete; it may be truncated");
    fail(std::string("invalid XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

  void on_element(std::string_view tag, const char** pairs) {
    if (++depth_ > limits::nesting) fail("the XML is nested too deeply");
    if (tag == "CPLEXSolution") ++solutions_;
    if (solutions_ == 0 && tag != "CPLEXSolutions") {
      fail("this XML is not a CPLEX solution: it has the element " + quote(tag));
    }
    if (solutions_ != 1) return;
    has_variables_ = has_variables_ || tag == "variables";
    if (tag != "variable") return;
    const auto attribute = [&](std::string_view key) -> std::string_view {
      for (const char** pair = pairs; *pair != nullptr; pair += 2) {
        if (key == pair[0]) return pair[1];
      }
      return {};
    };
    const std::string name = name_in_model(attribute("name"), attribute("index"));
    if (name.empty()) fail("the variable has no name");
    if (attribute("value").empty()) fail("the variable has no value");
    point_.set(name, attribute("value"), line());
  }

  /// In an LP file, CPLEX calls a column with no name x1, x2, ... If a name has characters that the
  /// format forbids, it replaces them and adds # and the index. Its solutions do neither.
  std::string name_in_model(std::string_view name, std::string_view index) {
    unsigned number = 0;
    if (point_.knows(name) ||
        std::from_chars(index.begin(), index.end(), number).ec != std::errc()) {
      return std::string(name);
    }
    if (name.empty()) return "x" + std::to_string(std::uint64_t{number} + 1);
    if (!respelled_) {
      respelled_.emplace();
      for (const std::string_view column : point_.model().column_names) {
        if (const std::size_t mark = column.rfind('#'); mark != std::string_view::npos) {
          respelled_->emplace(column.substr(mark + 1), column);
        }
      }
    }
    const auto found = respelled_->find(index);
    const auto is_kept = [](char given, char written) {
      return given == written ||
             !(is_digit(given) || (to_lower(given) >= 'a' && to_lower(given) <= 'z'));
    };
    const bool fits =
        found != respelled_->end() &&
        std::ranges::equal(name, found->second.substr(0, found->second.rfind('#')), is_kept);
    return std::string(fits ? found->second : name);
  }

  LineReader& lines_;
  PointBuilder& point_;
  /// LineReader gives UTF-8, whatever the file declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  /// The model's names by what follows their last #, once they are needed.
  std::optional<std::unordered_map<std::string_view, std::string_view>> respelled_;
  std::exception_ptr thrown_;
  LineNumber first_line_ = 1;
  int depth_ = 0;
  int solutions_ = 0;
  bool has_variables_ = false;
};

}  // namespace

void read_cplex_xml(LineReader& lines, PointBuilder& point) { SolutionParser(lines, point).read(); }

}  // namespace circuitlp::io
