#pragma once

#include <memory>

#include "engine/race/errand.hpp"
#include "engine/routes/simplex_route.hpp"

namespace circuitlp {

/// Presolve and the dual route's first turn, on a spare thread, while the caller does other work.
/// The turn has a fixed length, so the race that takes it over does not depend on the clock.
class HeadStart {
 public:
  /// Whether that turn is long beside starting a thread, and beside the solve of an easy model.
  [[nodiscard]] static bool pays(const Model& model);

  /// The model must outlive it.
  explicit HeadStart(const Model& model);

  /// Waits for the turn. The route needs presolve(), and so must not outlive this.
  [[nodiscard]] std::unique_ptr<SimplexRoute> take_route(Watch& watch);
  [[nodiscard]] SharedPresolve& presolve() { return presolve_; }

 private:
  SharedPresolve presolve_;
  std::unique_ptr<SimplexRoute> dual_;
  Errand errand_;
};

}  // namespace circuitlp
