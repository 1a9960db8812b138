#include "report/canvas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/markup.hpp"

namespace circuitlp::app {
namespace {

constexpr std::size_t longest_text = 52;

std::string coordinates(std::span<const Point> points) {
  std::string text;
  std::string last;
  for (const Point& point : points) {
    std::string next = fmt::format("{:.1f},{:.1f}", point.x, point.y);
    if (next != last) text += (text.empty() ? "" : " ") + next;
    last = std::move(next);
  }
  return text;
}

}  // namespace

Canvas::Canvas(std::string_view title) : title_(escaped(title)) {
  text({10, 18}, title, {.anchor = "start", .colour = colour::ink, .is_bold = true});
}

double Canvas::text_width(std::string_view text) {
  double sum = 0;
  for (const char byte : text) {
    if ((byte & 0xc0) != 0x80) sum += byte == ' ' || (byte >= 'a' && byte <= 'z') ? 7.2 : 8.6;
  }
  return sum;
}

void Canvas::legend(const std::vector<LegendEntry>& entries) {
  if (entries.empty()) return;
  Point at = {12, top + 4};
  for (const LegendEntry& entry : entries) {
    const double needed = 28 + text_width(entry.name);
    if (at.x + needed > width) at = {12, at.y + 20};
    line(at, at + Point{22, 0}, entry.pen);
    text(at + Point{28, 0}, entry.name, {.anchor = "start"});
    at.x += needed + 14;
  }
  top = at.y + 20;
}

void Canvas::line(std::span<const Point> points, const Pen& pen) {
  body_ += fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="{}")",
                       coordinates(points), pen.colour, pen.width);
  if (!pen.dashes.empty()) body_ += fmt::format(R"( stroke-dasharray="{}")", pen.dashes);
  body_ += "/>\n";
}

void Canvas::line(Point from, Point to, const Pen& pen) { line(std::array{from, to}, pen); }

void Canvas::arrow(Point from, Point to, const Pen& pen) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  if (length < 20) return line(from, to, pen);
  const Point along = (to - from) * (1 / length);
  const Point across = Point{-along.y, along.x} * 4.5;
  const Point base = to - along * 15;
  line(from, base + along, pen);
  fill(std::array{to - along * 3, base + across, base - across}, pen.colour);
}

void Canvas::fill(std::span<const Point> corners, std::string_view colour, double opacity) {
  body_ += fmt::format("<polygon points=\"{}\" fill=\"{}\" fill-opacity=\"{:.2f}\"/>\n",
                       coordinates(corners), colour, opacity);
}

void Canvas::dot(Point centre, double radius, std::string_view colour, bool is_hollow) {
  body_ += fmt::format(
      "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" fill=\"{}\" stroke=\"{}\" "
      "stroke-width=\"2\"/>\n",
      centre.x, centre.y, radius, is_hollow ? "#fff" : colour, colour);
}

void Canvas::text(Point at, std::string_view words, const Lettering& lettering) {
  body_ += lettering.is_upright
               ? fmt::format(R"x(<text transform="translate({:.1f} {:.1f}) rotate(-90)")x",
                             at.x + 5, at.y)
               : fmt::format(R"(<text x="{:.1f}" y="{:.1f}")", at.x, at.y + 5);
  body_ += fmt::format(" text-anchor=\"{}\" fill=\"{}\"{}>{}</text>\n", lettering.anchor,
                       lettering.colour, lettering.is_bold ? " font-weight=\"600\"" : "",
                       escaped(words, longest_text));
}

std::string Canvas::finish(double height) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(role="img" font-family="Helvetica, Arial, sans-serif" font-size="14" )"
      R"(stroke-linejoin="round"><title>{2}</title>)"
      "\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{3}</svg>\n",
      width, std::ceil(height), title_, body_);
}

}  // namespace circuitlp::app
