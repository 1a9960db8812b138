#pragma once

#include <optional>
#include <vector>

#include "engine/race/route.hpp"
#include "walk/walker/walker.hpp"

namespace circuitlp {

/// The hybrid's walk after the switch, as one route among others. Its steps are shown to no
/// observer, and are only near-steepest if the oracle can settle for that.
class WalkRoute final : public Route, Observer {
 public:
  /// The walker must outlive the route, and is of no use after it. `pays` if its steps were still
  /// gaining well at the switch.
  WalkRoute(const Model& model, Walker& walker, bool pays);

  [[nodiscard]] Forecast forecast() const override;
  void offer(Best& best) override;

 private:
  void advance() override;
  Control on_progress(const Progress& /*progress*/) override {
    return watch().should_stop() ? Control::stop : Control::proceed;
  }

  Walker& walker_;
  bool pays_;
  Watch inner_{infinity, this};  ///< the walker's own, which follows that of each turn
};

}  // namespace circuitlp
