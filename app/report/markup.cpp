#include "report/markup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/support/text.hpp"

namespace circuitlp::app {
namespace {

constexpr std::size_t longest_name = 80;
constexpr std::size_t most_warnings = 30;

constexpr std::string_view style = R"(
*{box-sizing:border-box}
body{margin:0;background:#f5f6f8;color:#1c2430;font:16px/1.5 system-ui,sans-serif}
main{max-width:1080px;margin:auto;padding:32px 20px}
h1{margin:0;font-size:2rem;line-height:1.2}
h2{margin:36px 0 12px;font-size:1.25rem}
h1,p,li,dd,figcaption,code{overflow-wrap:anywhere}
p{margin:8px 0}
a{color:#1d5fc2}
code{font:.9em ui-monospace,monospace;unicode-bidi:isolate;white-space:pre-wrap}
.note,dt,figcaption,footer{color:#566172;font-size:.875rem}
footer{margin-top:36px}
.verdict{margin:16px 0}
.verdict b{display:inline-block;margin-right:6px;padding:2px 12px;border-radius:14px;color:#fff}
.good b{background:#17784a}.neutral b{background:#566172}.bad b{background:#b3341c}
dl{display:flex;flex-wrap:wrap;gap:10px;margin:10px 0}
dl div{flex:1 1 150px;min-width:fit-content;padding:8px 12px}
dd{margin:0;font-weight:600}
dl div,figure,.scroll,.steps{background:#fff;border:1px solid #dde1e7;border-radius:8px}
.warnings{padding:10px 14px 10px 32px;background:#fff6e0;border:1px solid #ecd596;border-radius:8px}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(380px,100%),1fr));gap:16px}
figure{display:flex;flex-direction:column;max-width:640px;margin:0;padding:10px}
figure svg{width:100%;height:auto}
figcaption{margin-top:auto;padding:6px 6px 2px}
figcaption a{white-space:nowrap}
.scroll{width:fit-content;max-width:100%;overflow-x:auto}
table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}
th,td{padding:6px 14px;text-align:right;vertical-align:top}
tbody tr{border-top:1px solid #e9ecf0}
.scroll td,.scroll thead th{white-space:nowrap}
.scroll tr>:first-child{position:sticky;left:0;background:#fff;text-align:left;min-width:9em;
overflow-wrap:anywhere}
tbody th{font-weight:400}
summary{cursor:pointer}
.steps{margin:8px 0}
.steps>summary{padding:8px 14px}
.steps table{width:100%;table-layout:fixed}
.steps th:nth-child(1){width:4.5em}.steps th:nth-child(2){width:10.5em}
.steps th:nth-child(3),.steps th:nth-child(4){width:8em}.steps th:nth-child(6){width:22%}
.steps tr>:nth-child(n+5){text-align:left}
.steps td summary{color:#1d5fc2}
.steps span{display:inline-block;margin-right:1em}
@media(max-width:820px){
main{padding:20px 10px}h1{font-size:1.6rem}figure{padding:4px}
th,td{padding:6px 8px}
.steps thead{display:none}
.steps table,.steps tbody,.steps tr,.steps td{display:block}
.steps tr{padding:8px 6px}
.steps td{position:relative;padding:0 4px 0 6.8em;text-align:left}
.steps td::before{position:absolute;left:8px;color:#566172;font-weight:400}
.steps td:nth-child(1){font-weight:700}
.steps td:nth-child(1)::before{content:"Step"}.steps td:nth-child(2)::before{content:"Objective"}
.steps td:nth-child(3)::before{content:"Steepness"}.steps td:nth-child(4)::before{content:"Length"}
.steps td:nth-child(5)::before{content:"Direction"}
.steps td:nth-child(6)::before{content:"Blocked by"}
.steps td:empty{display:none}}
@media print{body{background:#fff}figure{break-inside:avoid}figcaption a{display:none}}
)";

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t k = 0; k < bytes.size(); k += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - k);
    int group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= (bytes[k + i] & 0xff) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

}  // namespace

std::string escaped(std::string_view text, std::size_t most) {
  const std::string valid = printable(text.substr(0, 4 * most + 4));
  std::string html;
  std::size_t characters = 0;
  for (const char byte : valid) {
    if ((byte & 0xc0) != 0x80 && characters++ == most) return html + "…";
    if (const auto special = std::string_view("&<>\"'").find(byte); special != std::string::npos) {
      html += std::array{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"}[special];
    } else {
      html += byte;
    }
    // XML forbids U+FFFE and U+FFFF, so they become the replacement character.
    if (html.ends_with("\xef\xbf\xbe") || html.ends_with("\xef\xbf\xbf")) html.back() = '\xbd';
  }
  return html;
}

std::string name_html(std::string_view name) {
  return "<code>" + escaped(name, longest_name) + "</code>";
}

Page::Page(std::string_view title, std::string_view subtitle)
    : html_(fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0} - circuitlp</title>
<style>{1}</style>
</head>
<body>
<main>
<h1>{0}</h1>
)",
                        escaped(title, 200), style)) {
  add_note(subtitle);
}

void Page::add_lines(std::string_view text) {
  html_ += "<pre style=\"white-space: pre-wrap; overflow-wrap: anywhere\">";
  for (std::size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find('\n'), text.size());
    html_ += escaped(text.substr(0, end)) + '\n';
  }
  html_ += "</pre>\n";
}

void Page::add_verdict(Tone tone, std::string_view word, std::string_view sentence) {
  html_ += fmt::format("<p class=\"verdict {}\"><b>{}</b> {}</p>\n",
                       std::array{"good", "neutral", "bad"}[static_cast<int>(tone)], escaped(word),
                       escaped(sentence));
}

void Page::add_facts(const std::vector<Fact>& facts) {
  html_ += "<dl>\n";
  for (const auto& [label, value] : facts) {
    html_ += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escaped(label), escaped(value));
  }
  html_ += "</dl>\n";
}

void Page::add_warnings(const std::vector<std::string>& warnings) {
  if (warnings.empty()) return;
  html_ += "<ul class=\"warnings\">\n";
  const std::size_t shown = std::min(warnings.size(), most_warnings);
  for (std::size_t k = 0; k < shown; ++k) html_ += "<li>" + escaped(warnings[k]) + "</li>\n";
  if (shown < warnings.size())
    html_ += fmt::format("<li>and {} more</li>", warnings.size() - shown);
  html_ += "</ul>\n";
}

void Page::add_heading(std::string_view text) { html_ += "<h2>" + escaped(text) + "</h2>\n"; }

void Page::add_note(std::string_view text) {
  html_ += "<p class=\"note\">" + escaped(text) + "</p>\n";
}

void Page::add_figures(const std::vector<Figure>& figures) {
  html_ += "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    html_ += fmt::format(
        "<figure>\n{}<figcaption>{} <a download=\"{}.svg\" href=\"data:image/svg+xml;base64,{}\">"
        "Save as SVG</a></figcaption>\n</figure>\n",
        figure.svg, escaped(figure.caption), escaped(figure.name), base64(figure.svg));
  }
  html_ += "</div>\n";
}

void Page::add_table(const Table& table) {
  add_heading(table.title);
  html_ += "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead>";
  for (const auto& row : table.rows) {
    const bool is_header = &row == &table.rows.front();
    html_ += "<tr>";
    for (const std::string& cell : row) {
      html_ += fmt::format("<{0}>{1}</{0}>", is_header || &cell == &row.front() ? "th" : "td",
                           escaped(cell, longest_name));
    }
    html_ += is_header ? "</tr></thead>\n<tbody>\n" : "</tr>\n";
  }
  html_ += "</tbody></table></div>\n";
  for (const std::string& note : table.notes) add_note(note);
}

std::string Page::finish() const {
  return fmt::format("{}<footer>Made by circuitlp {}</footer>\n</main>\n</body>\n</html>\n", html_,
                     CIRCUITLP_VERSION);
}

}  // namespace circuitlp::app
