#pragma once

#include <string>
#include <vector>

#include "report/canvas.hpp"

namespace circuitlp::app {

struct Axis {
  struct Tick {
    double fraction = 0;
    std::string text;
  };

  std::string label;
  bool is_logarithmic = false;
  bool is_whole = false;  ///< has ticks at whole numbers alone
  double low = 0;
  double high = 1;

  /// 0 at low and 1 at high. A value beyond them gives the nearer end.
  [[nodiscard]] double fraction(double value) const;
  /// At round numbers, and at most about `most` of them.
  [[nodiscard]] std::vector<Tick> ticks(int most) const;
};

/// The width of the longest text.
[[nodiscard]] double widest(const std::vector<Axis::Tick>& ticks);

/// The rectangle of a canvas that two axes span.
class Frame {
 public:
  /// Draws the grid, the ticks and the labels, to fill the canvas down to `height`.
  Frame(Canvas& canvas, const Axis& across, const Axis& up, double height);

  /// From the fractions of the two axes.
  [[nodiscard]] Point place(Point fractions) const {
    return {origin_.x + fractions.x * size_.x, origin_.y - fractions.y * size_.y};
  }

 private:
  Point origin_;
  Point size_;
};

struct Series {
  LegendEntry key;  ///< with no name, it is not in the legend
  std::vector<Point> points;
  bool is_staircase = false;  ///< each value holds until the next
  bool marks_end = false;
  bool is_dots = false;  ///< large ones, with no line
};

/// The axes' ranges are fitted to the points. On a logarithmic axis, 0 lies at the edge.
[[nodiscard]] std::string line_chart(std::string_view title, Axis across, Axis up,
                                     const std::vector<Series>& series);

struct Bar {
  std::string label;
  double value = 0;
  std::string_view colour;
  double pale_part = 0;  ///< of the value
};

[[nodiscard]] std::string bar_chart(std::string_view title, const std::string& axis_label,
                                    const std::vector<Bar>& bars);

}  // namespace circuitlp::app
