#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "report/polyhedron.hpp"

namespace circuitlp::app {

/// A polyhedron and a walk through it, both in the unit cube.
struct Scene {
  Polyhedron polyhedron;
  std::vector<Triple> path;
  std::optional<Triple> leap;  ///< where it ends, if the path does not get there
  std::optional<Triple> ray;   ///< where the ray from the end leaves the cube
  std::string end_name;

  [[nodiscard]] Triple end() const { return leap.value_or(path.back()); }
};

/// Draws a scene's parts in some projection, and keeps their labels from covering each other.
class Painter {
 public:
  using Projection = std::function<Point(const Triple&)>;

  Painter(Canvas& canvas, const Scene& scene, Projection project)
      : canvas_(canvas), scene_(scene), project_(std::move(project)) {}

  [[nodiscard]] static std::vector<LegendEntry> legend(const Scene& scene);

  void shade(const Polyhedron::Face& face, double opacity);
  /// The edges where the box cuts the polyhedron are dashed.
  void outline(const Polyhedron::Face& face, Pen pen);
  void draw_walk();
  /// Keeps labels out of the rectangle between two corners.
  void reserve(Point low, Point high) {
    taken_.push_back({(low + high) * 0.5, (high - low) * 0.5});
  }
  /// Centres the text on the point if there is room there, and returns whether there was.
  bool try_label(Point at, std::string_view text, const Lettering& lettering);

 private:
  struct Patch {
    Point centre;
    Point half_size;
  };

  void draw_arrow(const Triple& from, const Triple& to, const Pen& pen);
  void label_beside(Point at, std::string_view text, const Lettering& lettering);

  Canvas& canvas_;
  const Scene& scene_;
  Projection project_;
  std::vector<Patch> taken_;
};

}  // namespace circuitlp::app
