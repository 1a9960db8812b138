#include "report/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "circuitlp/model.hpp"

namespace circuitlp::app {
namespace {

constexpr double chart_height = 340;
constexpr double right_margin = 22;
constexpr double bottom_margin = 50;
constexpr std::size_t most_dots = 40;

/// With a true minus sign, and 1e6 for 1e+06.
std::string tick_text(double value, int digits) {
  const double size = std::abs(value);
  const bool is_plain = size == 0 || (size > 9.9e-4 && size < 1e6);
  std::string text = fmt::format("{:.{}g}", size, is_plain ? std::max(digits, 7) : digits);
  if (const auto mark = text.find('e'); mark != std::string::npos) {
    const int exponent = std::stoi(text.substr(mark + 1));
    text =
        fmt::format("{}e{}{}", text.substr(0, mark), exponent < 0 ? "−" : "", std::abs(exponent));
  }
  return (value < 0 ? "−" : "") + text;
}

std::vector<Axis::Tick> linear_ticks(const Axis& axis, int most) {
  const double least_step = std::max((axis.high - axis.low) / most, axis.is_whole ? 1.0 : 0.0);
  const double power = std::pow(10, std::floor(std::log10(least_step)));
  const double ratio = least_step / power;
  const double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
  std::vector<Axis::Tick> ticks;
  for (int k = 0; k <= most; ++k) {
    const double value = (std::ceil(axis.low / step) + k) * step;
    if (!(value <= axis.high)) break;
    const double digits =
        std::min(15.0, 1.01 + std::log10(std::max(std::abs(value), power) / power));
    ticks.push_back({axis.fraction(value), tick_text(value, static_cast<int>(digits))});
  }
  return ticks;
}

std::vector<Axis::Tick> logarithmic_ticks(const Axis& axis, int most) {
  const double decades = std::log10(axis.high) - std::log10(axis.low);
  if (decades < 1) return linear_ticks(axis, most);
  const int stride = static_cast<int>(std::ceil(decades / most));
  const int first = static_cast<int>(std::floor(std::log10(axis.low)));
  std::vector<Axis::Tick> ticks;
  for (int exponent = first; exponent <= first + decades + 1; ++exponent) {
    for (const int multiple : {1, 2, 5}) {
      const double value = multiple * std::pow(10, exponent);
      if (exponent % stride != 0 || (multiple > 1 && 3 * decades > most + 1)) continue;
      if (value < axis.low || value > axis.high) continue;
      ticks.push_back({axis.fraction(value), tick_text(value, 2)});
    }
  }
  return ticks;
}

/// Makes the axis span one coordinate of the points, with `margin` of that to spare at each end.
void fit(Axis& axis, const std::vector<Series>& series, double Point::*coordinate, double margin) {
  double low = infinity;
  double high = -infinity;
  bool has_zero = false;
  for (const Series& one : series) {
    for (const Point& point : one.points) {
      const double value = axis.is_logarithmic ? std::log10(point.*coordinate) : point.*coordinate;
      has_zero |= value == -infinity;
      if (!std::isfinite(value)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (low > high) low = high = 0;
  if (has_zero) low -= std::max(0.3, (high - low) / 12);  // sets it apart from the least value
  double spare = margin * (high - low);
  if (high - low <= 1e-11 * std::abs(high)) {
    spare = axis.is_logarithmic || high == 0 ? 0.5 : std::abs(high) / 10;
  }
  axis.low = axis.is_logarithmic ? std::pow(10, std::max(low - spare, -307.0)) : low - spare;
  axis.high = axis.is_logarithmic ? std::pow(10, std::min(high + spare, 308.0)) : high + spare;
}

/// Draws a horizontal axis that begins at `origin`, and its grid lines up to the canvas's top.
void draw_across(Canvas& canvas, const Axis& axis, Point origin, double length) {
  const double room = widest(axis.ticks(8)) + 14;
  for (const Axis::Tick& tick : axis.ticks(std::clamp(static_cast<int>(length / room), 2, 8))) {
    const double x = origin.x + tick.fraction * length;
    canvas.line({x, canvas.top}, {x, origin.y + 4}, {colour::grid});
    canvas.text({std::min(x, Canvas::width - Canvas::text_width(tick.text) / 2), origin.y + 15},
                tick.text);
  }
  canvas.line(origin, origin + Point{length, 0}, {colour::muted});
  canvas.text(origin + Point{length / 2, 36}, axis.label, {.colour = colour::ink});
}

}  // namespace

double Axis::fraction(double value) const {
  const double part = is_logarithmic
                          ? (std::log(value) - std::log(low)) / (std::log(high) - std::log(low))
                          : (value - low) / (high - low);
  return part > 0 ? std::min(part, 1.0) : 0;
}

std::vector<Axis::Tick> Axis::ticks(int most) const {
  return is_logarithmic ? logarithmic_ticks(*this, most) : linear_ticks(*this, most);
}

double widest(const std::vector<Axis::Tick>& ticks) {
  double width = 0;
  for (const Axis::Tick& tick : ticks) width = std::max(width, Canvas::text_width(tick.text));
  return width;
}

Frame::Frame(Canvas& canvas, const Axis& across, const Axis& up, double height) {
  const std::vector<Axis::Tick> ticks = up.ticks(8);
  origin_ = {36 + widest(ticks), height - bottom_margin};
  size_ = {Canvas::width - right_margin - origin_.x, origin_.y - canvas.top};
  for (const Axis::Tick& tick : ticks) {
    const Point at = place({0, tick.fraction});
    canvas.line(at - Point{4, 0}, place({1, tick.fraction}), {colour::grid});
    canvas.text(at - Point{7, 0}, tick.text, {.anchor = "end"});
  }
  draw_across(canvas, across, origin_, size_.x);
  canvas.line(origin_, place({0, 1}), {colour::muted});
  canvas.text({14, origin_.y - size_.y / 2}, up.label, {.colour = colour::ink, .is_upright = true});
}

std::string line_chart(std::string_view title, Axis across, Axis up,
                       const std::vector<Series>& series) {
  fit(across, series, &Point::x, 0.025);
  fit(up, series, &Point::y, 0.04);
  Canvas canvas(title);
  std::vector<LegendEntry> entries;
  for (const Series& one : series) {
    if (!one.key.name.empty()) entries.push_back(one.key);
  }
  canvas.legend(entries);
  const Frame frame(canvas, across, up, chart_height);
  for (const Series& one : series) {
    std::vector<Point> path;
    for (const Point& point : one.points) {
      const Point at = frame.place({across.fraction(point.x), up.fraction(point.y)});
      if (one.is_dots) {
        canvas.dot(at, 4.5, one.key.pen.colour);
        continue;
      }
      if (one.is_staircase && !path.empty()) path.push_back({at.x, path.back().y});
      path.push_back(at);
      if (!one.is_staircase && one.points.size() <= most_dots)
        canvas.dot(at, 2, one.key.pen.colour);
    }
    if (!one.is_dots) canvas.line(path, one.key.pen);
    if (one.marks_end && !path.empty()) canvas.dot(path.back(), 3, one.key.pen.colour);
  }
  return canvas.finish(chart_height);
}

std::string bar_chart(std::string_view title, const std::string& axis_label,
                      const std::vector<Bar>& bars) {
  Axis axis{.label = axis_label, .high = 1e-9};
  for (const Bar& bar : bars) axis.high = std::max(axis.high, 1.04 * bar.value);
  Canvas canvas(title);
  const Point origin = {right_margin, chart_height - bottom_margin};
  const double length = Canvas::width - 2 * right_margin;
  draw_across(canvas, axis, origin, length);
  const double pitch = (origin.y - canvas.top) / static_cast<double>(bars.size());
  double middle = canvas.top + pitch / 2;
  for (const Bar& bar : bars) {
    const auto draw = [&](double extent, std::string_view colour) {
      const Point corner = {origin.x, middle - 5};
      canvas.fill(std::array{corner, corner + Point{extent, 0}, corner + Point{extent, 30},
                             corner + Point{0, 30}},
                  colour);
    };
    draw(std::max(1.5, axis.fraction(bar.value) * length), bar.colour);
    if (bar.pale_part > 0) draw(axis.fraction(bar.pale_part) * length, colour::pale_blue);
    canvas.text({origin.x + 4, middle - 18}, bar.label, {.anchor = "start", .colour = colour::ink});
    middle += pitch;
  }
  return canvas.finish(chart_height);
}

}  // namespace circuitlp::app
