#include "report/drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "report/scene.hpp"

namespace circuitlp::app {
namespace {

using Face = Polyhedron::Face;

constexpr Triple middle = {0.5, 0.5, 0.5};
constexpr Pen edge_pen = {colour::blue, 1.4};
constexpr Pen hidden_edge_pen = {colour::pale_blue, 1};
constexpr std::size_t most_named_faces = 24;
constexpr std::string_view drawing_title = "The walk through the polyhedron";

Triple centre_of(const Face& face) {
  Triple centre{};
  for (const Triple& corner : face.corners) {
    centre = moved(centre, 1.0 / static_cast<double>(face.corners.size()), corner);
  }
  return centre;
}

bool is_named(const Scene& scene, const Face& face) {
  return face.row >= 0 && scene.polyhedron.faces.size() <= most_named_faces;
}

std::string plane_view(const Model& model, const Scene& scene) {
  constexpr double height = 440;
  Canvas canvas(drawing_title);
  canvas.legend(Painter::legend(scene));
  const Frame frame(canvas, scene.polyhedron.axes[0], scene.polyhedron.axes[1], height);
  const auto project = [&](const Triple& p) { return frame.place({p[0], p[1]}); };
  Painter painter(canvas, scene, project);
  const Point origin = frame.place({0, 0});
  painter.reserve({0, 0}, {origin.x, height});
  painter.reserve({0, origin.y}, {Canvas::width, height});
  for (const Face& face : scene.polyhedron.faces) {
    if (face.normal[2] == 0) continue;  // all but the polygon itself are its edges and corners
    painter.shade(face, 0.3);
    painter.outline(face, edge_pen);
  }
  painter.draw_walk();
  for (const Face& face : scene.polyhedron.faces) {
    if (face.corners.size() < 2 || !is_named(scene, face)) continue;
    const std::string name = model.row_name(face.row);
    const Point outward = {face.normal[0], -face.normal[1]};
    const double reach =
        5 + std::abs(outward.x) * Canvas::text_width(name) / 2 + std::abs(outward.y) * 9;
    for (const double side : {1, -1}) {
      const Point at = project(centre_of(face)) + outward * (side * reach);
      if (painter.try_label(at, name, {.colour = colour::blue})) break;
    }
  }
  return canvas.finish(height);
}

/// A parallel projection, with the third axis upright.
struct Camera {
  Camera(int azimuth_degrees, int elevation_degrees) : azimuth(azimuth_degrees) {
    const double around = azimuth * std::numbers::pi / 180;
    const double above = elevation_degrees * std::numbers::pi / 180;
    const Triple level = {std::cos(around), std::sin(around), 0};
    right = {-level[1], level[0], 0};
    up = moved({0, 0, std::cos(above)}, -std::sin(above), level);
    toward = moved({0, 0, std::sin(above)}, std::cos(above), level);
  }

  /// More is better: parts of the walk that are apart should look so, no face should be seen edge
  /// on, and the end should be in front.
  [[nodiscard]] double clarity(const Scene& scene) const {
    constexpr std::size_t steps_judged = 8;
    constexpr int parts = 6;
    std::vector<Triple> samples = {scene.path.front()};
    for (std::size_t k = 1; k < scene.path.size() && k <= steps_judged; ++k) {
      const Triple step = moved(scene.path[k], -1, scene.path[k - 1]);
      for (int part = 0; part < parts; ++part)
        samples.push_back(moved(samples.back(), 1.0 / parts, step));
    }
    double walk_seen = 1;
    for (const Triple& one : samples) {
      for (const Triple& other : samples) {
        const Triple gap = moved(one, -1, other);
        const double length = std::sqrt(dot(gap, gap));
        if (length < 0.05) continue;
        walk_seen = std::min(walk_seen, std::hypot(dot(gap, right), dot(gap, up)) / length);
      }
    }
    double face_seen = 1;
    for (const Face& face : scene.polyhedron.faces) {
      if (face.is_polygon()) face_seen = std::min(face_seen, std::abs(dot(face.normal, toward)));
    }
    return walk_seen + face_seen + 0.3 * dot(moved(scene.end(), -1, middle), toward);
  }

