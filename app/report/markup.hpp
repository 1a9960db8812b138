#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "report/table.hpp"

namespace circuitlp::app {

/// Any bytes as text of HTML or SVG. Past `most` characters, it ends in an ellipsis.
[[nodiscard]] std::string escaped(std::string_view text, std::size_t most = 2000);
/// A name of the model as HTML.
[[nodiscard]] std::string name_html(std::string_view name);

struct Figure {
  std::string name;  ///< of the file that it is saved as, such as "objective"
  std::string svg;
  std::string caption;
};

/// An HTML page that has no script and loads nothing. Every argument is plain text, but for a
/// figure's SVG and what is passed to add_html().
class Page {
 public:
  enum class Tone { good, neutral, bad };
  using Fact = std::pair<std::string, std::string>;  ///< a label and a value

  Page(std::string_view title, std::string_view subtitle);

  void add_verdict(Tone tone, std::string_view word, std::string_view sentence);
  void add_facts(const std::vector<Fact>& facts);
  void add_warnings(const std::vector<std::string>& warnings);
  void add_heading(std::string_view text);
  void add_note(std::string_view text);
  /// Text whose lines and indents are kept.
  void add_lines(std::string_view text);
  void add_figures(const std::vector<Figure>& figures);
  /// With its title as a heading.
  void add_table(const Table& table);
  void add_html(std::string_view html) { html_ += html; }

  [[nodiscard]] std::string finish() const;

 private:
  std::string html_;
};

}  // namespace circuitlp::app
