#include "report/scene.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace circuitlp::app {
namespace {

using Face = Polyhedron::Face;

constexpr Pen interior_pen = {colour::orange, 2.5};
constexpr Pen boundary_pen = {colour::purple, 2.5};
constexpr Pen leap_pen = {colour::ink, 2, "2 3"};
constexpr Pen ray_pen = {colour::green, 2.5, "7 4"};
constexpr std::size_t most_numbered_steps = 20;

bool share_face(const Scene& scene, Face::Kind kind, const Triple& from, const Triple& to) {
  return std::ranges::any_of(scene.polyhedron.faces, [&](const Face& face) {
    return face.kind == kind && face.holds(from) && face.holds(to);
  });
}

bool is_on_boundary(const Scene& scene, std::size_t step) {
  return share_face(scene, Face::Kind::inequality, scene.path[step - 1], scene.path[step]);
}

const Pen& pen_for(const Scene& scene, std::size_t step) {
  return is_on_boundary(scene, step) ? boundary_pen : interior_pen;
}

}  // namespace

std::vector<LegendEntry> Painter::legend(const Scene& scene) {
  std::size_t on_boundary = 0;
  for (std::size_t step = 1; step < scene.path.size(); ++step)
    on_boundary += is_on_boundary(scene, step);
  std::vector<LegendEntry> entries;
  if (on_boundary + 1 < scene.path.size())
    entries.push_back({"through the interior", interior_pen});
  if (on_boundary > 0) entries.push_back({"along the boundary", boundary_pen});
  if (scene.leap) entries.push_back({"the rest of the way", leap_pen});
  if (scene.ray) entries.push_back({"improving ray", ray_pen});
  return entries;
}

void Painter::shade(const Face& face, double opacity) {
  if (!face.is_polygon()) return;
  std::vector<Point> corners;
  for (const Triple& corner : face.corners) corners.push_back(project_(corner));
  canvas_.fill(corners, colour::pale_blue, opacity);
}

void Painter::outline(const Face& face, Pen pen) {
  const std::size_t count = face.corners.size();
  for (std::size_t k = 0; k < (face.is_polygon() ? count : count - 1); ++k) {
    Triple from = face.corners[k];
    Triple to = face.corners[(k + 1) % count];
    // The two faces of an edge must draw it the same way, or one fills the other's dashes.
    if (dot(moved(to, -1, from), {1, 0.31, 0.017}) < 0) std::swap(from, to);
    pen.dashes = share_face(scene_, Face::Kind::cut, from, to) ? "4 4" : "";
    canvas_.line(project_(from), project_(to), pen);
  }
}

void Painter::draw_arrow(const Triple& from, const Triple& to, const Pen& pen) {
  const Point tail = project_(from);
  const Point shaft = project_(to) - tail;
  canvas_.arrow(tail, tail + shaft, pen);
  const int pieces = 1 + static_cast<int>(std::hypot(shaft.x, shaft.y) / 5);
  for (int k = 0; k <= pieces; ++k) taken_.push_back({tail + shaft * (1.0 * k / pieces), {2, 2}});
}

void Painter::draw_walk() {
  const std::vector<Triple>& path = scene_.path;
  for (std::size_t step = 1; step < path.size(); ++step) {
    draw_arrow(path[step - 1], path[step], pen_for(scene_, step));
  }
  if (scene_.leap) draw_arrow(path.back(), *scene_.leap, leap_pen);
  if (scene_.ray) draw_arrow(scene_.end(), *scene_.ray, ray_pen);
  for (const Triple& point : path) canvas_.dot(project_(point), 2, colour::ink);
  canvas_.dot(project_(path.front()), 4.5, colour::ink, true);
  canvas_.dot(project_(scene_.end()), 4.5, colour::green);

  const bool stays = path.size() == 1 && !scene_.leap;
  label_beside(project_(scene_.end()), (stays ? "start and " : "") + scene_.end_name,
               {.colour = colour::green, .is_bold = true});
  if (!stays)
    label_beside(project_(path.front()), "start", {.colour = colour::ink, .is_bold = true});
  for (std::size_t step = 1; step < path.size() && step <= most_numbered_steps; ++step) {
    label_beside((project_(path[step - 1]) + project_(path[step])) * 0.5, std::to_string(step),
                 {.colour = pen_for(scene_, step).colour, .is_bold = true});
  }
}

/// Tries the places around the point, beginning on the side away from the middle of the cube.
void Painter::label_beside(Point at, std::string_view text, const Lettering& lettering) {
  const Point outward = at - project_({0.5, 0.5, 0.5});
  const double reach = Canvas::text_width(text) / 2 + 9;
  for (const double further : {0, 12}) {
    for (int attempt = 0; attempt < 16; ++attempt) {
      const int turns = (attempt + 1) / 2 * (attempt % 2 == 0 ? -1 : 1);
      const double angle = std::atan2(outward.y, outward.x) + turns * std::numbers::pi / 8;
      const Point unit = {std::cos(angle), std::sin(angle)};
      const double stretch = 1 / std::max(std::abs(unit.x), std::abs(unit.y));
      const Point shift = Point{unit.x * (reach + further), unit.y * (16 + further)} * stretch;
      if (try_label(at + shift, text, lettering)) return;
    }
  }
}

bool Painter::try_label(Point at, std::string_view text, const Lettering& lettering) {
  const Patch patch = {at, {Canvas::text_width(text) / 2, 8}};
  const auto overlaps = [&](const Patch& other) {
    const Point gap = other.centre - at;
    const Point least = other.half_size + patch.half_size;
    return std::abs(gap.x) < least.x && std::abs(gap.y) < least.y;
  };
  if (at.x < patch.half_size.x || at.x + patch.half_size.x > Canvas::width ||
      at.y < canvas_.top - 4 || std::ranges::any_of(taken_, overlaps)) {
    return false;
  }
  canvas_.text(at, text, lettering);
  taken_.push_back(patch);
  return true;
}

}  // namespace circuitlp::app