  int azimuth;
  Triple right{};
  Triple up{};
  Triple toward{};
};

/// The clearest view, and the clearest of those from well to one side of it.
std::array<Camera, 2> choose_cameras(const Scene& scene) {
  std::vector<Camera> cameras;
  for (int azimuth = 0; azimuth < 360; azimuth += 5) {
    // Along an axis or a diagonal, edges of the cube would hide each other.
    if (const int off_diagonal = std::abs(azimuth % 90 - 45);
        off_diagonal < 10 || off_diagonal > 20)
      continue;
    for (const int elevation : {18, 24, 30}) cameras.emplace_back(azimuth, elevation);
  }
  const auto clarity = [&](const Camera& camera) { return camera.clarity(scene); };
  const Camera first = std::ranges::max(cameras, {}, clarity);
  std::erase_if(cameras, [&](const Camera& camera) {
    const int apart = std::abs(camera.azimuth - first.azimuth) % 180;
    return apart < 45 || apart > 135;
  });
  return {first, std::ranges::max(cameras, {}, clarity)};
}

/// Draws axis j along an edge of the cube's outline, and its grid lines on the far sides.
void draw_axis(Canvas& canvas, Painter& painter, const Axis& axis, int j, const Camera& camera,
               const Painter::Projection& project) {
  const Triple far = {camera.toward[0] > 0 ? 0.0 : 1.0, camera.toward[1] > 0 ? 0.0 : 1.0, 0};
  // A point on the far edge along j, taken across the cube in another coordinate unless that is j.
  const auto at = [&](double fraction, int flipped) {
    Triple p = far;
    p[j] = fraction;
    if (flipped != j) p[flipped] = 1 - p[flipped];
    return project(p);
  };
  const auto draw_grid_line = [&](double fraction) {
    canvas.line(std::array{at(fraction, (j + 1) % 3), at(fraction, j), at(fraction, (j + 2) % 3)},
                {colour::grid});
  };
  const bool is_upright = j == 2;
  const int across = !is_upright ? 1 - j : at(0, 0).x < at(0, 1).x ? 0 : 1;
  const double side = at(0, across).x < at(0, j).x ? -1 : 1;
  const Point extent = at(1, j) - at(0, j);
  const double lean = std::abs(extent.y) / std::hypot(extent.x, extent.y);
  const double drop = is_upright ? 0 : 13;
  std::vector<Axis::Tick> ticks = axis.ticks(6);
  if (!is_upright && widest(ticks) > 30) ticks = axis.ticks(4);
  draw_grid_line(0);
  draw_grid_line(1);
  for (const Axis::Tick& tick : ticks) {
    const double width = Canvas::text_width(tick.text);
    draw_grid_line(tick.fraction);
    painter.try_label(at(tick.fraction, across) + Point{side * (lean * width / 2 + 7), drop},
                      tick.text, {});
  }
  canvas.line(at(0, across), at(1, across), {colour::muted});
  Point label = at(0.5, across) + Point{side * (lean * widest(ticks) + 20), 3 * drop};
  const double inset =
      is_upright ? 10 : std::min(Canvas::text_width(axis.label), Canvas::width) / 2;
  label.x = std::clamp(label.x, inset, Canvas::width - inset);
  canvas.text(label, axis.label, {.colour = colour::ink, .is_upright = is_upright});
}

std::string space_view(const Model& model, const Scene& scene, const Camera& camera) {
  constexpr double scale = 265;
  const double height = scale * (std::abs(camera.up[0]) + std::abs(camera.up[1]) + camera.up[2]);
  Canvas canvas(drawing_title);
  canvas.legend(Painter::legend(scene));
  const Point centre = {Canvas::width / 2 + 22, canvas.top + height / 2};
  const auto project = [&](const Triple& p) {
    const Triple offset = moved(p, -1, middle);
    return centre + Point{dot(offset, camera.right), -dot(offset, camera.up)} * scale;
  };
  Painter painter(canvas, scene, project);
  for (int j = 0; j < 3; ++j)
    draw_axis(canvas, painter, scene.polyhedron.axes[j], j, camera, project);

  const std::vector<Face>& faces = scene.polyhedron.faces;
  const auto polygons = std::ranges::count_if(faces, &Face::is_polygon);
  const auto is_in_front = [&](const Face& face) {
    if (!face.is_polygon()) return polygons == 0;
    return polygons == 1 || dot(face.normal, camera.toward) > 0;
  };
  for (const Face& face : faces) {
    if (face.is_polygon() && !is_in_front(face)) painter.outline(face, hidden_edge_pen);
  }
  const Triple light = moved(moved({}, 0.8, camera.up), -0.6, camera.right);
  for (const Face& face : faces) {
    if (!is_in_front(face)) continue;
    painter.shade(face, face.kind == Face::Kind::cut ? 0.1 : 0.3 - 0.16 * dot(face.normal, light));
    painter.outline(face, edge_pen);
  }
  painter.draw_walk();
  for (const Face& face : faces) {
    if (!face.is_polygon() || !is_in_front(face) || !is_named(scene, face)) continue;
    if (std::abs(dot(face.normal, camera.toward)) < 0.3) continue;  // too thin to hold a name
    painter.try_label(project(centre_of(face)), model.row_name(face.row), {.colour = colour::blue});
  }
  return canvas.finish(canvas.top + height + 36);
}

/// Where the ray from `point` leaves the cube.
Triple ray_end(const Polyhedron& polyhedron, const Triple& point, Triple ray) {
  double length = infinity;
  for (int j = 0; j < 3; ++j) {
    ray[j] /= polyhedron.axes[j].high - polyhedron.axes[j].low;
    if (ray[j] != 0) length = std::min(length, ((ray[j] > 0 ? 1 : 0) - point[j]) / ray[j]);
  }
  return std::isfinite(length) ? moved(point, length, ray) : point;
}

}  // namespace

void add_drawing(Page& page, const Model& model, const Recording& recording, const Result* result) {
  if (model.columns() < 2 || recording.path.empty()) return;
  page.add_heading("The polyhedron");
  std::vector<Triple> points = recording.path;
  points.push_back(result != nullptr && result->feasible ? to_triple(result->x)
                                                         : recording.last_point);
  std::optional<Polyhedron> polyhedron = polyhedron_around(model, points);
  if (!polyhedron) return page.add_note("It has too many constraints to draw.");

  Scene scene;
  scene.polyhedron = std::move(*polyhedron);
  for (const Triple& point : recording.path) scene.path.push_back(scene.polyhedron.place(point));
  const Triple end = scene.polyhedron.place(points.back());
  if (const Triple gap = moved(end, -1, scene.path.back()); dot(gap, gap) > 1e-8) scene.leap = end;
  if (result != nullptr && !result->ray.empty()) {
    scene.ray = ray_end(scene.polyhedron, end, to_triple(result->ray));
  }
  scene.end_name = result != nullptr && result->status == Status::optimal ? "optimum" : "end";

  std::string caption = "Steps are numbered, and each axis has its own scale.";
  if (scene.polyhedron.is_cut()) caption += " The polyhedron goes on beyond its dashed edges.";
  if (recording.steps >= std::ssize(scene.path)) {
    caption += fmt::format(" Only the first {} steps are drawn.", scene.path.size() - 1);
  }
  if (model.columns() == 2)
    return page.add_figures({{"polyhedron", plane_view(model, scene), caption}});
  const auto [first, second] = choose_cameras(scene);
  page.add_figures(
      {{"polyhedron", space_view(model, scene, first), caption},
       {"polyhedron-side", space_view(model, scene, second), "The same, from another side."}});
}

}  // namespace circuitlp::app
