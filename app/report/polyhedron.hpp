#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "report/chart.hpp"
#include "report/recording.hpp"

namespace circuitlp::app {

[[nodiscard]] inline double dot(const Triple& a, const Triple& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// a + factor * b
[[nodiscard]] inline Triple moved(const Triple& a, double factor, const Triple& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

/// The part of a model's polyhedron that lies in a box, in coordinates that make the box the unit
/// cube. A model of two columns lies in the plane where the third coordinate is 0.
struct Polyhedron {
  /// Where the plane normal'p = offset touches it: a polygon, a segment or a point.
  struct Face {
    enum class Kind { inequality, equality, cut };  ///< a cut is a side of the box

    Kind kind = Kind::inequality;
    int row = -1;     ///< if it belongs to one
    Triple normal{};  ///< outward, of length 1
    double offset = 0;
    std::vector<Triple> corners;

    [[nodiscard]] bool holds(const Triple& point) const;
    [[nodiscard]] bool is_polygon() const { return corners.size() > 2; }
  };

  /// From the model's coordinates.
  [[nodiscard]] Triple place(const Triple& x) const;
  [[nodiscard]] bool is_cut() const;

  std::array<Axis, 3> axes;
  std::vector<Face> faces;
};

/// The box holds the feasible `points`, and the whole polyhedron unless that is unbounded or would
/// dwarf them. Returns nothing if there are too many constraints to draw.
[[nodiscard]] std::optional<Polyhedron> polyhedron_around(const Model& model,
                                                          std::span<const Triple> points);

}  // namespace circuitlp::app
