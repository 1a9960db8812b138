#include "report/polyhedron.hpp"

#include <algorithm>
#include <cmath>

#include "base/model/stacked.hpp"
#include "circuitlp/solve.hpp"

namespace circuitlp::app {
namespace {

using Face = Polyhedron::Face;

// In the unit cube. The leeway keeps a flat polyhedron from being clipped away by rounding.
constexpr double leeway = 1e-8;
constexpr double same_point = 1e-5;

constexpr double margin = 0.07;       // of the span, beside a bounded side
constexpr double open_margin = 0.45;  // likewise, where the polyhedron goes on
constexpr double dwarfing = 100;      // times the size of the walk
constexpr double search_seconds = 1;
constexpr std::int64_t most_work = 200'000'000;  // corners tested against planes
constexpr std::size_t most_corners = 2000;

struct Range {
  double low = infinity;
  double high = -infinity;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  /// 0 if the ends differ by little more than rounding.
  [[nodiscard]] double span() const {
    return high - low > 1e-7 * std::max(-low, high) ? high - low : 0;
  }
};

/// What the box must hold, and the sides on which the polyhedron goes on.
struct Extent {
  std::array<Range, 3> ranges;
  std::array<std::array<bool, 2>, 3> is_open{};  ///< by coordinate: below, and above

