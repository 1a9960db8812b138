#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace circuitlp::app {

struct Point {
  double x = 0;
  double y = 0;

  Point operator+(Point other) const { return {x + other.x, y + other.y}; }
  Point operator-(Point other) const { return {x - other.x, y - other.y}; }
  Point operator*(double factor) const { return {x * factor, y * factor}; }
};

namespace colour {
inline constexpr std::string_view ink = "#1c2430";
inline constexpr std::string_view muted = "#566172";
inline constexpr std::string_view grid = "#e4e7ec";
inline constexpr std::string_view blue = "#1d5fc2";
inline constexpr std::string_view pale_blue = "#8db3ea";
inline constexpr std::string_view orange = "#d9590b";
inline constexpr std::string_view green = "#17784a";
inline constexpr std::string_view purple = "#8a3fb8";
}  // namespace colour

struct Pen {
  std::string_view colour = colour::ink;
  double width = 1;
  std::string_view dashes = {};  ///< such as "4 3"
};

struct Lettering {
  std::string_view anchor = "middle";  ///< or "start" or "end"
  std::string_view colour = colour::muted;
  bool is_bold = false;
  bool is_upright = false;  ///< reads from bottom to top
};

struct LegendEntry {
  std::string name;
  Pen pen;
};

/// A picture in SVG that needs nothing from the page around it. Its y runs downwards.
/// It is narrow, so that its lettering can be read when it is shrunk to the width of a phone.
class Canvas {
 public:
  static constexpr double width = 480;

  explicit Canvas(std::string_view title);

  /// A guess that errs on the wide side.
  [[nodiscard]] static double text_width(std::string_view text);

  /// Sets the entries under the title, and moves `top` below them.
  void legend(const std::vector<LegendEntry>& entries);
  void line(std::span<const Point> points, const Pen& pen);
  void line(Point from, Point to, const Pen& pen);
  void arrow(Point from, Point to, const Pen& pen);
  void fill(std::span<const Point> corners, std::string_view colour, double opacity = 1);
  void dot(Point centre, double radius, std::string_view colour, bool is_hollow = false);
  /// Plain text, centred vertically on the point.
  void text(Point at, std::string_view words, const Lettering& lettering = {});

  [[nodiscard]] std::string finish(double height) const;

  double top = 38;  ///< of the room that is free for drawing

 private:
  std::string title_;
  std::string body_;
};

}  // namespace circuitlp::app
