#include <charconv>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "io/point/builder.hpp"
#include "io/text/words.hpp"
#include "io/text/xml_parser.hpp"

namespace circuitlp::io {
namespace {

/// Takes the variables of the first solution, as a pool's file holds several.
class SolutionParser final : XmlParser {
 public:
  /// LineReader gives UTF-8, whatever the file declares.
  SolutionParser(LineReader& lines, PointBuilder& point)
      : XmlParser("UTF-8"), lines_(lines), point_(point) {}

  void read() {
    lines_.next();
    first_line_ = lines_.number();
    feed(trim_left(lines_.line()));
    for (LineNumber last = first_line_; lines_.next(); last = lines_.number()) {
      feed(std::string(lines_.number() - last, '\n'));
      feed(lines_.line());
    }
    finish();
    if (!has_variables_) lines_.fail("this CPLEX solution holds no variables");
  }

 private:
  [[nodiscard]] LineNumber line() const { return first_line_ - 1 + line_in_xml(); }

  [[noreturn]] void fail(std::string_view cause) const override { lines_.fail_at(line(), cause); }

  void on_start(std::string_view tag, const Attributes& attribute) override {
    if (tag == "CPLEXSolution") ++solutions_;
    if (solutions_ == 0 && tag != "CPLEXSolutions") {
      fail("this XML is not a CPLEX solution: it has the element " + quote(tag));
    }
    if (solutions_ != 1) return;
    has_variables_ = has_variables_ || tag == "variables";
    if (tag != "variable") return;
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
  /// The model's names by what follows their last #, once they are needed.
  std::optional<std::unordered_map<std::string_view, std::string_view>> respelled_;
  LineNumber first_line_ = 1;
  int solutions_ = 0;
  bool has_variables_ = false;
};

}  // namespace

void read_cplex_xml(LineReader& lines, PointBuilder& point) { SolutionParser(lines, point).read(); }

}  // namespace circuitlp::io
