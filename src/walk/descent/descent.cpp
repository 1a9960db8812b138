#include "walk/descent/descent.hpp"

#include <cmath>

#include "base/model/tolerances.hpp"

namespace circuitlp {
namespace {

double steepness(const Walker& walker) { return walker.space().steepness(walker.direction()); }

/// Equally steep directions in a row are sign-compatible, so their sum is feasible at the point
/// before the first, is as steep, and is blocked by every bound that blocks one of them.
bool continues_face(const Walker& walker, double slope) {
  return std::abs(steepness(walker) / slope - 1) <= tolerance::equally_steep && walker.conforms();
}

}  // namespace

bool descend(Walker& walker, const Options& options) {
  if (!walker.find_direction()) return false;
  if (walker.stop_at_limit(options.max_steps)) return false;
  if (options.directions == Directions::circuit) {
    walker.move();
  } else {
    const double slope = steepness(walker);
    do {
      walker.move();
    } while (walker.find_direction() && continues_face(walker, slope));
  }
  walker.close_step();
  return true;
}

}  // namespace circuitlp