  void include(const Triple& x) {
    for (int j = 0; j < 3; ++j) ranges[j].include(x[j]);
  }
  [[nodiscard]] double size() const { return std::ranges::max(ranges, {}, &Range::span).span(); }
};

/// Takes in the extreme point of each coordinate, if there is one within `reach` of `start`.
void include_extremes(Extent& extent, Model model, const Triple& start, double reach) {
  model.sense = Sense::minimize;
  Options options;
  options.time_limit = search_seconds;
  for (int j = 0; j < model.columns(); ++j) {
    for (const int side : {0, 1}) {
      model.cost.assign(model.columns(), 0);
      model.cost[j] = side == 0 ? 1 : -1;
      const Result extreme = solve(model, options);
      const Triple away = moved(to_triple(extreme.x), -1, start);
      const bool is_closed =
          extreme.status == Status::optimal && std::sqrt(dot(away, away)) <= reach;
      extent.is_open[j][side] = !is_closed;
      if (is_closed) extent.include(to_triple(extreme.x));
    }
  }
}

std::array<Axis, 3> box_around(const Model& model, const Extent& extent, double beyond_open_side) {
  const double size = extent.size();
  std::array<Axis, 3> axes;
  for (int j = 0; j < model.columns(); ++j) {
    const Range& range = extent.ranges[j];
    const double span = range.span() > 1e-14 * size
                            ? range.span()
                            : std::max(size > 0 ? 2 * size : 4, std::abs(range.low) / 25);
    axes[j].label = model.column_name(j);
    axes[j].low = range.low - span * (extent.is_open[j][0] ? beyond_open_side : margin);
    axes[j].high = range.high + span * (extent.is_open[j][1] ? beyond_open_side : margin);
  }
  return axes;
}

/// The sides of the box, and each bound whose plane may meet it. None has corners yet.
std::vector<Face> planes_of(const Model& model, const std::array<Axis, 3>& axes) {
  const int columns = model.columns();
  const Stacked stacked(model);
  std::vector<Triple> normals(stacked.size());
  std::vector<Face> planes;
  for (int j = 0; j < 3; ++j) {
    Triple unit{};
    unit[j] = 1;
    const Face::Kind kind = j < columns ? Face::Kind::cut : Face::Kind::equality;
    planes.push_back({kind, -1, unit, j < columns ? 1.0 : 0.0, {}});
    planes.push_back({kind, -1, moved({}, -1, unit), 0, {}});
    if (j >= columns) continue;
    normals[j] = unit;
    for (int k = model.matrix.start[j]; k < model.matrix.start[j + 1]; ++k) {
      normals[columns + model.matrix.index[k]][j] = model.matrix.value[k];
    }
  }
  for (int k = 0; k < stacked.size(); ++k) {
    Triple normal = normals[k];
    const double at_origin = dot(normal, {axes[0].low, axes[1].low, axes[2].low});
    for (int j = 0; j < 3; ++j) normal[j] *= axes[j].high - axes[j].low;
    const double length = std::hypot(normal[0], normal[1], normal[2]);
    const auto kind = stacked.weight(k) == 0 ? Face::Kind::equality : Face::Kind::inequality;
    for (const double sign : {1.0, -1.0}) {
      const double offset =
          sign * ((sign > 0 ? stacked.upper(k) : stacked.lower(k)) - at_origin) / length;
      if (!(std::abs(offset) < 2)) continue;
      planes.push_back(
          {kind, k < columns ? -1 : k - columns, moved({}, sign / length, normal), offset, {}});
    }
  }
  return planes;
}

Triple cross(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// A square in the plane that covers all of it that is in the box.
std::vector<Triple> square_in(const Face& plane) {
  const Triple across =
      cross(plane.normal, std::abs(plane.normal[0]) < 0.7 ? Triple{1, 0, 0} : Triple{0, 1, 0});
  const Triple along = cross(plane.normal, across);
  const Triple centre = moved({}, plane.offset, plane.normal);
  return {moved(centre, 5, across), moved(centre, 5, along), moved(centre, -5, across),
          moved(centre, -5, along)};
}

/// Cuts off what lies outside the plane.
void clip(std::vector<Triple>& polygon, const Face& plane) {
  const auto excess = [&](const Triple& p) { return dot(plane.normal, p) - plane.offset - leeway; };
  if (std::ranges::all_of(polygon, [&](const Triple& p) { return excess(p) <= 0; })) return;
  std::vector<Triple> inside;
  const Triple* from = &polygon.back();
  for (const Triple& to : polygon) {
    const double before = excess(*from);
    const double after = excess(to);
    if ((before <= 0) != (after <= 0)) {
      inside.push_back(moved(*from, before / (before - after), moved(to, -1, *from)));
    }
    if (after <= 0) inside.push_back(to);
    from = &to;
  }
  polygon = std::move(inside);
}

/// Turns a sliver into a segment, and a speck into a point.
void tidy(std::vector<Triple>& polygon) {
  const auto are_close = [](const Triple& a, const Triple& b) {
    const Triple gap = moved(a, -1, b);
    return dot(gap, gap) < same_point * same_point;
  };
  polygon.erase(std::unique(polygon.begin(), polygon.end(), are_close), polygon.end());
  if (polygon.size() > 1 && are_close(polygon.front(), polygon.back())) polygon.pop_back();
}

// Each face is found on its own, as its plane less all that any other excludes. That takes
// quadratic time, and needs no special case for a polyhedron that is flat or degenerate.
std::optional<Polyhedron> part_within(const Model& model, const std::array<Axis, 3>& axes) {
  Polyhedron polyhedron;
  polyhedron.axes = axes;
  const std::vector<Face> planes = planes_of(model, polyhedron.axes);
  std::int64_t work = 0;
  std::size_t corners = 0;
  for (Face face : planes) {
    face.corners = square_in(face);
    for (auto other = planes.begin(); other != planes.end() && !face.corners.empty(); ++other) {
      work += std::ssize(face.corners);
      if (work > most_work) return std::nullopt;
      clip(face.corners, *other);
    }
    tidy(face.corners);
    const auto is_same = [&](const Face& earlier) {
      return std::abs(dot(earlier.normal, face.normal)) > 1 - 1e-12 &&
             earlier.holds(face.corners[0]);
    };
    if (face.corners.empty() || std::ranges::any_of(polyhedron.faces, is_same)) continue;
    corners += face.corners.size();
    if (corners > most_corners) return std::nullopt;
    polyhedron.faces.push_back(std::move(face));
  }
  return polyhedron;
}

void include_vertices(Extent& extent, const Polyhedron& polyhedron) {
  std::vector<Face> cuts = polyhedron.faces;
  std::erase_if(cuts, [](const Face& face) { return face.kind != Face::Kind::cut; });
  for (const Face& face : polyhedron.faces) {
    for (const Triple& corner : face.corners) {
      if (std::ranges::any_of(cuts, [&](const Face& cut) { return cut.holds(corner); })) continue;
      for (int j = 0; j < 3; ++j) {
        const Axis& axis = polyhedron.axes[j];
        const double value = axis.low + corner[j] * (axis.high - axis.low);
        const double blur = same_point * (axis.high - axis.low);
        Range& range = extent.ranges[j];
        if (value < range.low - blur || value > range.high + blur) range.include(value);
      }
    }
  }
}

}  // namespace

bool Face::holds(const Triple& point) const {
  return std::abs(dot(normal, point) - offset) < same_point;
}

Triple Polyhedron::place(const Triple& x) const {
  return {axes[0].fraction(x[0]), axes[1].fraction(x[1]), axes[2].fraction(x[2])};
}

bool Polyhedron::is_cut() const {
  return std::ranges::count(faces, Face::Kind::cut, &Face::kind) > 0;
}

std::optional<Polyhedron> polyhedron_around(const Model& model, std::span<const Triple> points) {
  Extent extent;
  for (const Triple& point : points) extent.include(point);
  const double walk_size = extent.size();
  include_extremes(extent, model, points.front(), walk_size > 0 ? dwarfing * walk_size : infinity);
  // An open side has no extreme point, so its vertices are looked for in a much larger box.
  const auto wide = part_within(
      model, box_around(model, extent, walk_size > 0 ? dwarfing / 4 : dwarfing * dwarfing));
  if (!wide) return std::nullopt;
  include_vertices(extent, *wide);
  return part_within(model, box_around(model, extent, open_margin));
}

}  // namespace circuitlp::app
